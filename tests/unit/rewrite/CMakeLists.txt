# The modules here, and some of the tests whose shaders run. All are seeds of the fuzz target too.
find_program(SPIRV_AS spirv-as REQUIRED)
find_program(SPIRV_OPT spirv-opt REQUIRED)
# validate.py runs it.
find_program(SPIRV_VAL spirv-val REQUIRED)
find_package(Python3 3.10 REQUIRED COMPONENTS Interpreter)
set(folder ${PROJECT_BINARY_DIR}/tests/rewritable)
file(MAKE_DIRECTORY ${folder})
file(GLOB own CONFIGURE_DEPENDS modules/*)
set(lent word.comp loops.comp seek.comp veil.frag point.frag members.comp full.comp fetch.vert
         pushed.comp point.tesc point.tese point.geom)
list(TRANSFORM lent PREPEND ${PROJECT_SOURCE_DIR}/tests/layer/observe/)
set(modules)
foreach(source ${own} ${lent})
  cmake_path(GET source FILENAME name)
  if(source MATCHES "\\.spvasm$")
    set(compile ${SPIRV_AS} --target-env vulkan1.2)
  elseif(source MATCHES "/(full.comp|fetch.vert)$")
    set(compile ${GLSLANG} --quiet --target-env vulkan1.0 -gV)
  else()
    set(compile ${GLSLANG} --quiet --target-env vulkan1.2)
  endif()
  add_custom_command(OUTPUT ${folder}/${name}.spv DEPENDS ${source} VERBATIM
                     COMMAND ${compile} -o ${folder}/${name}.spv ${source})
  list(APPEND modules ${folder}/${name}.spv)
endforeach()
# Variables become OpPhi, as other compilers have them.
add_custom_command(OUTPUT ${folder}/loops.optimized.spv DEPENDS ${folder}/loops.comp.spv VERBATIM
                   COMMAND ${SPIRV_OPT} --ssa-rewrite -o ${folder}/loops.optimized.spv
                           ${folder}/loops.comp.spv)
add_custom_target(rewritable_modules DEPENDS ${modules} ${folder}/loops.optimized.spv)

handoff_unit_test(rewrite handoff_rewrite)
target_compile_definitions(unit_rewrite PRIVATE MODULES="${folder}")
add_dependencies(unit_rewrite rewritable_modules)

add_executable(rewrite_file rewrite_file.c)
target_link_libraries(rewrite_file PRIVATE handoff_rewrite)
add_dependencies(rewrite_file rewritable_modules)
if(CMAKE_CROSSCOMPILING)
  return()
endif()
add_test(NAME unit.rewritten_modules_are_valid
         COMMAND ${Python3_EXECUTABLE} -B ${CMAKE_CURRENT_SOURCE_DIR}/validate.py --all
                 $<TARGET_FILE:rewrite_file> ${folder})
