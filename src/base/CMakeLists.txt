handoff_part(base SOURCES bays.c hash.c intervals.c memory.c pool.c registry.c sort.c table.c text.c
                          traces.c)
add_subdirectory(os)
