target_sources(handoff_objects PRIVATE acceleration.c coverage.c render_pass.c texel_blocks.c)
