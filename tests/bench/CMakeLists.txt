add_library(handoff_workloads STATIC workloads.c)
target_link_libraries(handoff_workloads PUBLIC handoff_test_shading)
handoff_shaders(handoff_workloads bindless.comp copy.comp paint.frag place.vert)

add_executable(vkhandoff-bench bench.c)
target_link_libraries(vkhandoff-bench PRIVATE handoff_workloads handoff_base)
add_dependencies(vkhandoff-bench handoff_layer)

# No time is checked here: only that the workloads run, and that both layers find them valid.
add_test(NAME bench.valid COMMAND vkhandoff-bench --quick transfers transfers-singly ranges-1000
                                  dispatches draws submits bindless-5000 threads-2)
handoff_test_environment(bench.valid)
set_tests_properties(bench.valid PROPERTIES LABELS unsanitized)
