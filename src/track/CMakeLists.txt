handoff_part(track
  SOURCES advice.c batch.c certainty.c clock.c explain_order.c explain_transfers.c explain_uses.c
          host.c judge.c memory.c places.c queue.c range_map.c resource.c schedule.c stages.c state.c
          timeline.c tracker.c transfers.c uses.c watch.c wording.c
  USES handoff_base handoff_compat handoff_report)
