target_sources(handoff_layer PRIVATE hooks_acceleration.c hooks_clears.c hooks_copies.c
               hooks_host_copies.c hooks_passes.c hooks_queries.c hooks_unseen.c hooks_video.c)
