handoff_part(report SOURCES messages.c USES handoff_base)
