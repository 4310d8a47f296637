target_sources(handoff_base PRIVATE file.c journal.c module.c process.c stack.c)
# The stack walker brings its own copy of the unwinder, so the layer needs no libgcc_s.
target_link_options(handoff_base INTERFACE -static-libgcc)
