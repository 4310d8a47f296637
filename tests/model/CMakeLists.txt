# Random programs, judged by the layer and by a naive oracle; see docs/model-test.md.
handoff_layer_test(model SOURCES builder.c findings.c generate.c graph.c mutate.c oracle.c
                   ownership.c print.c program.c recording.c runner.c shrink.c)
