"""Topological minors, against a level-wise miner and against plain patterns."""

from dataclasses import replace
from pathlib import Path

from bench import datasets
from bench.harness import Bench, print_head, print_row, ratio, workload

LEVELWISE = Path(__file__).parents[3] / "build/fast/test/bench/levelwise"


@workload
def levelwise(bench: Bench) -> None:
    """mine_topological against the tests' oracle, which counts by backtracking, one thread.
    Target: 10×."""
    cases = [("chemical_340", 0, 3, 200, 0), ("chemical_340", 0, 3, 100, 0),
             ("chemical_340", 1, 5, 68, 0), ("aid83", 0, 2, 1959, 5)]
    source, output = bench.scratch / "input", bench.scratch / "output"
    print_head("Data", "Inner", "min_count", "max_edges", "Patterns", "ggpm", "Memory",
               "Level-wise", "Its memory", "Speed-up")
    for name, least, most, min_count, edges in bench.cases(cases):
        source.write_text("".join(f"{graph.text()}\n" for graph in datasets.dataset(name)))
        call = (f"mine_topological('{bench.db.graphs(name)}', min_inner => {least}, "
                f"max_inner => {most}, min_count => {min_count}, max_edges => {edges or 'NULL'}, "
                "with_ids => false)")
        ours, theirs = bench.in_turn(
            lambda: bench.mine(call),
            lambda: bench.program(LEVELWISE, min_count, least, most, edges, source, output))
        print_row(name, f"{least} to {most}", min_count, edges or "", ours.patterns(), ours.time(),
                  ours.megabytes(), theirs.time(), theirs.megabytes(), ratio(theirs, ours))
        if not ours.stopped and not theirs.stopped:
            bench.check_same_patterns(call, output)


@workload
def direct_edges(bench: Bench) -> None:
    """mine_topological without inner vertices against mine_frequent without edge labels, one
    thread. Target: within 1.3×."""
    print_head("Data", "min_count", "Patterns", "mine_topological", "mine_frequent", "Slow-down")
    cases = [("chemical_340", 17), ("compound_422", 60), ("aid83", 588)]
    for name, min_count in bench.cases(cases):
        table = bench.db.graphs("unlabelled", (
            replace(graph, edges=[(a, b, "") for a, b, _ in graph.edges])
            for graph in datasets.dataset(name)))
        given = f"'{table}', min_count => {min_count}, with_ids => false"
        minors, plain = bench.in_turn(
            lambda: bench.mine(f"mine_topological({given}, max_inner => 0)"),
            lambda: bench.mine(f"mine_frequent({given})"))
        print_row(name, min_count, minors.patterns(), minors.time(), plain.time(),
                  ratio(minors, plain))
        bench.check_same_rows(f"direct edges of {name}", minors, plain)
