/* Tells how far a long call is: by notices, and in the view ggpm_progress. */
#ifndef GGPM_PG_PROGRESS_H
#define GGPM_PG_PROGRESS_H

#include "pg/bridge.h"

#include "search/control.h"
#include "search/dataset.h"

typedef enum Phase { PHASE_READING, PHASE_PREPARING, PHASE_SEARCHING, PHASE_COUNTING } Phase;

/* Asks for shared memory, if the library is being preloaded. */
void progress_init(void);

/* Reports on the function's call, from PHASE_READING on, for as long as the work lasts. */
void progress_begin(Work *work, FunctionCallInfo fcinfo, const Dataset *dataset);

/* These speak of the innermost call. */
void progress_enter(Phase phase);
void progress_note_search(const Counters *counters);

#endif
