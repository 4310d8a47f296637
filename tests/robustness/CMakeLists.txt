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

function(robustness_test name)
  add_executable(robustness_${name} test_${name}.c)
  target_link_libraries(robustness_${name} PRIVATE handoff_test_ownership ${ARGN})
  target_compile_definitions(robustness_${name} PRIVATE
    COUNTED_LIBRARY="$<TARGET_FILE:counted_layer>" COUNTED_MANIFESTS="${manifests}"
    VKHANDOFF="${VKHANDOFF_BIN_DIR}/vkhandoff")
  add_dependencies(robustness_${name} handoff_layer)
  add_test(NAME robustness.${name} COMMAND robustness_${name})
  handoff_test_environment(robustness.${name})
endfunction()

robustness_test(misuse)
robustness_test(threads)
robustness_test(memory handoff_workloads)
robustness_test(exhaustion handoff_workloads)
set_tests_properties(robustness.threads PROPERTIES LABELS threads)
add_dependencies(robustness_memory counted_layer)
add_dependencies(robustness_exhaustion counted_layer vkhandoff)
