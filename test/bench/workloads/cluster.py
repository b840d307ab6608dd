"""Replicas and shards: two more servers on loopback, with the benchmark's own as coordinator."""

import os
import re
import socket
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import partial

from bench import datasets
from bench.calls import Call
from bench.database import Database
from bench.datasets import Skipped
from bench.harness import Bench, print_head, print_row, ratio, workload

ROWS = "count(*), sum(support)"


@contextmanager
def server() -> Iterator[str]:
    """The connection string of a single-threaded server that lives as long as the context."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    scratch = tempfile.mkdtemp(dir=os.environ["GGPM_SCRATCH"])
    os.chmod(scratch, 0o755)
    options = f"-c listen_addresses=127.0.0.1 -p {port} -c ggpm.threads=1"
    with subprocess.Popen(["test/with-cluster", "--installed", "sh", "-c", "echo up; cat"],
                          env={**os.environ, "GGPM_SCRATCH": scratch,
                               "GGPM_SERVER_OPTIONS": options},
                          stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        if not process.stdout or not process.stdout.readline():
            raise RuntimeError("a server did not start")
        yield f"host=127.0.0.1 port={port} dbname=postgres user=postgres"


def create_cluster(bench: Bench, addresses: list[str]) -> None:
    if not bench.db.query("SELECT 1 FROM pg_available_extensions WHERE name = 'plproxy'"):
        raise Skipped("no PL/Proxy")
    partitions = ", ".join(f"p{number} %s" for number in range(len(addresses)))
    bench.db.query(f"""CREATE EXTENSION IF NOT EXISTS ggpm_cluster CASCADE;
                       DROP SERVER IF EXISTS bench CASCADE;
                       CREATE SERVER bench FOREIGN DATA WRAPPER plproxy OPTIONS ({partitions});
                       CREATE USER MAPPING FOR PUBLIC SERVER bench""", *addresses)


def spread(function: str, call: Call, table: str) -> str:
    """The same call on the cluster."""
    members = re.sub(r"(\w+) =>", r"'\1',", call.arguments)
    return (f"SELECT {ROWS} FROM {function}('bench', '{call.miner}', $${table}$$, "
            f"jsonb_build_object({members}))")


@workload
def servers(bench: Bench) -> None:
    """Two single-threaded servers against one. Shards get the graphs in turn. Target: 1.6× for
    replicas."""
    elements = f"taxonomy => {bench.db.taxonomy('elements')}, min_support => 0.2, max_edges => 5"
    calls = [Call(miner, bench.db.graphs("aid83"), f"{arguments}, with_ids => false")
             for miner, arguments in [
                 ("mine_frequent", "min_support => 0.04"),
                 ("mine_frequent", "min_support => 0.02, keep => 'maximal'"),
                 ("mine_topological", "max_inner => 2, min_support => 0.5, max_edges => 8"),
                 ("mine_taxogram", elements),
                 ("mine_generalized", elements)]]
    with ExitStack() as stack:
        addresses = [stack.enter_context(server()) for _ in range(2)]
        create_cluster(bench, addresses)
        for shard, db in enumerate(map(Database, addresses)):
            for data in {call.data for call in calls}:
                db.query(f"CREATE TABLE {data}_shard AS "
                         f"SELECT * FROM {db.graphs(data)} WHERE id % 2 = {shard}")
        print_head("Miner", "Arguments", "Patterns", "One server", "Two replicas", "Speed-up",
                   "Two shards", "Speed-up")
        for call in bench.cases(calls):
            one, replicas, shards = bench.in_turn(
                partial(bench.mine, call.sql()),
                partial(bench.sql, spread("mine_replicated", call, call.data)),
                partial(bench.sql, spread("mine_sharded", call, f"{call.data}_shard")))
            shown = re.findall(r"\b(?!taxonomy|with_ids)\w+ => [^,]+", call.arguments)
            print_row(call.miner, ", ".join(shown), one.patterns(), one.time(), replicas.time(),
                      ratio(one, replicas), shards.time(), ratio(one, shards))
            bench.check_same_rows(f"{call.miner} on two servers", one, replicas, shards)


@workload
def candidates(bench: Bench) -> None:
    """What sharding adds to mine_frequent. Each shard is a connection to one server."""
    cases = [("aid83", 4, "in turn", 0.1), ("aid83", 16, "in turn", 0.1),
             ("aid83", 32, "in turn", 0.1), ("aid83", 4, "in turn", 0.05),
             ("aid83", 16, "in turn", 0.05), ("aid83", 32, "in turn", 0.05),
             ("aid83", 4, "by range", 0.1), ("aid83", 16, "by range", 0.1)]
    print_head("Graphs", "Shards", "Dealt", "Support", "Patterns", "Candidates", "Counts asked for")
    with server() as address:
        db = Database(address)
        for data, count, dealt, support in bench.cases(cases):
            graphs = len(datasets.dataset(data))
            shard = f"id % {count}" if dealt == "in turn" else f"(id - 1) * {count} / {graphs}"
            create_cluster(bench, [f"{address} application_name={n}" for n in range(count)])
            bench.db.query("SET client_min_messages = debug1")
            run = bench.sql(spread(
                "mine_sharded",
                Call("mine_frequent", data,
                     f"min_support => {support}, max_edges => 12, with_ids => false"),
                f"SELECT id, g FROM {db.graphs(data)} "
                f"WHERE {shard} = current_setting('application_name')::int"))
            bench.db.query("RESET client_min_messages")
            counts = re.findall(r"(\d+) candidates, (\d+) counts",
                                "".join(bench.db.cursor.connection.notices))
            print_row(f"{graphs:,}", count, dealt, support, run.patterns(),
                      *([run.time(), ""] if run.stopped else [f"{int(n):,}" for n in counts[-1]]))
