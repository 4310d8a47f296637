handoff_fuzzer(report SOURCES fuzz_report.c USES handoff_cli SEEDS ../cli/fixtures)
