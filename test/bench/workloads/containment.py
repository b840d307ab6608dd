"""Indexed @>, against a scan and the RDKit cartridge."""

import re
import statistics

import psycopg2

from bench import datasets
from bench.graphs import Graph
from bench.harness import Bench, Run, figure, geometric_mean, print_head, print_row, ratio, workload

PATTERNS = 100
TOKEN = re.compile(r"\[#?(\d+|[A-Z][a-z]?)[^]]*]|(%\d\d|\d)|(->|<-|.)")
BONDS = {"/": "-", "\\": "-", "->": "dative", "<-": "dative"}


def parse_smarts(text: str) -> Graph:
    """Reads what mol_to_smarts writes: every atom in brackets, and every bond spelled out."""
    graph, branches, rings = Graph(), [], {}
    last, bond = 0, ""
    for atom, ring, sign in TOKEN.findall(text):
        if atom:
            graph.labels.append(atom)
            if bond:
                graph.edges.append((last, len(graph.labels) - 1, bond))
            last = len(graph.labels) - 1
        elif ring and ring not in rings:
            rings[ring] = last, bond
        elif ring:
            first, opening = rings.pop(ring)
            graph.edges.append((first, last, bond or opening))
        elif sign == "(":
            branches.append(last)
        elif sign == ")":
            last = branches.pop()
        bond = "" if sign in "()." else BONDS.get(sign, sign)
    return graph


def smarts(bench: Bench, pattern: str) -> str:
    """Every bond is written as a ring closure, which needs no spanning tree."""
    atoms = {key: f"[#{label}]" if label.isdigit() else f"[{label}]"
             for key, label in bench.db.query("SELECT * FROM graph_vertices(%s)", pattern)}
    edges = bench.db.query("SELECT source, label, target FROM graph_edges(%s)", pattern)
    for number, (source, label, target) in enumerate(edges, 10):
        atoms[source] += f"{label}%{number}"
        atoms[target] += f"{label}%{number}"
    return ".".join(atoms.values())


def has_cartridge(bench: Bench) -> bool:
    try:
        bench.db.query("CREATE EXTENSION IF NOT EXISTS rdkit")
    except psycopg2.Error as error:
        print(f"\nRDKit is skipped: CREATE EXTENSION failed: {error.diag.message_primary}")
        return False
    return True


def load_with_cartridge(bench: Bench) -> None:
    """The same molecules in both types, with the bonds that RDKit perceives."""
    records = [record for screen in bench.cases(datasets.SCREENS)
               for record in datasets.content(f"nci/{screen}.sdf.gz").split("$$$$\n")]
    bench.db.create("records", "ctab text", ([record] for record in records if record.strip()))
    bench.db.query("""
        CREATE UNLOGGED TABLE mols AS
        SELECT m FROM records, mol_from_ctab(ctab::cstring) AS m WHERE m IS NOT NULL;
        CREATE INDEX ON mols USING gist (m);
        ANALYZE mols""")
    written = bench.db.query("SELECT mol_to_smarts(m) FROM mols")
    bench.db.graphs("screens", (parse_smarts(text) for [text] in written))


def count(bench: Bench, source: str, indexed: bool = True) -> Run:
    bench.db.query(f"SET enable_seqscan = {not indexed}; SET enable_bitmapscan = {indexed}")
    return bench.sql(f"SELECT count(*) FROM {source}")


def measure(bench: Bench, pattern: str, cartridge: bool) -> list[Run]:
    ours = f"screens WHERE g @> '{pattern}'"
    contestants = [lambda: count(bench, ours), lambda: count(bench, ours, indexed=False)]
    if cartridge:
        theirs = f"mols WHERE m @> '{smarts(bench, pattern)}'::qmol"
        contestants.append(lambda: count(bench, theirs))
    runs = bench.in_turn(*contestants)
    bench.check_same_rows(pattern, *runs)
    return runs


def compare(bench: Bench, cartridge: bool) -> None:
    patterns = bench.db.query(f"""
        SELECT pattern FROM mine_frequent('screens', min_support => 0.05, with_ids => false)
        ORDER BY md5(pattern::text) LIMIT {PATTERNS}""")
    sides = list(zip(*(measure(bench, pattern, cartridge) for [pattern] in patterns)))
    print_head("Query", "Median rows", "Median time", "GIN's speed-up, geometric mean", "Least")
    for name, runs in zip(["ggpm with GIN", "ggpm without", "RDKit with GiST"], sides):
        ratios = [ratio(run, ours) for run, ours in zip(runs, sides[0])]
        print_row(name, figure(statistics.median(run.rows[0][0] for run in runs if run.rows)),
                  f"{figure(1000 * statistics.median(run.seconds for run in runs))} ms",
                  geometric_mean(ratios), min(ratios, key=lambda each: each.value or 0))


@workload
def containment(bench: Bench) -> None:
    """@> on the molecules of all nine screens, for 100 patterns mined at 5%, in one process. All
    sides hold the same atoms and bonds, and must count the same rows. Target: 3× RDKit a query."""
    cartridge = has_cartridge(bench)
    if cartridge:
        load_with_cartridge(bench)
    else:
        bench.db.graphs("screens", (graph for screen in bench.cases(datasets.SCREENS)
                                    for graph in datasets.dataset(screen)))
    build = bench.sql("CREATE INDEX screens_index ON screens USING gin (g)")
    size = bench.db.value("SELECT pg_relation_size('screens_index')")
    print_head("Molecules", "Building the GIN index", "Its size")
    print_row(f"{bench.db.value('SELECT count(*) FROM screens'):,}", build.time(),
              f"{figure(size / 2**20)} MB")
    bench.db.query("SET max_parallel_workers_per_gather = 0")
    try:
        compare(bench, cartridge)
    finally:
        bench.db.query(
            "RESET max_parallel_workers_per_gather; RESET enable_seqscan; RESET enable_bitmapscan")
