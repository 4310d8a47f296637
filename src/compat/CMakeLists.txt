handoff_part(compat SOURCES chain.c layouts.c)
