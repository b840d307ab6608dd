"""Ranking patterns by significance."""

from functools import partial

from bench.calls import load_processes
from bench.harness import Bench, figure, print_head, print_row, workload

MANY = 100_000


def choose(bench: Bench, miner: str, count: int) -> int:
    """Fills the table `chosen` with a sample of the miner's patterns, the same on every run."""
    bench.db.query(f"""
        DROP TABLE IF EXISTS chosen;
        CREATE TABLE chosen AS SELECT pattern FROM {miner} ORDER BY md5(pattern::text) LIMIT {count}
    """)
    return int(bench.db.value("SELECT count(*) FROM chosen"))


def ranking(table: str, taxonomy: str, variance: str) -> str:
    return f"rank_patterns(ARRAY(TABLE chosen), '{table}', {taxonomy}, variance => '{variance}')"


@workload
def p_values(bench: Bench) -> None:
    """rank_patterns on 1,000 generalized patterns of one size from the business processes, one
    thread, per pattern. The paper takes under 10 ms for a worst-case p-value at 10 edges."""
    table, taxonomy = load_processes(bench)
    print_head("Edges", "variance", "p-value", "Counting")
    for edges in bench.cases([4, 7, 10]):
        count = choose(bench, f"""mine_generalized('{table}', {taxonomy}, 0.5, with_ids => false,
                                  min_edges => {edges}, max_edges => {edges})""", 1000)
        for variance in ("worst_case", "exact"):
            [run] = bench.in_turn(partial(bench.mine, ranking(table, taxonomy, variance),
                                          select="count(*)"))
            print_row(edges, variance, *(
                run.time() if run.stopped else f"{figure(run.counters[phase] / count * 1e3)} ms"
                for phase in ("prepare_seconds", "search_seconds")))


@workload
def many_patterns(bench: Bench) -> None:
    """rank_patterns on 100,000 mined patterns, with variance 'auto'."""
    processes, dimensions = load_processes(bench)
    elements = bench.db.taxonomy("elements")
    print_head("Data", "Patterns", "Exact variances", "One thread", "Of that, counting",
               "Two threads", "Memory")
    for table, taxonomy, limits in bench.cases([
        (processes, dimensions, "min_support => 0.1, max_edges => 7"),
        (bench.db.graphs("aid83_500_2000"), elements, "min_support => 0.1, max_edges => 5"),
        (bench.db.graphs("chemical_340"), "NULL", "min_count => 7"),
    ]):
        choose(bench, f"mine_generalized('{table}', {taxonomy}, {limits}, with_ids => false)", MANY)
        one, two = bench.in_turn(*(
            partial(bench.mine, ranking(table, taxonomy, "auto"), threads,
                    "count(*), count(variance), sum(occurrences)") for threads in (1, 2)))
        bench.check_same_rows(f"ranking on {table}", one, two)
        if one.stopped:
            print_row(table, "", "", one.time(), "", two.time(), "")
            continue
        print_row(table, one.patterns(), f"{one.rows[0][1]:,}", one.time(),
                  f"{figure(one.counters['search_seconds'])} s", two.time(), one.megabytes())
