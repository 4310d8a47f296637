/* Each appends one whole document. */
#pragma once

#include "cli/verdict.h"

void format_summary(struct text *out, const struct verdict *verdict);
void format_sarif(struct text *out, const struct verdict *verdict);
void format_junit(struct text *out, const struct verdict *verdict);
void format_html(struct text *out, const struct verdict *verdict);

/* The fault's history as inline SVG, with a lane for each queue. Styled by report.css. */
void format_lanes(struct text *out, const struct fault *fault);
