target_sources(handoff_layer PRIVATE hooks_bindings.c hooks_descriptors.c hooks_dispatches.c
               hooks_draws.c hooks_geometry.c hooks_indirect_draws.c hooks_pipelines.c)
