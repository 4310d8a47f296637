# The layer again, with its allocations counted and able to fail.
add_library(counted_layer MODULE counted_heap.c $<TARGET_OBJECTS:handoff_layer>)
target_link_libraries(counted_layer PRIVATE $<TARGET_PROPERTY:handoff_layer,LINK_LIBRARIES>
                                            handoff_headers ${CJSON_LIBRARY})
target_link_options(counted_layer PRIVATE
                    LINKER:-Bsymbolic,--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=free)
set_target_properties(counted_layer PROPERTIES OUTPUT_NAME counted_handoff_ownership)
set(manifests ${CMAKE_CURRENT_BINARY_DIR}/counted)
handoff_generate_manifest(counted_manifest ${manifests}/counted.json
                          ../libcounted_handoff_ownership.so)
add_dependencies(counted_layer counted_manifest)

function(robustness_program name)
  add_executable(robustness_${name} test_${name}.c)
  target_link_libraries(robustness_${name} PRIVATE handoff_test_ownership ${ARGN})
  target_compile_definitions(robustness_${name} PRIVATE
    COUNTED_LIBRARY="$<TARGET_FILE:counted_layer>" COUNTED_MANIFESTS="${manifests}"
    VKHANDOFF="${VKHANDOFF_BIN_DIR}/vkhandoff")
  add_dependencies(robustness_${name} handoff_layer)
endfunction()

robustness_program(misuse)
robustness_program(threads)
robustness_program(object_threads)
robustness_program(set_threads handoff_test_shading)
handoff_shaders(robustness_set_threads ../bench/one.comp)
robustness_program(memory handoff_workloads)
robustness_program(observed_memory handoff_test_rig)
robustness_program(observed_exhaustion handoff_test_rig)
robustness_program(exhaustion handoff_workloads)

foreach(name misuse threads object_threads set_threads memory observed_memory observed_exhaustion)
  add_test(NAME robustness.${name} COMMAND robustness_${name})
  handoff_test_environment(robustness.${name})
endforeach()
# These count the layer's leaks themselves, and LeakSanitizer's search would take most of their time.
foreach(case one_allocation_fails every_later_one_fails_too)
  add_test(NAME robustness.${case} COMMAND robustness_exhaustion ${case})
  handoff_test_environment(robustness.${case} ENVIRONMENT LSAN_OPTIONS=detect_leaks=0)
endforeach()
# A process or two for each allocation: the slowest tests, so they start first.
set_tests_properties(robustness.one_allocation_fails robustness.every_later_one_fails_too
                     robustness.observed_exhaustion PROPERTIES COST 100 TIMEOUT 1200)
set_tests_properties(robustness.threads robustness.object_threads robustness.set_threads
                     PROPERTIES LABELS threads)
set_tests_properties(robustness.observed_memory PROPERTIES LABELS unsanitized)
add_dependencies(robustness_memory counted_layer)
add_dependencies(robustness_observed_memory counted_layer handoff_test_rig)
add_dependencies(robustness_observed_exhaustion counted_layer handoff_test_rig)
add_dependencies(robustness_exhaustion counted_layer vkhandoff)
