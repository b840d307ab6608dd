"""LEAP on the anti-cancer screens: against branch and bound, and as the features of an SVM."""

import math
import statistics
from functools import partial
from random import Random

from bench import datasets, svm
from bench.graphs import Graph
from bench.harness import (Bench, Ratio, Run, figure, geometric_mean, print_head, print_row,
                           program_in, ratio, workload)

FOLDS = 5
FEATURE_ARGUMENTS = "objective => 'information_gain', sigma => 0.05"
SHARES = [0.05, 0.3, 1.0]  # of a screen: the paper's sample, six times that, and the whole


def percent(value: float | None) -> str:
    return "" if value is None else f"{100 * value:.2f}%"


def compare_methods(bench: Bench, screen: str, objective: str) -> tuple[Ratio, Ratio, float | None]:
    """Prints a row. Returns the speed-ups at sigma 0 and 0.05, and the score that 0.05 loses."""
    given = f"'{bench.db.graphs(f'{screen}_500_2000')}', objective => '{objective}'"
    baseline, exact, leaping = bench.in_turn(*(
        partial(bench.mine, f"leap_best({given}, {how})", select="max(score)")
        for how in ["method => 'branch_and_bound'", "sigma => 0", "sigma => 0.05"]))
    optima = [run.rows[0][0] for run in (baseline, exact) if run.rows]
    bench.check(all(math.isclose(score, optima[0]) for score in optima),
                f"the best {objective} of {screen}: {optima} differ")
    loss = 1 - leaping.rows[0][0] / optima[0] if optima and leaping.rows else None
    print_row(screen, figure(optima[0]) if optima else "", baseline.time(), exact.time(),
              ratio(baseline, exact), leaping.time(), ratio(baseline, leaping), percent(loss))
    return ratio(baseline, exact), ratio(baseline, leaping), loss


@workload
def leap_best(bench: Bench) -> None:
    """leap_best on 500 actives and up to 2,000 inactives, no size limit, one thread. Target: 5× at
    sigma 0; 20× at sigma 0.05, on average within 2% of the optimum."""
    for objective in bench.cases(["information_gain", "g_test"]):
        print_head("Screen", f"Best {objective}", "branch_and_bound", "sigma 0", "Speed-up",
                   "sigma 0.05", "Speed-up", "Below the optimum")
        exact, leaping, losses = zip(*(compare_methods(bench, screen, objective)
                                       for screen in bench.cases(datasets.SCREENS)))
        known = [loss for loss in losses if loss is not None]
        print_row("Mean", "", "", "", geometric_mean(exact), "", geometric_mean(leaping),
                  percent(statistics.mean(known) if known else None))


@workload
def leap_many(bench: Bench) -> None:
    """leap_best for more than one pattern on aid83_500_2000, G-test, sigma 0, one thread."""
    print_head("top_k", "branch_and_bound", "leap", "Speed-up")
    for top_k in bench.cases([1, 3, 10, 100]):
        given = f"'{bench.db.graphs('aid83_500_2000')}', top_k => {top_k}"
        baseline, leaping = bench.in_turn(*(
            partial(bench.mine, f"leap_best({given}, method => '{method}')",
                    select="round(sum(score)::numeric, 6)")
            for method in ["branch_and_bound", "leap"]))
        print_row(top_k, baseline.time(), leaping.time(), ratio(baseline, leaping))
        bench.check_same_rows(f"the {top_k} best patterns", baseline, leaping)


def sample(screen: str, share: float) -> list[Graph]:
    """That share of each class, shuffled, one class after the other: any stride is balanced."""
    random = Random(1)
    classes = [[graph for graph in datasets.dataset(screen) if graph.active == active]
               for active in (True, False)]
    return [graph for members in classes
            for graph in random.sample(members, round(share * len(members)))]


def run_fold(bench: Bench, table: str, fold: int) -> tuple[Run, float | None]:
    """Mines and trains without the fold. Returns the mining, and the AUC on the fold."""
    training = f"SELECT * FROM {table} WHERE mod(id, {FOLDS}) <> {fold}"
    mining = bench.mine(f"leap_features('{training}', {FEATURE_ARGUMENTS})",
                        select="count(*), array_agg(pattern ORDER BY rank)::text")
    if mining.stopped:
        return mining, None
    rows = bench.db.query(f"""
        SELECT mod(id, {FOLDS}) = {fold}, active, graph_features(g, %s::graph[])
        FROM {table} ORDER BY id""", mining.rows[0][1] or "{}")
    weights = svm.train(program_in("GGPM_SVM_TRAIN", "svm-train"), bench.scratch,
                        [(active, features) for held, active, features in rows if not held])
    return mining, svm.area_under_curve(
        weights, [(active, features) for held, active, features in rows if held])


def cross_validate(bench: Bench, screen: str, share: float) -> float | None:
    graphs = sample(screen, share)
    table = bench.db.graphs("sampled", graphs)
    minings, areas = [], []
    for fold in range(FOLDS):
        mining, area = run_fold(bench, table, fold)
        if area is None:
            print_row(screen, f"{len(graphs):,}", "", mining.time(), "")
            return None
        minings.append(mining)
        areas.append(area)
    print_row(screen, f"{len(graphs):,}",
              f"{statistics.mean(run.rows[0][0] for run in minings):.0f}",
              f"{figure(statistics.mean(run.seconds for run in minings))} s",
              f"{statistics.mean(areas):.3f}")
    return statistics.mean(areas)


@workload
def leap_features(bench: Bench) -> None:
    """leap_features and a linear SVM, 5-fold, mined inside each fold, one thread. The paper has an
    AUC of 0.72 on 5% of the actives and 0.77 on 30%. Target: 0.80 on the whole screens."""
    for share in bench.cases(SHARES):
        print_head(f"{share:.0%} of", "Graphs", "Features", "Mining a fold", "AUC")
        areas = [cross_validate(bench, screen, share) for screen in bench.cases(datasets.SCREENS)]
        known = [area for area in areas if area is not None]
        if known:
            print_row(f"Mean of {len(known)}", "", "", "", f"{statistics.mean(known):.3f}")
