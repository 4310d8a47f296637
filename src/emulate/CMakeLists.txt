handoff_part(emulate
             SOURCES barriers.c batch.c copy.c device.c families.c instance.c lookup.c pools.c
                     profile.c queues.c schedule.c semaphores.c sharing.c submit.c waits.c
             USES handoff_base handoff_compat)
