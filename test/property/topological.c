/* Topological minors, with every option of their paths and with a taxonomy, against the oracle. */
#include "support/trial_mine.h"

static void agrees_with_oracle(Work *work, uint64_t *random)
{
    Trial trial = trial_begin(work, random, random_kind(random));

    trial_add_taxonomies(&trial, one_in(random, 3), false);
    trial_add_paths(&trial);
    trial_consult_oracle(&trial);
    trial_check_mining(&trial, one_in(random, 4) ? KEEP_EVERY : KEEP_SPECIFIC, METHOD_AUTO);
    trial_check_mining(&trial, KEEP_CLOSED, METHOD_AUTO);
    trial_check_mining(&trial, KEEP_MAXIMAL, METHOD_AUTO);
}

static void survives_failed_allocations(Work *work, uint64_t *random)
{
    Trial trial = trial_begin(work, random, INPUT_SCAFFOLDS);
    PathRules rules = {.max_inner = 2, .chain_edge = TEXT("")};

    trial.request.paths = &rules;
    for (rules.relabel = RELABEL_NONE; rules.relabel <= RELABEL_CHAIN; rules.relabel++)
        trial_check_mining_failures(&trial, KEEP_SPECIFIC, METHOD_AUTO, 0);
    rules.relabel = RELABEL_NONE;
    trial_add_taxonomies(&trial, true, false);
    trial_check_mining_failures(&trial, KEEP_CLOSED, METHOD_AUTO, 0);
}

int main(int argc, char **argv)
{
    trials_run(argc, argv, 400, agrees_with_oracle);
    trial_run_extra(argc, "survives_failed_allocations", survives_failed_allocations);
    return 0;
}
