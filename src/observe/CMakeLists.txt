handoff_part(observe
  SOURCES attribution.c backlog.c chains.c commands.c creation.c device.c enabling.c gathering.c
          ingredients.c judging.c launches.c layouts.c logging.c mapped.c outlines.c pipelines.c
          programs.c reading.c recipes.c shader_objects.c submit.c tickets.c twins.c
  USES handoff_record handoff_rewrite handoff_emulate)
