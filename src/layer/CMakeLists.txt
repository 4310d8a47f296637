add_library(handoff_layer MODULE
  dependencies.c device.c dispatch.c entry.c frames.c instance.c lifetimes.c lowering.c stop.c tooling.c
  hooks/acceleration.c hooks/barriers.c hooks/bindings.c hooks/clears.c hooks/commands.c
  hooks/copies.c hooks/debug.c hooks/descriptors.c hooks/dispatches.c hooks/draws.c hooks/geometry.c
  hooks/host_copies.c hooks/indirect_draws.c hooks/memory.c hooks/passes.c hooks/pipelines.c
  hooks/queries.c hooks/resources.c hooks/submit.c hooks/swapchain.c hooks/sync.c hooks/unseen.c
  hooks/video.c hooks/waits.c hooks/win32.c)
target_link_libraries(handoff_layer PRIVATE handoff_observe handoff_record handoff_rules handoff_emulate
                                            handoff_settings)
handoff_optimize_whole(handoff_layer)
set_target_properties(handoff_layer PROPERTIES OUTPUT_NAME VkLayer_handoff_ownership
                                               LIBRARY_OUTPUT_DIRECTORY ${VKHANDOFF_LIB_DIR})
if(WIN32)
  set_target_properties(handoff_layer PROPERTIES PREFIX "")
  target_sources(handoff_layer PRIVATE exports.def)
  target_link_options(handoff_layer PRIVATE LINKER:--enable-stdcall-fixup)
else()
  # The entry points share their names with the loader's, and must not resolve to those.
  target_link_options(handoff_layer PRIVATE LINKER:-Bsymbolic
                      LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
  if(NOT VKHANDOFF_SANITIZE AND NOT VKHANDOFF_FUZZ)
    target_link_options(handoff_layer PRIVATE LINKER:--no-undefined)
  endif()
endif()
