/* Plain patterns: all, closed and maximal ones, against the oracle. */
#include "support/trial_mine.h"

static void agrees_with_oracle(Work *work, uint64_t *random)
{
    Trial trial = trial_begin(work, random, one_in(random, 20) ? INPUT_DENSE : random_kind(random));

    trial_consult_oracle(&trial);
    trial_check_mining(&trial, one_in(random, 8) ? KEEP_SPECIFIC : KEEP_EVERY, METHOD_AUTO);
    trial_check_mining(&trial, KEEP_CLOSED, METHOD_AUTO);
    trial_check_mining(&trial, KEEP_MAXIMAL, METHOD_AUTO);
}

static void survives_failed_allocations(Work *work, uint64_t *random)
{
    Trial trial = trial_begin(work, random, INPUT_SCAFFOLDS);

    for (Keep keep = KEEP_EVERY; keep <= KEEP_MAXIMAL; keep++) {
        trial_check_mining_failures(&trial, keep, METHOD_AUTO, 0);
        trial_check_mining_failures(&trial, keep, METHOD_AUTO, 5);
    }
}

int main(int argc, char **argv)
{
    trials_run(argc, argv, 400, agrees_with_oracle);
    trial_run_extra(argc, "survives_failed_allocations", survives_failed_allocations);
    return 0;
}
