handoff_part(emulate SOURCES profile.c USES handoff_base handoff_compat)
