target_sources(handoff_objects PRIVATE coverage.c texel_blocks.c)
