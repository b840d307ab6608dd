"""A connection to the cluster that the PG* variables name, and tables of graphs in it."""

import csv
import tempfile
from collections.abc import Iterable, Sequence
from typing import Any

import psycopg2

from bench import datasets
from bench.graphs import Graph, Taxonomy

Row = tuple[Any, ...]
GRAPH_COLUMNS = "id bigint, g graph, active boolean"
TAXONOMY_COLUMNS = "child text, parent text"


def graph_rows(graphs: Iterable[Graph]) -> Iterable[Row]:
    return ((number, graph.text(), graph.active) for number, graph in enumerate(graphs, 1))


class Database:
    def __init__(self, address: str = "") -> None:
        connection = psycopg2.connect(address)
        connection.autocommit = True
        self.cursor = connection.cursor()
        self.loaded: set[str] = set()
        self.query("CREATE EXTENSION IF NOT EXISTS ggpm; SET ggpm.progress_interval = 0")

    def query(self, sql: str, *parameters: object) -> list[Row]:
        self.cursor.execute(sql, parameters or None)
        return list(self.cursor.fetchall()) if self.cursor.description else []

    def value(self, sql: str, *parameters: object) -> Any:
        return self.query(sql, *parameters)[0][0]

    def create(self, table: str, columns: str, rows: Iterable[Sequence[object]]) -> str:
        """Creates or replaces a table, and returns its name."""
        self.query(f"DROP TABLE IF EXISTS {table}; CREATE UNLOGGED TABLE {table} ({columns})")
        with tempfile.TemporaryFile("w+", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows(rows)
            file.seek(0)
            self.cursor.copy_expert(f"COPY {table} FROM STDIN (FORMAT csv)", file)
        self.query(f"VACUUM ANALYZE {table}")
        return table

    def graphs(self, table: str, graphs: Iterable[Graph] | None = None) -> str:
        """The table (id, g, active) of these graphs, or else of the data set of that name."""
        if graphs is not None:
            return self.create(table, GRAPH_COLUMNS, graph_rows(graphs))
        if table not in self.loaded:
            self.graphs(table, datasets.dataset(table))
            self.loaded.add(table)
        return table

    def taxonomy(self, table: str, links: Taxonomy | None = None) -> str:
        """As graphs(), for a table (child, parent). Returns an expression of type taxonomy."""
        self.create(table, TAXONOMY_COLUMNS, datasets.taxonomy(table) if links is None else links)
        return f"(SELECT taxonomy_agg(child, parent) FROM {table})"
