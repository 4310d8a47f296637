# A user's project, with the demo standing in for its test programs.
cmake_minimum_required(VERSION 3.21)
project(consumer C)
enable_testing()

add_executable(version version.c)
add_test(NAME faulty COMMAND ${DEMO} missing-transfer)

find_package(vkhandoff 0.1 REQUIRED)
vkhandoff_gate_tests(EMULATE discrete EXCLUDING "^unit\\." REPORT_DIRECTORY reports)

target_link_libraries(version PRIVATE vkhandoff::headers)
add_test(NAME unit.version COMMAND version ${vkhandoff_VERSION})
add_subdirectory(later)
