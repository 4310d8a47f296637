add_library(handoff_workloads STATIC making.c streaming.c workloads.c)
target_link_libraries(handoff_workloads PUBLIC handoff_test_shading handoff_base)
handoff_shaders(handoff_workloads bindless.comp copy.comp four.comp layers.comp one.comp paint.frag place.vert)

add_executable(vkhandoff-bench apart.c bench.c)
target_link_libraries(vkhandoff-bench PRIVATE handoff_workloads handoff_base)
add_dependencies(vkhandoff-bench handoff_layer)

# No time is checked here: only that the workloads run, and that both layers find them valid.
add_test(NAME bench.valid COMMAND vkhandoff-bench --quick transfers transfers-singly ranges-1000
                                  dispatches draws submits bindless-5000 threads-2 pool-1000
                                  pool-table-1000 layers-200 sets objects-threads-2 pipelines
                                  held-50 aliases-100 sets-threads-apart)
handoff_test_environment(bench.valid)
set_tests_properties(bench.valid PROPERTIES LABELS unsanitized)

add_library(handoff_jobs STATIC jobs.c)
target_link_libraries(handoff_jobs PUBLIC handoff_test_shading)
handoff_shaders(handoff_jobs bodies.comp lit.frag pulled.vert skin.comp sparse.comp)

add_executable(vkhandoff-bench-shaders apart.c bench_shaders.c)
target_link_libraries(vkhandoff-bench-shaders PRIVATE handoff_jobs handoff_base)
add_dependencies(vkhandoff-bench-shaders handoff_layer)

# Nor here: only that the jobs run, are all observed, and give the same results.
add_test(NAME bench.shaders COMMAND vkhandoff-bench-shaders --quick)
handoff_test_environment(bench.shaders)
set_tests_properties(bench.shaders PROPERTIES LABELS unsanitized)
