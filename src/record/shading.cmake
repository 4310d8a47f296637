target_sources(handoff_record PRIVATE bindings.c draws.c snapshots.c spans.c)
