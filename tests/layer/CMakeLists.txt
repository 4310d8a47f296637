handoff_include_subjects()
