"""Checks the calls in $GGPM_SHARED/answers.tsv through SQL. Run it with test/answers."""

import csv
import math
import re
import sys
import time
from collections.abc import Iterator

import psycopg2

from bench import datasets
from bench.calls import METHODS
from bench.database import Database


def variants(call: str) -> list[str]:
    if call.startswith("mine_generalized"):
        return [f"{call[:-1]}, method => '{method}')" for method in METHODS]
    return [call]


def cases(filters: list[str]) -> Iterator[tuple[str, str, int, str]]:
    with open(datasets.SHARED / "answers.tsv", encoding="utf-8") as file:
        rows = list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))
    for row in rows:
        for call in variants(row["call"]):
            for threads in (1, 2):
                if all(re.search(wanted, f"{call} threads={threads}") for wanted in filters):
                    yield row["data"], call, threads, row["answer"]


def mistake(database: Database, call: str, answer: str) -> str | None:
    """What the call gave, if that is not the answer."""
    try:
        if call.startswith("leap_best"):
            found = [row[0] for row in database.query(f"SELECT score FROM {call} ORDER BY rank")]
            scores = [float(score) for score in answer.split()]
            right = len(found) == len(scores) and all(
                math.isclose(a, b, rel_tol=1e-8) for a, b in zip(found, scores))
        else:
            found = list(database.query(f"SELECT count(*), sum(support) FROM {call}")[0])
            right = found == [int(number) for number in answer.split()]
    except psycopg2.DatabaseError as error:
        return str(error).splitlines()[0]
    return None if right else " ".join(map(str, found))


def main(filters: list[str]) -> int:
    database = Database()
    for name in datasets.TAXONOMIES:
        database.taxonomy(name)
    total = failed = 0
    for table, call, threads, answer in cases(filters):
        database.graphs(table)
        database.query(f"SET ggpm.threads = {threads}")
        start = time.perf_counter()
        wrong = mistake(database, call, answer)
        shown = re.sub(r"\(SELECT taxonomy_agg\(child, parent\) FROM (\w+)\)", r"\1", call)
        print(f"{'not ok' if wrong else 'ok'} - {time.perf_counter() - start:.2f} s - "
              f"{shown} threads={threads}", flush=True)
        if wrong:
            print(f"    expected {answer}, got {wrong}", flush=True)
        total += 1
        failed += wrong is not None
    print(f"answers: {total - failed} of {total} right")
    return 1 if failed or not total else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
