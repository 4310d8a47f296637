target_sources(handoff_record PRIVATE builds.c copies.c pass.c queries.c rows.c video.c)
