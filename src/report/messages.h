/* The catalogue of everything that the layer can say. */
#pragma once

#include <stdint.h>

enum severity {
    SEVERITY_ERROR,   /* certain */
    SEVERITY_WARNING, /* likely, or dependent on what a layer cannot see */
    SEVERITY_ADVICE,  /* a warning of type PERFORMANCE, off unless asked for */
    SEVERITY_INFO,
};

enum message {
#define MESSAGE(name, id, severity, title, fix) MSG_##name,
#include "report/messages.def"
#undef MESSAGE
    MESSAGE_COUNT
};

struct message_info {
    const char *id;
    enum severity severity;
    const char *title; /* what the fault is, in one line */
    const char *fix;   /* the remedy in general; a finding may bring a more exact one */
};

extern const struct message_info message_catalogue[MESSAGE_COUNT];
