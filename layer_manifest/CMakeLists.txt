add_executable(manifest_generator generate.c manifest.c)
target_link_libraries(manifest_generator PRIVATE handoff_report handoff_settings ${CJSON_LIBRARY})

# A target that writes the manifest to `output`. The loader resolves a relative `library_path` from
# the manifest's folder.
function(handoff_generate_manifest target output library_path)
  cmake_path(GET output PARENT_PATH folder)
  add_custom_command(OUTPUT ${output}
                     COMMAND ${CMAKE_COMMAND} -E make_directory ${folder}
                     COMMAND manifest_generator ${library_path} ${output}
                     DEPENDS manifest_generator VERBATIM)
  add_custom_target(${target} ALL DEPENDS ${output})
endfunction()

handoff_generate_manifest(handoff_manifest ${VKHANDOFF_MANIFEST_DIR}/VkLayer_handoff_ownership.json
                          ../../../lib/libVkLayer_handoff_ownership.so)
if(TARGET handoff_layer)
  add_dependencies(handoff_layer handoff_manifest)
endif()
