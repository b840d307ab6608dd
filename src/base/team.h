/*
 * Runs one function on several threads, of which the caller's is the first.
 *
 * The other threads start with every signal blocked. When any member fails, all stop at their next
 * work_poll and are joined, and only then does the failure unwind the caller's stack: members may
 * safely read what lies on it.
 */
#ifndef GGPM_BASE_TEAM_H
#define GGPM_BASE_TEAM_H

#include "base/work.h"

#define MAX_THREADS 256

/* Each member gets a work of its own, which lasts until all have returned. */
typedef void (*TeamBody)(Work *work, uint32_t member, void *argument);

/* `chore`, if not NULL, runs on the caller's thread whenever that attends. Teams do not nest. */
void team_run(Work *work, uint32_t size, TeamBody body, void (*chore)(Work *, void *),
              void *argument);

/* The items of a loop that a team shares. */
typedef struct TeamLoop TeamLoop;

/*
 * Runs `body` once on each of up to `size` threads, fewer if there are few items. What it allocates
 * in `lasting` lasts as long as `work`; `scratch` ends with the team.
 */
typedef void (*LoopBody)(Work *lasting, Work *scratch, TeamLoop *loop, void *argument);
void team_loop(Work *work, uint32_t size, size_t count, LoopBody body, void *argument);

/* Takes the next few items. Returns false if none is left. */
bool team_take(TeamLoop *loop, size_t *start, size_t *end);

/* One turn of a loop that waits for another member. */
void team_pause(Work *work);

#endif
