# Options, compiler flags and the layout of the build tree, which mirrors an install.
option(VKHANDOFF_TESTS "Build the tests, which need more packages than the layer does" OFF)
option(VKHANDOFF_EXAMPLES "Build the demo" OFF)
option(VKHANDOFF_WERROR "Treat warnings as errors" OFF)
set(VKHANDOFF_SANITIZE "" CACHE STRING "Value for -fsanitize=, such as address,undefined")

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

add_compile_definitions(_GNU_SOURCE)
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion -Wvla
                    -Wstrict-prototypes -Wmissing-prototypes -Wformat=2 -Wundef -Wwrite-strings
                    # Walking a pNext chain reads each structure through VkBaseInStructure.
                    -fno-strict-aliasing)
if(VKHANDOFF_WERROR)
  add_compile_options(-Werror)
endif()
if(VKHANDOFF_SANITIZE)
  add_compile_options(-fsanitize=${VKHANDOFF_SANITIZE} -fno-sanitize-recover=all
                      -fno-omit-frame-pointer)
  add_link_options(-fsanitize=${VKHANDOFF_SANITIZE})
endif()

set(VKHANDOFF_BIN_DIR ${PROJECT_BINARY_DIR}/bin)
if(WIN32)
  include(${CMAKE_CURRENT_LIST_DIR}/Windows.cmake)
else()
  include(${CMAKE_CURRENT_LIST_DIR}/Linux.cmake)
endif()
set(VKHANDOFF_LAYER ${VKHANDOFF_LIB_DIR}/${VKHANDOFF_LAYER_NAME})

# Inlining across files saves a tenth of the layer's time. The objects hold plain code too, for the
# tests that replace a function at link time.
if(CMAKE_C_COMPILER_ID STREQUAL GNU AND NOT WIN32 AND NOT VKHANDOFF_SANITIZE)
  include(CheckIPOSupported)
  check_ipo_supported(RESULT VKHANDOFF_LTO)
endif()
# GCC would clear and copy a state with `rep`, which is slow to start.
include(CheckCCompilerFlag)
check_c_compiler_flag(-mstringop-strategy=libcall VKHANDOFF_AVOIDS_REP)
function(handoff_optimize_whole target)
  if(VKHANDOFF_AVOIDS_REP)
    target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-mstringop-strategy=libcall>)
  endif()
  if(VKHANDOFF_LTO)
    target_compile_options(${target} PRIVATE "$<$<CONFIG:Release>:-flto=auto;-ffat-lto-objects>")
    target_link_options(${target} PRIVATE $<$<CONFIG:Release>:-flto=auto>)
  endif()
endfunction()

# One directory of src/ as a static library named handoff_<part>.
function(handoff_part part)
  cmake_parse_arguments(ARG "" "" "SOURCES;USES" ${ARGN})
  add_library(handoff_${part} STATIC ${ARG_SOURCES})
  target_link_libraries(handoff_${part} PUBLIC handoff_headers ${ARG_USES})
  handoff_optimize_whole(handoff_${part})
endfunction()
