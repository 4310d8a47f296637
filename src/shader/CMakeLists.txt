handoff_part(shader SOURCES accesses.c control.c declarations.c graph.c shader.c USES handoff_base)
