"""Loading and using large taxonomies."""

from pathlib import Path

from bench.datasets import Skipped
from bench.harness import Bench, figure, print_head, print_row, workload

EMBOSS = Path("/usr/share/EMBOSS/data")
ROWS = 100_000


def measure(bench: Bench, name: str, expression: str) -> None:
    """The rows ask whether a label lies below its parent."""
    [load] = bench.in_turn(lambda: bench.sql(
        f"DROP TABLE IF EXISTS stored; CREATE TABLE stored AS SELECT ({expression}) AS t"))
    bench.db.query(f"""
        DROP TABLE IF EXISTS links;
        CREATE TABLE links AS SELECT e.* FROM stored, taxonomy_edges(t) e;
        DROP TABLE IF EXISTS asked;
        CREATE TABLE asked AS SELECT links.* FROM generate_series(1, 3), links
        WHERE parent IS NOT NULL LIMIT {ROWS}""")
    one, many = bench.in_turn(
        lambda: bench.sql("SELECT taxonomy_is_a(t, '', '') FROM stored"),
        lambda: bench.sql("SELECT bool_and(taxonomy_is_a(t, child, parent)) FROM stored, asked"))
    bench.check(many.rows == [(True,)], f"{name}: a label is not below its parent")
    labels = bench.db.value("SELECT count(DISTINCT child) FROM links")
    size = bench.db.value("SELECT pg_column_size(t) FROM stored")
    print_row(name, f"{labels:,}", load.time(), f"{figure(size / 2**20)} MB",
              f"{figure(one.seconds * 1e3)} ms",
              f"{figure((many.seconds - one.seconds) / ROWS * 1e6)} µs")


@workload
def large_taxonomies(bench: Bench) -> None:
    """The time to build and store a taxonomy, and that of taxonomy_is_a on a query's first row,
    which decodes it, and on each later one."""
    if not EMBOSS.exists():
        raise Skipped("the package emboss-data is not installed")
    with (EMBOSS / "TAXONOMY/nodes.dmp").open() as lines:
        bench.db.create("ncbi", "id integer, parent integer",
                        (line.split("\t|\t")[:2] for line in lines))
    print_head("Taxonomy", "Labels", "Load", "Stored", "First row", "Later rows")
    for name, expression in bench.cases([
        *[(name, f"taxonomy_from_obo(pg_read_binary_file('{EMBOSS}/OBO/{name}'))")
          for name in ("go.obo", "chebi.obo")],
        ("NCBI", "SELECT taxonomy_agg(id, NULLIF(parent, id)) FROM ncbi"),
        ("One chain", "SELECT taxonomy_agg(i, i - 1) FROM generate_series(1, 999999) i"),
    ]):
        measure(bench, name, expression)
