# The harness for tests that go through the real loader; see app.h.
find_library(VULKAN_LOADER NAMES vulkan vulkan-1 REQUIRED)
find_program(GLSLANG NAMES glslangValidator glslang REQUIRED)
add_subdirectory(${VKHANDOFF_SYSTEM})

add_library(handoff_test_support STATIC app.c barriers.c commands.c device.c inbox.c objects.c
                                        resources.c)
target_link_libraries(handoff_test_support PUBLIC handoff_test_driver ${VULKAN_LOADER}
                      ${CMOCKA_LIBRARY} Threads::Threads ${CMAKE_DL_LIBS})
set_source_files_properties(app.c PROPERTIES COMPILE_DEFINITIONS
  "DRIVER_MANIFEST=\"${VKHANDOFF_TEST_DRIVER}\";LAVAPIPE_MANIFEST=\"${LAVAPIPE_MANIFEST}\";\
SWIFTSHADER_MANIFEST=\"${SWIFTSHADER_MANIFEST}\";\
CURRENT_KHRONOS_MANIFESTS=\"${CURRENT_KHRONOS_MANIFESTS}\";\
LAYER_MANIFEST_DIR=\"${VKHANDOFF_MANIFEST_DIR}\";\
LAYER_LIBRARY=\"${VKHANDOFF_LAYER}\"")

add_library(handoff_test_ownership STATIC ownership.c)
target_link_libraries(handoff_test_ownership PUBLIC handoff_test_support)
add_library(handoff_test_shading STATIC shading.c)
target_link_libraries(handoff_test_shading PUBLIC handoff_test_support)

# handoff_test_environment(<test> [LAVAPIPE] [ENVIRONMENT <name=value>...])
# The test finds the built layer and one driver, and none of the user's layers or settings.
function(handoff_test_environment test)
  cmake_parse_arguments(ARG "LAVAPIPE" "" "ENVIRONMENT" ${ARGN})
  set(driver ${VKHANDOFF_TEST_DRIVER})
  if(ARG_LAVAPIPE)
    set(driver ${LAVAPIPE_MANIFEST})
  endif()
  set(home ${PROJECT_BINARY_DIR}/tests/home)
  file(MAKE_DIRECTORY ${home})
  set(changes VK_DRIVER_FILES=${driver} VK_ADD_LAYER_PATH=${VKHANDOFF_MANIFEST_DIR}
              VK_LOADER_LAYERS_DISABLE=~implicit~ HOME=${home} ${ARG_ENVIRONMENT})
  list(TRANSFORM changes REPLACE "^([A-Za-z0-9_]+)=(.*)" "\\1=set:\\2")
  # GCC 12's LeakSanitizer crashes at exit if a driver's thread-local block happens to lie 16 bytes
  # into a page, which it takes for the sign of an old glibc.
  list(APPEND changes ASAN_OPTIONS=string_append::intercept_tls_get_addr=0)
  if(WIN32)
    # Programs link the test driver, for its controls.
    set(folder $<TARGET_FILE_DIR:handoff_test_driver>)
    list(APPEND changes WINEPATH=set:${folder} PATH=path_list_append:${folder})
  endif()
  if(WIN32 AND CMAKE_CROSSCOMPILING)
    # Wine keeps VK_ for this machine's loader, and takes the prefix off WINEVK_.
    list(TRANSFORM changes REPLACE "^VK_" WINEVK_)
  endif()
  foreach(name XDG_DATA_HOME XDG_CONFIG_HOME XDG_CACHE_HOME VK_LAYER_PATH VK_INSTANCE_LAYERS
               VK_LOADER_LAYERS_ENABLE VK_LAYER_SETTINGS_PATH VK_ICD_FILENAMES VK_ADD_DRIVER_FILES)
    list(PREPEND changes ${name}=unset:)
  endforeach()
  set_tests_properties(${test} PROPERTIES ENVIRONMENT_MODIFICATION "${changes}" TIMEOUT 300)
endfunction()

# handoff_shaders(<target> <file.comp>... [TARGET_ENV vulkan1.2] [FLAGS <flag>...]
#                 [INCLUDES <file>...])
# Compiles GLSL. The target includes "file.comp.h" for `const uint32_t file_comp[]`.
function(handoff_shaders target)
  cmake_parse_arguments(ARG "" "TARGET_ENV" "FLAGS;INCLUDES" ${ARGN})
  if(NOT ARG_TARGET_ENV)
    set(ARG_TARGET_ENV vulkan1.2)
  endif()
  set(folder ${CMAKE_CURRENT_BINARY_DIR}/${target}_shaders)
  file(MAKE_DIRECTORY ${folder})
  foreach(source ${ARG_UNPARSED_ARGUMENTS})
    cmake_path(ABSOLUTE_PATH source)
    cmake_path(GET source FILENAME name)
    string(MAKE_C_IDENTIFIER ${name} array)
    add_custom_command(OUTPUT ${folder}/${name}.h DEPENDS ${source} ${ARG_INCLUDES} VERBATIM
      COMMAND ${GLSLANG} --quiet --target-env ${ARG_TARGET_ENV} ${ARG_FLAGS} --vn ${array}
              -o ${folder}/${name}.h ${source})
    target_sources(${target} PRIVATE ${folder}/${name}.h)
  endforeach()
  target_include_directories(${target} SYSTEM PRIVATE ${folder})
endfunction()

# handoff_layer_test(<name> [SOURCES <file>...] [LIBRARIES <target>...] [SHADERS <file>...]
#                    [ENVIRONMENT <name=value>...])
# test_<name>.c as the program layer_<name> and the test layer.<name>. Each app in it chooses its
# own driver and its place beside the Khronos layer.
function(handoff_layer_test name)
  cmake_parse_arguments(ARG "" "" "SOURCES;LIBRARIES;SHADERS;ENVIRONMENT" ${ARGN})
  add_executable(layer_${name} test_${name}.c ${ARG_SOURCES})
  target_link_libraries(layer_${name} PRIVATE handoff_test_support ${ARG_LIBRARIES})
  if(TARGET handoff_layer)
    add_dependencies(layer_${name} handoff_layer)
  endif()
  if(ARG_SHADERS)
    handoff_shaders(layer_${name} ${ARG_SHADERS})
  endif()
  add_test(NAME layer.${name} COMMAND layer_${name})
  handoff_test_environment(layer.${name} ENVIRONMENT ${ARG_ENVIRONMENT})
endfunction()
