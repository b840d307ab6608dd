"""Patterns over taxonomies: against DMGM, the methods side by side, and Taxogram's series."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from bench import datasets
from bench.calls import METHODS, load_processes, load_series
from bench.graphs import Graph, Taxonomy
from bench.harness import Bench, figure, print_head, print_row, program_in, ratio, workload

COUNTERS = ["candidates", "encodings", "canonicity_tests", "topologies", "occurrences"]
SERIES = [
    *(f"D{graphs}" for graphs in range(1000, 5001, 1000)),
    *(f"NC{edges}" for edges in range(10, 41, 10)),
    *(f"TD{depth}" for depth in range(5, 16)),
    *(f"TS{25 * 2**doublings}" for doublings in range(8)),
]


def dmgm_label(tree: Taxonomy, label: str) -> str:
    """The label's path from its root, joined by underscores, which must stand nowhere else."""
    above = [dmgm_label(tree, parent) for child, parent in tree if child == label]
    return "_".join([*above, label.replace("_", "-")])


def relabelled(names: dict[str, str], graph: Graph) -> Graph:
    return replace(graph, labels=[names.get(label, label) for label in graph.labels], directed=True)


@workload
def dmgm(bench: Bench) -> None:
    """mine_generalized on aid83_500_2000_directed with `elements` at min_count 492, one thread.
    Target at 4 edges: 200×, in under 200 MB."""
    program = program_in("GGPM_DMGM")
    table, tree = bench.db.graphs("aid83_500_2000_directed"), datasets.taxonomy("elements")
    elements = bench.db.taxonomy("elements")
    theirs_of = {label: dmgm_label(tree, label) for link in tree for label in link}
    ours_of = {path: label for label, path in theirs_of.items()}
    source = bench.write_gspan(relabelled(theirs_of, graph) for graph in datasets.dataset(table))
    output = bench.scratch / "output"
    print_head("Edges", "Patterns", "ggpm", "Memory", "DMGM", "Its memory", "Speed-up")
    for edges in bench.cases([3, 4]):
        call = (f"mine_generalized('{table}', {elements}, min_count => 492, max_edges => {edges}, "
                "with_ids => false)")
        ours, theirs = bench.in_turn(lambda: bench.mine(call),
                                     lambda: bench.program(program, 492, edges, source, output))
        print_row(edges, ours.patterns(), ours.time(), ours.megabytes(), theirs.time(),
                  theirs.megabytes(), ratio(theirs, ours))
        if not ours.stopped and not theirs.stopped:
            bench.check_same_patterns(call, output, partial(relabelled, ours_of))


def arguments(source: tuple[str, str], support: float, edges: int | None = None) -> str:
    table, taxonomy = source
    return (f"'{table}', {taxonomy}, min_support => {support}, with_ids => false"
            + (f", max_edges => {edges}" if edges else ""))


def molecules(bench: Bench, name: str) -> tuple[str, str]:
    return bench.db.graphs(name), bench.db.taxonomy("elements")


def method_cases(bench: Bench) -> Iterator[tuple[str, str]]:
    """Each case is loaded when its turn comes."""
    yield "processes, 0.1, 5 edges", arguments(load_processes(bench), 0.1, 5)
    yield "processes, 0.1, 8 edges", arguments(load_processes(bench), 0.1, 8)
    for name, support, edges in [("aid83_500_2000_directed", 0.2, 4), ("aid83_100_100", 0.5, 5)]:
        yield f"{name}, {support}, {edges} edges", arguments(molecules(bench, name), support, edges)
    for name in ["D4000", "TD10", "TS100"]:
        yield f"{name}, 0.2", arguments(load_series(bench, name), 0.2)


@workload
def methods(bench: Bench) -> None:
    """The methods of mine_generalized, one thread. Target: auto is within 10% of the best, and on
    the processes at 8 edges 20× as fast as path_substitution."""
    print_head("Data", "Method", "Patterns", "Time", "Against auto", "Memory", *COUNTERS)
    for name, given in bench.cases(method_cases(bench)):
        runs = bench.in_turn(*(
            partial(bench.mine, f"mine_generalized({given}, method => '{method}')")
            for method in METHODS))
        for method, run in zip(METHODS, runs):
            print_row(name if run is runs[0] else "", method, run.patterns(), run.time(),
                      ratio(run, runs[0]), run.megabytes(),
                      *(f"{run.counters[key]:,}" if run.counters else "" for key in COUNTERS))
        bench.check_same_rows(f"the methods on {name}", *runs)


def taxogram_cases(bench: Bench) -> Iterator[tuple[str, str]]:
    for name in SERIES:
        yield f"{name}, 0.2", arguments(load_series(bench, name), 0.2)
    for support in (0.8, 0.5):
        yield (f"aid83_100_100, {support}, 8 edges",
               arguments(molecules(bench, "aid83_100_100"), support, 8))


@workload
def taxogram(bench: Bench) -> None:
    """mine_taxogram against mine_generalized and a filter, one thread. The filter is charged only
    the least that any needs, one hash of each pattern. Target: never slower, and 3× where nine
    patterns in ten are over-generalized."""
    print_head("Data", "Patterns", "Of all", "Over-generalized", "mine_taxogram", "Memory",
               "mine_generalized", "With the filter", "Speed-up")
    for name, given in bench.cases(taxogram_cases(bench)):
        ours, every, filtered = bench.in_turn(
            lambda: bench.mine(f"mine_taxogram({given})"),
            lambda: bench.mine(f"mine_generalized({given})"),
            lambda: bench.mine(f"mine_generalized({given})", select="max(graph_hash(pattern))"))
        dropped = ""
        if ours.rows and every.rows and every.rows[0][0]:
            dropped = f"{figure(100 - 100 * ours.rows[0][0] / every.rows[0][0])}%"
        print_row(name, ours.patterns(), every.patterns(), dropped, ours.time(), ours.megabytes(),
                  every.time(), filtered.time(), ratio(filtered, ours))
