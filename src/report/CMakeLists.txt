handoff_part(report SOURCES messages.c USES handoff_base)
handoff_include_subjects()
