handoff_part(report
             SOURCES escape.c exhaustion.c filter.c finding.c listeners.c log.c messages.c outputs.c
                     reporter.c summary.c tally.c wording.c
             USES handoff_base handoff_compat handoff_settings)
handoff_include_subjects()
