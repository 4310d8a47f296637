/* The naive second opinion. It follows the specification and docs/architecture.md, and includes
 * nothing of the layer's logic. */
#pragma once

#include "model/findings.h"

/* Returns false if the program breaks a rule that is not about ownership: it would hang, a
 * timeline could go backwards, an object is reused while busy, or a barrier is in the wrong pool.
 */
bool judge(const struct program *program, struct expectation *expected);
