# The test driver. Its manifest is VKHANDOFF_TEST_DRIVER, a value for VK_DRIVER_FILES.
add_library(handoff_test_driver SHARED capabilities.c controls.c entry.c extension_limits.c memory.c
                                       nodes.c objects.c physical.c present.c queues.c)
target_link_libraries(handoff_test_driver PRIVATE handoff_compat Threads::Threads
                                          PUBLIC handoff_headers)

set(VKHANDOFF_TEST_DRIVER ${CMAKE_CURRENT_BINARY_DIR}/test_driver.json CACHE INTERNAL "")
file(GENERATE OUTPUT ${VKHANDOFF_TEST_DRIVER} CONTENT [[{
  "file_format_version": "1.0.0",
  "ICD": { "library_path": "$<TARGET_FILE:handoff_test_driver>", "api_version": "1.4.0" }
}
]])
