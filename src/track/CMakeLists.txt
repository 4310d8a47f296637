handoff_part(track
  SOURCES aliases.c certainty.c device_memory.c effects.c gather.c judge.c outside.c pardons.c
          races.c range_map.c resource.c state.c suspicion.c sweeps.c transfers.c upkeep.c users.c
          uses.c watch.c
  USES handoff_order)
