handoff_part(rules SOURCES address.c check.c explain.c repair.c rules.c vocabulary.c wording.c
             USES handoff_objects)
