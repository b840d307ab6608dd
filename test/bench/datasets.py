"""The public data sets in the folder $GGPM_SHARED, read without the help of the extension."""

import csv
import gzip
import os
from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from pathlib import Path

from bench.graphs import Graph, Taxonomy, parse_gspan

SHARED = Path(os.environ.get("GGPM_SHARED", "../shared"))
SCREENS = [f"aid{assay}" for assay in (1, 33, 41, 47, 81, 83, 109, 123, 145)]
TAXONOMIES = ["elements", "element_roles", "bonds"]
BONDS = {1: "single", 2: "double", 3: "triple", 4: "aromatic"}


class Skipped(Exception):
    """Something that a workload needs is not on this machine."""


def content(name: str) -> str:
    path = SHARED / "data" / name
    if not path.exists():
        raise Skipped(f"no {path}; set GGPM_SHARED")
    return (gzip.decompress(path.read_bytes()) if name.endswith(".gz")
            else path.read_bytes()).decode()


def parse_molecule(record: str) -> Graph:
    lines = record.splitlines()
    first_bond = 4 + int(lines[3][:3])
    return Graph(
        labels=[line[31:34].strip() for line in lines[4:first_bond]],
        edges=[
            (int(line[:3]) - 1, int(line[3:6]) - 1, BONDS[int(line[6:9])])
            for line in lines[first_bond:first_bond + int(lines[3][3:6])]
        ],
        active=float(lines[lines.index("> <value>") + 1]) > 0,
    )


def parse_nel(text: str) -> Iterator[Graph]:
    graph = Graph()
    for line in text.splitlines():
        match line.split(maxsplit=1):
            case ["n", rest]:
                graph.labels.append(rest.partition(" ")[2])
            case ["e", rest]:
                source, target, label = rest.split(maxsplit=2)
                graph.edges.append((int(source) - 1, int(target) - 1, label))
            case ["x", value]:
                yield replace(graph, active=float(value) > 0)
                graph = Graph()


def first_of_each_class(graphs: list[Graph], actives: int, inactives: int) -> Iterator[Graph]:
    wanted = {True: actives, False: inactives}
    for graph in graphs:
        wanted[bool(graph.active)] -= 1
        if wanted[bool(graph.active)] >= 0:
            yield graph


@cache
def dataset(name: str) -> list[Graph]:
    """A file's graphs. aid83_500_2000 is the first 500 actives and 2000 inactives of aid83, and
    the suffix _directed points each edge from its first vertex to its second."""
    match name.split("_"):
        case [*base, "directed"]:
            return [replace(graph, directed=True) for graph in dataset("_".join(base))]
        case [screen, actives, inactives] if screen in SCREENS:
            return list(first_of_each_class(dataset(screen), int(actives), int(inactives)))
        case [screen] if screen in SCREENS:
            records = content(f"nci/{screen}.sdf.gz").split("$$$$\n")
            return [parse_molecule(record) for record in records if record.strip()]
        case ["dblp"]:
            return list(parse_nel(content("dblp.nel.gz")))
    return [graph for graph, _ in parse_gspan(content(f"{name}.gspan").splitlines())]


def taxonomy(name: str) -> Taxonomy:
    return [(row["child"], row["parent"])
            for row in csv.DictReader(content(f"{name}.csv").splitlines())]
