"""More threads, more graphs and more machines, for each miner."""

import statistics
from dataclasses import replace
from functools import partial

from bench import datasets
from bench.calls import Call, typical_calls
from bench.harness import Bench, Ratio, Run, figure, print_head, print_row, ratio, workload


def measure(bench: Bench, call: Call, table: str = "", threads: int = 1) -> Run:
    """Its rows do not change if each graph is repeated."""
    amount = "score" if call.miner == "leap_best" else "frequency"
    return bench.mine(call.sql(table), threads, f"count(*), round(sum({amount}::numeric), 6)")


@workload
def threads(bench: Bench) -> None:
    """Two threads against one. Target: 1.7×."""
    print_head("Miner", "Patterns", "One thread", "Memory", "Two threads", "Memory", "Speed-up")
    for call in bench.cases(typical_calls(bench)):
        one, two = bench.in_turn(partial(measure, bench, call),
                                 partial(measure, bench, call, threads=2))
        print_row(call.miner, one.patterns(), one.time(), one.megabytes(), two.time(),
                  two.megabytes(), ratio(one, two))
        bench.check_same_rows(f"{call.miner} on one and two threads", one, two)


@workload
def growth(bench: Bench) -> None:
    """Each graph ten times, at the same fraction, one thread. Target: at most 11× the time and the
    memory."""
    print_head("Miner", "Patterns", "Time", "Memory", "Ten times the graphs", "Memory",
               "Time grows", "Memory grows")
    for call in bench.cases(typical_calls(bench)):
        # The G-test, and with it the search, changes with the number of graphs.
        call = replace(call, arguments=call.arguments.replace("g_test", "information_gain"))
        table = bench.db.graphs("tenfold", datasets.dataset(call.data) * 10)
        once, tenfold = bench.in_turn(partial(measure, bench, call),
                                      partial(measure, bench, call, table))
        memory = Ratio(tenfold.memory / once.memory if once.memory and tenfold.memory else None)
        print_row(call.miner, once.patterns(), once.time(), once.megabytes(), tenfold.time(),
                  tenfold.megabytes(), ratio(tenfold, once), memory)
        bench.check_same_rows(f"{call.miner} on ten times the graphs", once, tenfold)


def print_parts(bench: Bench, call: Call, whole: Run, count: int) -> None:
    runs = []
    for part in range(1, count + 1):
        runs.append(bench.mine(call.sql("", f"part => {part}", f"parts => {count}")))
        if runs[-1].stopped:
            print_row(call.miner, whole.time(), count, "", runs[-1].time(), "", "")
            return
    slowest = max(runs, key=lambda run: run.seconds)
    mean = statistics.mean(run.seconds for run in runs)
    print_row(call.miner, whole.time(), count, f"{figure(mean)} s", slowest.time(),
              Ratio(slowest.seconds / mean),
              Ratio(whole.seconds / slowest.seconds, ">" if whole.stopped else ""))
    totals = tuple(sum(value or 0 for value in column)
                   for column in zip(*(run.rows[0] for run in runs)))
    bench.check_same_rows(f"{call.miner} in {count} parts", whole, Run(0, rows=[totals]))


@workload
def parts(bench: Bench) -> None:
    """How evenly a search splits, one thread. Each part is run once. The speed-up is that of as
    many machines as parts."""
    print_head("Miner", "Whole", "Parts", "Mean", "Slowest", "Slowest / mean", "Speed-up")
    for call in bench.cases([call for call in typical_calls(bench) if call.miner != "leap_best"]):
        [whole] = bench.in_turn(partial(bench.mine, call.sql()))
        for count in bench.cases([16, 64]):
            print_parts(bench, call, whole, count)
