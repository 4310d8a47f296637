handoff_part(rewrite
  SOURCES assembler.c early_tests.c extents.c noting.c origins.c positions.c probes.c rewrite.c
          sites.c source.c survey.c table_code.c trends.c values.c waiting.c
  USES handoff_shader)
