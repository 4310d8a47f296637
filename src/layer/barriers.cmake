target_sources(handoff_layer PRIVATE barriers.c hooks_barriers.c)
