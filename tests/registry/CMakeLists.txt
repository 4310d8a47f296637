find_package(Python3 3.10 REQUIRED COMPONENTS Interpreter)
set(VKHANDOFF_VK_XML /usr/share/vulkan/registry/vk.xml CACHE FILEPATH
    "The Vulkan registry that the sources are checked against")

set(script ${PROJECT_SOURCE_DIR}/scripts/registry)
add_test(NAME registry.sources COMMAND Python3::Interpreter ${script} ${VKHANDOFF_VK_XML})
add_test(NAME registry.script COMMAND Python3::Interpreter
         ${CMAKE_CURRENT_SOURCE_DIR}/test_script.py ${PROJECT_SOURCE_DIR} ${VKHANDOFF_VK_XML})

add_executable(print_vocabulary print_vocabulary.c)
target_link_libraries(print_vocabulary PRIVATE handoff_rules)
add_test(NAME registry.vocabulary COMMAND Python3::Interpreter
         ${CMAKE_CURRENT_SOURCE_DIR}/test_vocabulary.py $<TARGET_FILE:print_vocabulary>
         ${VKHANDOFF_VK_XML})
