#pragma once

/* Runs a command with this process's streams and environment, passes signals on to it, and returns
 * its status as a shell would: 128 plus a fatal signal's number, 126 or 127 if it cannot start.
 * Those signals stay blocked afterwards, so that the reports still get written. */
int child_run(char **argv);
