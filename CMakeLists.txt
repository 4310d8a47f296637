cmake_minimum_required(VERSION 3.22)
project(vkhandoff VERSION 0.1.0 LANGUAGES C
        DESCRIPTION "Vulkan layer that finds queue family ownership bugs")

include(GNUInstallDirs)
include(cmake/Toolchain.cmake)
include(cmake/Dependencies.cmake)

foreach(part base compat settings report track shader objects rules record emulate layer cli)
  add_subdirectory(src/${part})
endforeach()
add_subdirectory(layer_manifest)
include(cmake/Packaging.cmake)

if(VKHANDOFF_EXAMPLES OR VKHANDOFF_TESTS)
  add_subdirectory(docs/examples)
endif()
if(VKHANDOFF_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
