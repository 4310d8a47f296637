target_sources(handoff_objects PRIVATE acceleration.c coverage.c formats.c render_pass.c)
