# Of the emulator, only the parser of its setting is used.
handoff_part(settings
             SOURCES chained.c encoding.c environment.c file.c settings.c slice.c table.c values.c
             USES handoff_base handoff_compat handoff_emulate)
