handoff_fuzzer(settings SOURCES fuzz_settings.c USES handoff_report SEEDS seeds/settings)
