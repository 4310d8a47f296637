# vkhandoff_gate_tests([EMULATE <profile>] [FAIL_ON error|warning] [BASELINE <file>]
#                      [MATCHING <regex>] [EXCLUDING <regex>] [REPORT_DIRECTORY <folder>]
#                      [OPTIONS <more options of vkhandoff run>...])
#
# Has CTest start each test of the build through `vkhandoff run`. Call it once, anywhere.
#
# CMake cannot change a test's command once it is added, and tests that gtest_discover_tests()
# finds do not exist yet. So the commands are changed later, by a script that CTest reads first.
include_guard(GLOBAL)
cmake_policy(VERSION 3.19...3.25)

function(_vkhandoff_include_in directory)
  get_property(scripts DIRECTORY "${directory}" PROPERTY TEST_INCLUDE_FILES)
  set_property(DIRECTORY "${directory}" PROPERTY TEST_INCLUDE_FILES
               "${CMAKE_BINARY_DIR}/vkhandoff_gate.cmake" ${scripts})
  get_property(children DIRECTORY "${directory}" PROPERTY SUBDIRECTORIES)
  foreach(child IN LISTS children)
    _vkhandoff_include_in("${child}")
  endforeach()
endfunction()

function(vkhandoff_gate_tests)
  cmake_parse_arguments(PARSE_ARGV 0 ARG ""
                        "EMULATE;FAIL_ON;BASELINE;MATCHING;EXCLUDING;REPORT_DIRECTORY" "OPTIONS")
  if(ARG_UNPARSED_ARGUMENTS OR ARG_KEYWORDS_MISSING_VALUES)
    message(FATAL_ERROR "vkhandoff_gate_tests: cannot make sense of "
                        "${ARG_UNPARSED_ARGUMENTS} ${ARG_KEYWORDS_MISSING_VALUES}")
  endif()
  get_property(called GLOBAL PROPERTY VKHANDOFF_GATE_CALLED)
  if(called)
    message(FATAL_ERROR "vkhandoff_gate_tests covers the whole build, so call it only once")
  endif()
  set_property(GLOBAL PROPERTY VKHANDOFF_GATE_CALLED TRUE)

  get_target_property(command vkhandoff::vkhandoff IMPORTED_LOCATION)
  list(APPEND command run --source-root "${CMAKE_SOURCE_DIR}" ${ARG_OPTIONS})
  if(DEFINED ARG_EMULATE)
    list(APPEND command --emulate "${ARG_EMULATE}")
  endif()
  if(DEFINED ARG_FAIL_ON)
    list(APPEND command --fail-on "${ARG_FAIL_ON}")
  endif()
  if(DEFINED ARG_BASELINE)
    get_filename_component(baseline "${ARG_BASELINE}" ABSOLUTE)
    list(APPEND command --baseline "${baseline}")
  endif()
  set(reports "")
  if(DEFINED ARG_REPORT_DIRECTORY)
    get_filename_component(reports "${ARG_REPORT_DIRECTORY}" ABSOLUTE
                           BASE_DIR "${CMAKE_CURRENT_BINARY_DIR}")
  endif()

  file(WRITE "${CMAKE_BINARY_DIR}/vkhandoff_gate.cmake"
       "set(_vkhandoff_command [==[${command}]==])\n"
       "set(_vkhandoff_matching [==[${ARG_MATCHING}]==])\n"
       "set(_vkhandoff_excluding [==[${ARG_EXCLUDING}]==])\n"
       "set(_vkhandoff_reports [==[${reports}]==])\n"
       "include([==[${CMAKE_CURRENT_FUNCTION_LIST_DIR}/vkhandoffCTest.cmake]==])\n")
  # CTest may be started in any folder, including those that are added after this call.
  cmake_language(DEFER DIRECTORY "${CMAKE_SOURCE_DIR}"
                 CALL _vkhandoff_include_in "${CMAKE_SOURCE_DIR}")
endfunction()
