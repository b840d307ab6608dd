"""Plain patterns, against Gaston."""

from bench import datasets, generators
from bench.datasets import Skipped
from bench.graphs import Graph, with_integer_labels
from bench.harness import (Bench, Ratio, geometric_mean, print_head, print_row, program_in, ratio,
                           workload)

COLUMNS = ["Data", "min_count", "Patterns", "ggpm", "Memory", "Gaston", "Its memory", "Speed-up"]
GASTON_LABELS = 254


def gaston_for(graphs: list[Graph]) -> str:
    """Gaston, which keeps in a byte a vertex label, and an edge label with those of its ends."""
    kinds = {(label, *sorted((graph.labels[a], graph.labels[b])))
             for graph in graphs for a, b, label in graph.edges}
    labels = {label for graph in graphs for label in graph.labels}
    if max(len(kinds), len(labels)) > GASTON_LABELS:
        raise Skipped("too many labels")
    return program_in("GGPM_GASTON")


def against_gaston(bench: Bench, name: str, graphs: list[Graph], min_count: int) -> Ratio:
    graphs = with_integer_labels(graphs)
    table = bench.db.graphs("numbered", graphs)
    call = f"mine_frequent('{table}', min_count => {min_count}, with_ids => false)"
    try:
        gaston = gaston_for(graphs)
    except Skipped as reason:
        [ours] = bench.in_turn(lambda: bench.mine(call))
        print_row(name, min_count, ours.patterns(), ours.time(), ours.megabytes(),
                  f"skipped: {reason}", "", "")
        return Ratio(None)
    source, output = bench.write_gspan(graphs), bench.scratch / "output"
    ours, theirs = bench.in_turn(lambda: bench.mine(call),
                                 lambda: bench.program(gaston, min_count, source, output))
    print_row(name, min_count, ours.patterns(), ours.time(), ours.megabytes(), theirs.time(),
              theirs.megabytes(), ratio(theirs, ours))
    if not ours.stopped and not theirs.stopped:
        bench.check_same_patterns(call, output)
    return ratio(theirs, ours)


@workload
def gaston(bench: Bench) -> None:
    """mine_frequent on molecules, one thread. Target: 3× in the geometric mean, no row under 1.5×,
    and at most twice Gaston's memory."""
    cases = [("chemical_340", 7), ("compound_422", 26), ("compound_422", 21), ("aid83", 196),
             ("aid83", 98), ("aid123", 272)]
    print_head(*COLUMNS)
    ratios = [against_gaston(bench, name, datasets.dataset(name), min_count)
              for name, min_count in bench.cases(cases)]
    print_row("Geometric mean", *[""] * 6, geometric_mean(ratios))


@workload
def large_graphs(bench: Bench) -> None:
    """mine_frequent on 100 generated graphs of one size, one thread."""
    print_head(*COLUMNS)
    for vertices, min_count in bench.cases([(500, 4), (1000, 6), (2000, 10)]):
        against_gaston(bench, f"{vertices:,} vertices", generators.large_graphs(100, vertices),
                       min_count)


@workload
def dblp(bench: Bench) -> None:
    """mine_frequent on citation graphs, which have cliques and 41,000 labels, one thread."""
    print_head(*COLUMNS)
    for min_count in bench.cases([50, 40, 30]):
        against_gaston(bench, "dblp", datasets.dataset("dblp"), min_count)
