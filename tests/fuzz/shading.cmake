handoff_fuzzer(shader SOURCES shader.c USES handoff_shader SEEDS ${PROJECT_BINARY_DIR}/tests/modules)
add_dependencies(fuzz_shader shader_modules)
