"""How long a call goes on after it is told to stop."""

import time
from pathlib import Path

import psycopg2.errors

from bench.harness import Bench, figure, print_head, print_row, workload

CALLS = Path(__file__).parents[2] / "tap/slow_calls.sql"
SIZE = 500_000
FIRST_TIMEOUT = 0.02
LAST_TIMEOUT = 3.0


def delay(bench: Bench, query: str, timeout: float) -> float | None:
    """Seconds from the timeout to the error, or None if the query ended before the timeout."""
    bench.db.query(f"BEGIN; SET LOCAL statement_timeout = {round(timeout * 1000)}")
    start = time.perf_counter()
    try:
        bench.db.query(f"DO $do$ BEGIN EXECUTE $query${query}$query$; END $do$")
    except (psycopg2.errors.QueryCanceled, psycopg2.errors.OutOfMemory):
        pass
    late = time.perf_counter() - start - timeout
    bench.db.query("ROLLBACK")
    return late if late >= 0 else None


@workload
def stopping(bench: Bench) -> None:
    """The time from statement_timeout to the error's arrival, on two threads, with inputs of
    500,000 items. Each call is stopped ever later, until it ends by itself or has run for 3 s."""
    bench.db.query(f"SET slow.size = {SIZE}; SET ggpm.threads = 2")
    bench.db.query("CREATE SCHEMA slow; SET search_path = slow, public")
    bench.db.query(CALLS.read_text())
    print_head("Call", "Stops", "Longest delay", "When stopped after")
    for name, query in bench.cases(bench.db.query("SELECT name, query FROM slow_calls")):
        delays = []
        timeout = FIRST_TIMEOUT
        while timeout < LAST_TIMEOUT and (late := delay(bench, query, timeout)) is not None:
            delays.append((late, timeout))
            timeout *= 2
        if delays:
            longest, when = max(delays)
            print_row(name, len(delays), f"{figure(longest * 1000)} ms", f"{when:g} s")
        else:
            print_row(name, 0, "ends first", "")
    bench.db.query("RESET search_path; DROP SCHEMA slow CASCADE")
