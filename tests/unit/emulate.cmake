handoff_unit_test(emulation_profile handoff_emulate)

add_library(emulator_below STATIC emulator_below.c)
target_link_libraries(emulator_below PUBLIC handoff_emulate ${CMOCKA_LIBRARY})
handoff_unit_test(emulator_rewriting emulator_below)
handoff_unit_test(emulator_holding emulator_below)
set_tests_properties(unit.emulator_holding PROPERTIES LABELS threads TIMEOUT 120)
handoff_unit_test(emulator_memory emulator_below)
target_link_options(unit_emulator_memory PRIVATE LINKER:--wrap=calloc)
