handoff_layer_test(harness)
