add_library(handoff_layer MODULE
  device.c directory.c dispatch.c entry.c hooks_commands.c hooks_debug.c hooks_memory.c
  hooks_resources.c hooks_submit.c hooks_swapchain.c hooks_sync.c hooks_waits.c instance.c)
target_link_libraries(handoff_layer PRIVATE handoff_record handoff_rules handoff_emulate
                                            handoff_settings)
set_target_properties(handoff_layer PROPERTIES OUTPUT_NAME VkLayer_handoff_ownership
                                               LIBRARY_OUTPUT_DIRECTORY ${VKHANDOFF_LIB_DIR})
# The entry points share their names with the loader's, and must not resolve to those.
target_link_options(handoff_layer PRIVATE LINKER:-Bsymbolic
                    LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
if(NOT VKHANDOFF_SANITIZE AND NOT VKHANDOFF_FUZZ)
  target_link_options(handoff_layer PRIVATE LINKER:--no-undefined)
endif()
handoff_include_subjects()
