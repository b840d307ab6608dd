/* Topological minors, with every option of their paths and with a taxonomy, against the oracle. */
#include "mine/minor.h"
#include "support/check.h"
#include "support/trial_mine.h"

#define MATCHED_PATTERNS 4

/* find_minor finds a pattern in exactly the graphs for which it is mined. */
static void check_matching(Trial *trial, const Finding *finding)
{
    Work *work = work_begin_inner(trial->work);
    Graph pattern = trial_finding_graph(trial, finding);
    MinorQuery query = {.contractor = contractor_create(work, trial->request.paths),
                        .taxonomy = trial->request.taxonomy,
                        .pattern = &pattern};
    uint32_t seen = 0;

    for (uint32_t g = 0; g < trial->input.graph_count; g++) {
        bool contained = seen < finding->support && finding->graphs[seen] == g;

        query.graph = &trial->input.graphs[g];
        CHECK_THAT(find_minor(work, &query) == contained, "%s is %s minor of graph %u",
                   trial_finding_text(trial, finding), contained ? "a" : "no", g);
        seen += contained;
    }
    work_end(work);
}

static void agrees_with_oracle(Work *work, uint64_t *random)
{
    Trial trial = trial_begin(work, random, random_kind(random));

    trial_add_taxonomies(&trial, one_in(random, 3), false);
    trial_add_paths(&trial);
    trial_consult_oracle(&trial);
    trial_check_mining(&trial, one_in(random, 4) ? KEEP_EVERY : KEEP_SPECIFIC, METHOD_AUTO);
    trial_check_mining(&trial, KEEP_CLOSED, METHOD_AUTO);
    trial_check_mining(&trial, KEEP_MAXIMAL, METHOD_AUTO);

    const Findings *findings = &trial.oracle->findings;

    for (size_t i = 0; i < LEAST(findings->count, MATCHED_PATTERNS); i++)
        check_matching(&trial, findings->items[random_below(random, findings->count)]);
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
