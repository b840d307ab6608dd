/* Patterns over taxonomies of vertex and edge labels, by each method, against the oracle. */
#include "support/trial_mine.h"

static void agrees_with_oracle(Work *work, uint64_t *random)
{
    Trial trial = trial_begin(work, random, random_kind(random));
    bool of_vertices = !one_in(random, 6);

    trial_add_taxonomies(&trial, of_vertices, one_in(random, 3) == of_vertices);
    trial_consult_oracle(&trial);
    for (Method method = METHOD_AUTO; method <= METHOD_JCAN; method++)
        trial_check_mining(&trial, KEEP_EVERY, method);
    for (Keep keep = KEEP_SPECIFIC; keep <= KEEP_MAXIMAL; keep++)
        trial_check_mining(&trial, keep, METHOD_AUTO);
}

static void survives_failed_allocations(Work *work, uint64_t *random)
{
    Trial trial = trial_begin(work, random, INPUT_SCAFFOLDS);

    trial_add_taxonomies(&trial, true, false);
    for (Method method = METHOD_TOP_DOWN; method <= METHOD_JCAN; method++)
        trial_check_mining_failures(&trial, KEEP_EVERY, method, 0);
    trial_add_taxonomies(&trial, false, true);
    for (Keep keep = KEEP_EVERY; keep <= KEEP_MAXIMAL; keep++)
        trial_check_mining_failures(&trial, keep, METHOD_AUTO, keep == KEEP_EVERY ? 5 : 0);
}

int main(int argc, char **argv)
{
    trials_run(argc, argv, 160, agrees_with_oracle);
    trial_run_extra(argc, "survives_failed_allocations", survives_failed_allocations);
    return 0;
}
