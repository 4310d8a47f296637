#include "report/messages.h"

const struct message_info message_catalogue[MESSAGE_COUNT] = {
#define MESSAGE(name, id, severity, title, fix) {id, SEVERITY_##severity, title, fix},
#include "report/messages.def"
#undef MESSAGE
};
