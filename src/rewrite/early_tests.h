/* A driver tests depth before a fragment shader only while nobody can tell, and the stores of
 * probes would let somebody. So the rewriter asks for early tests where they change no result. */
#pragma once

#include "rewrite/survey.h"

/* As far as the fragment shader decides it. */
bool early_tests_are_harmless(const struct source *source, const struct survey *survey,
                              const struct probes *probes);
