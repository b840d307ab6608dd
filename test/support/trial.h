/*
 * Runs the seeded trials of a property test: `NAME [SEED [COUNT]]`.
 *
 * A trial notes its input and options as it goes. They are printed if it fails in any way, a crash
 * or a sanitizer's finding included, because the trials run in a child process. A single trial,
 * `NAME SEED`, runs in the process itself and prints its notes at once, which suits a debugger.
 */
#ifndef GGPM_TEST_TRIAL_H
#define GGPM_TEST_TRIAL_H

#include "support/oracle.h"
#include "support/random_input.h"

typedef void (*TrialBody)(Work *work, uint64_t *random);

/* Without arguments, runs the seeds from 1 to `count`. Does not return if one fails. */
void trials_run(int argc, char **argv, uint32_t count, TrialBody body);

/* Runs one more trial, unless the arguments chose seeds. */
void trial_run_extra(int argc, const char *name, TrialBody body);

void trial_note(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* An input, a request for it, and all that is frequent under that request. */
typedef struct Trial {
    Work *work;
    uint64_t *random;
    RandomInput input;
    const Dataset *dataset;
    MineRequest request;
    const Oracle *oracle;
} Trial;

/* Draws the graphs, min_count and max_edges. */
Trial trial_begin(Work *work, uint64_t *random, InputKind kind);

/* Draws a taxonomy of vertex labels, one of edge labels, or both. */
void trial_add_taxonomies(Trial *trial, bool of_vertices, bool of_edges);

/* Draws the rules of topological mining. */
void trial_add_paths(Trial *trial);

/* Runs the oracle. Where that would take long, lowers the request's max_edges. */
void trial_consult_oracle(Trial *trial);

/* Draws the threads, occurrence_cap and the kernel of the next run. */
Control trial_control(Trial *trial);

/* The finding that a miner's row reports, after checking its support and any graphs. */
uint32_t trial_check_row(Trial *trial, const PatternRow *row);

Graph trial_finding_graph(Trial *trial, const Finding *finding);

/* For messages. */
const char *trial_row_text(Trial *trial, const PatternRow *row);
const char *trial_finding_text(Trial *trial, const Finding *finding);

/* A copy that outlasts the sink's call. */
PatternRow trial_copy_row(Work *work, const PatternRow *row);

#endif
