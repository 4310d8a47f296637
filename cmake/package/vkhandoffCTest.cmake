# Read by CTest before any folder's tests; see vkhandoffGate.cmake. The add_test() that is replaced
# here stays available as _add_test().
if(COMMAND _vkhandoff_launcher)
  return()
endif()
cmake_policy(VERSION 3.19...3.25)

# Sets `launcher` to the words that go before the test's own, if it is under the gate.
function(_vkhandoff_launcher name)
  set(launcher "" PARENT_SCOPE)
  if(NOT _vkhandoff_matching STREQUAL "" AND NOT name MATCHES "${_vkhandoff_matching}")
    return()
  elseif(NOT _vkhandoff_excluding STREQUAL "" AND name MATCHES "${_vkhandoff_excluding}")
    return()
  endif()
  set(words ${_vkhandoff_command})
  if(NOT _vkhandoff_reports STREQUAL "")
    file(MAKE_DIRECTORY "${_vkhandoff_reports}")
    string(MAKE_C_IDENTIFIER "${name}" stem)
    string(SUBSTRING "${stem}" 0 120 stem)
    string(MD5 hash "${CMAKE_CURRENT_LIST_DIR}/${name}")
    string(SUBSTRING "${hash}" 0 8 hash)
    list(APPEND words --json "${_vkhandoff_reports}/${stem}-${hash}.jsonl")
  endif()
  set(launcher ${words} -- PARENT_SCOPE)
endfunction()

function(add_test name program)
  _vkhandoff_launcher("${name}")
  # CTest looks for a program in the test's folder before it tries PATH.
  get_filename_component(local "${program}" ABSOLUTE BASE_DIR "${CMAKE_CURRENT_LIST_DIR}")
  if(launcher AND EXISTS "${local}" AND NOT IS_DIRECTORY "${local}")
    set(ARGV1 "${local}")
  endif()
  # Each argument is named by itself, since a list would lose empty ones and split others.
  set(arguments "")
  math(EXPR last "${ARGC} - 1")
  foreach(index RANGE 1 ${last})
    string(APPEND arguments " \"\${ARGV${index}}\"")
  endforeach()
  cmake_language(EVAL CODE "_add_test(\"\${name}\" \${launcher} ${arguments})")
  if(launcher)
    # For tests with PASS_REGULAR_EXPRESSION, whose status CTest ignores.
    set_tests_properties("${name}" PROPERTIES FAIL_REGULAR_EXPRESSION
                         "vkhandoff: (failed|Nothing was checked|Not everything was checked):")
  endif()
endfunction()
