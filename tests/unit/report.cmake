add_library(handoff_test_sandbox STATIC sandbox.c)
target_link_libraries(handoff_test_sandbox PUBLIC ${CMOCKA_LIBRARY})

handoff_unit_test(os handoff_base handoff_test_sandbox)
handoff_unit_test(settings handoff_settings handoff_test_sandbox)
handoff_unit_test(settings_file handoff_settings handoff_test_sandbox)
handoff_unit_test(wording handoff_report handoff_test_sandbox)
handoff_unit_test(reporter handoff_report handoff_test_sandbox)
set_tests_properties(unit.os unit.reporter PROPERTIES LABELS threads)

handoff_unit_test(exhaustion handoff_report handoff_test_sandbox ${CJSON_LIBRARY})
target_link_options(unit_exhaustion PRIVATE LINKER:--wrap=calloc,--wrap=realloc)

handoff_unit_test(public_names handoff_report handoff_test_sandbox)
target_compile_definitions(unit_public_names PRIVATE SOURCE_DIR="${PROJECT_SOURCE_DIR}"
                                                     PROJECT_VERSION="${PROJECT_VERSION}")
