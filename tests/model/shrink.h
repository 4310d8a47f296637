#pragma once

#include "model/program.h"

/* Makes the program smaller and plainer for as long as `still_fails` says that it does. */
void shrink(struct program *program, bool (*still_fails)(const struct program *, void *),
            void *context);
