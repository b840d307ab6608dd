/* Binary forms hold their texts in UTF-8, whatever the encodings of the server and the client. */
#ifndef GGPM_PG_WIRE_H
#define GGPM_PG_WIRE_H

#include "pg/bridge.h"

typedef enum WireDirection { WIRE_SEND, WIRE_RECEIVE } WireDirection;

/* Converts to or from UTF-8. Refuses what has no equivalent, and on receipt NUL and bad bytes. */
const Text *wire_texts(Work *work, const Text *texts, uint32_t count, WireDirection direction);

#endif
