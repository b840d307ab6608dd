"""Times SQL calls and programs in turn, and prints Markdown tables.

A workload is a function of a Bench, marked @workload, in any module of bench.workloads. The first
paragraph of its docstring is printed over its tables. It raises Skipped if it lacks something.
"""

import itertools
import os
import shutil
import statistics
import subprocess
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, TypeVar

import psycopg2.errors

from bench.database import Database, Row
from bench.datasets import Skipped
from bench.graphs import Graph, parse_gspan

T = TypeVar("T")
TIMED_OUT = 124  # the exit status of timeout(1)


@dataclass
class Run:
    """One measurement. If it was stopped, `seconds` is a lower bound and there are no rows."""

    seconds: float
    stopped: str | None = None  # why
    memory: int | None = None  # peak bytes: a program's resident set, or a miner's working memory
    rows: list[Row] = field(default_factory=list)
    counters: dict[str, Any] = field(default_factory=dict)  # of ggpm_last_run()
    samples: list[float] = field(default_factory=list)  # after Bench.in_turn: each round's seconds

    def time(self) -> str:
        shown = f"{figure(self.seconds)} s"
        return f"> {shown} ({self.stopped})" if self.stopped else shown

    def megabytes(self) -> str:
        return "" if self.memory is None else f"{figure(self.memory / 2**20)} MB"

    def patterns(self) -> str:
        """The number of rows of a call that Bench.mine ran."""
        return f"{self.rows[0][0]:,}" if self.rows else ""


Contestant = Callable[[], Run]


@dataclass
class Ratio:
    """How many times as long one run took as another. `bound` is > or < if one was stopped."""

    value: float | None
    bound: str = ""

    def __str__(self) -> str:
        return "" if self.value is None else f"{self.bound} {figure(self.value)}×".strip()


def figure(value: float) -> str:
    return f"{value:,.0f}" if abs(value) >= 99.95 else f"{value:#.3g}"


def ratio(baseline: Run, ours: Run) -> Ratio:
    """The median over the rounds of the baseline's time over ours."""
    if baseline.stopped and ours.stopped:
        return Ratio(None)
    value = statistics.median(a / b for a, b in zip(baseline.samples, ours.samples))
    return Ratio(value, ">" if baseline.stopped else "<" if ours.stopped else "")


def geometric_mean(ratios: Iterable[Ratio]) -> Ratio:
    known = [each for each in ratios if each.value is not None]
    bounds = {each.bound for each in known} - {""}
    if not known or len(bounds) > 1:
        return Ratio(None)
    return Ratio(statistics.geometric_mean(each.value or 1 for each in known), "".join(bounds))


def print_row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def print_head(*columns: str) -> None:
    print()
    print_row(*columns)
    print_row(*["---"] * len(columns))


def program_in(variable: str, default: str = "") -> str:
    """The program that an environment variable names."""
    path = shutil.which(os.environ.get(variable, default))
    if not path:
        raise Skipped(f"{variable} names no program")
    return path


class Bench:
    def __init__(self, scratch: Path) -> None:
        self.db = Database()
        self.scratch = scratch
        self.repeats = int(os.environ.get("GGPM_BENCH_REPEATS", 3))
        self.limit = float(os.environ.get("GGPM_BENCH_LIMIT", 120))
        self.quick = bool(os.environ.get("GGPM_BENCH_QUICK"))
        self.failures: list[str] = []

    def cases(self, cases: Iterable[T]) -> Iterable[T]:
        """The rows of a table to measure: in a quick run, only the first."""
        return itertools.islice(cases, 1 if self.quick else None)

    def check(self, holds: bool, what: str) -> None:
        """A check that fails is reported at the end, and fails the benchmark."""
        if not holds:
            self.failures.append(what)

    def sql(self, query: str, threads: int = 1) -> Run:
        """Times any query, within the time limit."""
        self.db.query(f"SET ggpm.threads = {threads}")
        self.db.query(f"SET statement_timeout = {round(self.limit * 1000)}")
        start = time.perf_counter()
        try:
            rows = self.db.query(query)
            return Run(time.perf_counter() - start, rows=rows)
        except psycopg2.errors.QueryCanceled:
            return Run(time.perf_counter() - start, stopped="time limit")
        except psycopg2.errors.OutOfMemory:
            return Run(time.perf_counter() - start, stopped="memory limit")
        finally:
            self.db.query("RESET statement_timeout")

    def mine(self, call: str, threads: int = 1, select: str = "count(*), sum(support)") -> Run:
        """Times a miner, which builds all its rows, and adds its counters and memory."""
        run = self.sql(f"SELECT {select} FROM {call}", threads)
        if not run.stopped:
            run.counters = self.db.value("SELECT ggpm_last_run()")
            run.memory = run.counters["peak_memory"]
        return run

    def program(self, *command: object) -> Run:
        """Times a program, within the time limit."""
        usage = self.scratch / "usage"
        limited = ["timeout", "--foreground", str(self.limit), *map(str, command)]
        start = time.perf_counter()
        done = subprocess.run(["/usr/bin/time", "-q", "-f", "%M", "-o", str(usage), *limited],
                              stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True)
        seconds = time.perf_counter() - start
        if done.returncode not in (0, TIMED_OUT):
            raise RuntimeError(f"{command[0]} ended with {done.returncode}: {done.stderr[-500:]}")
        return Run(seconds, "time limit" if done.returncode else None,
                   1024 * int(usage.read_text()))

    def in_turn(self, *contestants: Contestant) -> list[Run]:
        """Runs each once a round, and gives their median times. One that was stopped sits out."""
        rounds = [[contestant() for contestant in contestants]]
        while len(rounds) < self.repeats:
            rounds.append([last if last.stopped else contestant()
                           for contestant, last in zip(contestants, rounds[-1])])
        samples = [[run.seconds for run in runs] for runs in zip(*rounds)]
        return [replace(last, seconds=statistics.median(seconds), samples=seconds)
                for last, seconds in zip(rounds[-1], samples)]

    def check_same_rows(self, what: str, *runs: Run) -> None:
        finished = [run.rows for run in runs if not run.stopped]
        self.check(all(rows == finished[0] for rows in finished), f"{what}: {finished} differ")

    def write_gspan(self, graphs: Iterable[Graph]) -> Path:
        path = self.scratch / "input.gspan"
        path.write_text("".join(graph.gspan(number) for number, graph in enumerate(graphs)))
        return path

    def check_same_patterns(self, call: str, output: Path,
                            translate: Callable[[Graph], Graph] = lambda graph: graph) -> None:
        """Compares a call's patterns and supports with a file in Gaston's output format."""
        with output.open() as lines:
            self.db.create("theirs", "pattern graph, support bigint",
                           ((translate(graph).text(), support)
                            for graph, support in parse_gspan(lines)))
        differences = self.db.value(f"""
            SELECT count(*) FROM (
                SELECT FROM (SELECT pattern, support, true AS ours FROM {call}
                             UNION ALL SELECT *, false FROM theirs) AS found
                GROUP BY pattern, support
                HAVING count(*) FILTER (WHERE ours) <> 1 OR bool_and(ours)) AS different""")
        self.check(not differences, f"{call}: {differences} patterns differ from the baseline's")


Workload = Callable[[Bench], None]
WORKLOADS: list[Workload] = []


def workload(function: Workload) -> Workload:
    WORKLOADS.append(function)
    return function
