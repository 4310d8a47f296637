handoff_part(record SOURCES barriers.c command_buffer.c recorder.c replay.c scattered.c USES handoff_objects)
handoff_include_subjects()
