# Files, environment and stack walking join handoff_base here.
