"""Runs the workloads or groups of workloads that are named, or all: make bench ONLY="gaston leap".

    GGPM_BENCH_REPEATS  rounds of each measurement (3)
    GGPM_BENCH_LIMIT    seconds after which a run is stopped (120)
    GGPM_BENCH_QUICK    if set, only the first row of each table is measured
    GGPM_SHARED         the folder whose data/ has the data sets (../shared)
    GGPM_GASTON         a program that takes MIN_COUNT INPUT OUTPUT
    GGPM_DMGM           a program that takes MIN_COUNT MAX_EDGES INPUT OUTPUT

The peers read gSpan's format, and write it with a line "# support" before each pattern.
"""

import importlib
import inspect
import pkgutil
import sys
import tempfile
from pathlib import Path

import psycopg2

from bench import workloads
from bench.datasets import Skipped
from bench.harness import WORKLOADS, Bench, Workload


def names_of(workload: Workload) -> set[str]:
    return {workload.__name__, workload.__module__.rpartition(".")[2]}


def run(bench: Bench, workload: Workload) -> None:
    summary = (inspect.getdoc(workload) or "").partition("\n\n")[0]
    print(f"\n## {workload.__name__}\n\n{summary}", flush=True)
    try:
        workload(bench)
    except Skipped as reason:
        print(f"\nskipped: {reason}")
    except (psycopg2.DatabaseError, RuntimeError) as error:
        bench.check(False, f"{workload.__name__}: {error}")


def main(only: set[str]) -> int:
    for module in pkgutil.iter_modules(workloads.__path__):
        importlib.import_module(f"{workloads.__name__}.{module.name}")
    known = {name for workload in WORKLOADS for name in names_of(workload)}
    if only - known:
        print(f"ONLY takes any of: {' '.join(sorted(known))}", file=sys.stderr)
        return 2
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(Path(scratch))
        print(f"Medians of {bench.repeats} rounds; a run is stopped after {bench.limit:g} s.")
        for workload in WORKLOADS:
            if not only or only & names_of(workload):
                run(bench, workload)
    for failure in bench.failures:
        print(f"\nFAILED: {failure}")
    return 1 if bench.failures else 0


if __name__ == "__main__":
    sys.exit(main({name for argument in sys.argv[1:] for name in argument.split(",")}))
