add_library(handoff_test_ownership STATIC ../support/ownership.c)
target_link_libraries(handoff_test_ownership PUBLIC handoff_test_support)

foreach(name pairs order host_order stages uses outside presenting advice recorder loading)
  handoff_layer_test(${name} LIBRARIES handoff_test_ownership)
endforeach()
target_compile_definitions(layer_loading PRIVATE LAYER_LIBRARY="$<TARGET_FILE:handoff_layer>")
