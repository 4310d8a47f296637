find_library(CMOCKA_LIBRARY cmocka REQUIRED)
include_directories(${CMAKE_CURRENT_SOURCE_DIR})

# test_<name>.c as a CMocka program, linked to the given libraries.
function(handoff_unit_test name)
  add_executable(unit_${name} test_${name}.c)
  target_link_libraries(unit_${name} PRIVATE ${ARGN} ${CMOCKA_LIBRARY})
  add_test(NAME unit.${name} COMMAND unit_${name})
endfunction()
