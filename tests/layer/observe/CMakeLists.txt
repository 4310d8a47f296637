add_library(handoff_test_rig STATIC rig.c)
target_link_libraries(handoff_test_rig PUBLIC handoff_test_shading handoff_test_ownership)
file(GLOB shaders CONFIGURE_DEPENDS *.comp *.frag *.geom *.rgen *.tesc *.tese *.vert)
handoff_shaders(handoff_test_rig ${shaders} FLAGS -g INCLUDES rig.glsl)
target_include_directories(handoff_test_rig SYSTEM INTERFACE
                           ${CMAKE_CURRENT_BINARY_DIR}/handoff_test_rig_shaders)

foreach(name observed_accesses observed_loops observed_draws observed_batches observed_pipelines
             observed_indices observed_twins)
  handoff_layer_test(${name} LIBRARIES handoff_test_rig)
  add_dependencies(layer_${name} handoff_test_rig)
endforeach()
