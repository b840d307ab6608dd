"""Graphs and taxonomies as plain values, and the forms in which they are passed on."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace

Edge = tuple[int, int, str]
Taxonomy = list[tuple[str, str]]  # child, parent


def quoted(label: str) -> str:
    return '"' + label.replace('"', '""') + '"'


@dataclass
class Graph:
    labels: list[str] = field(default_factory=list)
    edges: list[Edge] = field(default_factory=list)
    directed: bool = False
    active: bool | None = None

    def text(self) -> str:
        """The text form of the type graph."""
        tip = ">" if self.directed else ""
        vertices = [f"({v}:{quoted(label)})" for v, label in enumerate(self.labels)]
        edges = [f"({a})-[:{quoted(label)}]-{tip}({b})" for a, b, label in self.edges]
        return ",".join(vertices + edges)

    def gspan(self, number: int) -> str:
        vertices = [f"v {v} {label}\n" for v, label in enumerate(self.labels)]
        edges = [f"e {a} {b} {label}\n" for a, b, label in self.edges]
        return "".join([f"t # {number}\n", *vertices, *edges])


def parse_gspan(lines: Iterable[str]) -> Iterator[tuple[Graph, int]]:
    """Each graph, with the support that a line "# support" before it gives, or with 0."""
    graph, support, announced = None, 0, 0
    for line in lines:
        match line.split():
            case ["e", source, target, *label] if graph:
                graph.edges.append((int(source), int(target), "".join(label)))
            case ["v", _, name] if graph:
                graph.labels.append(name)
            case ["#", count]:
                announced = int(count)
            case ["t", *_]:
                if graph and graph.labels:
                    yield graph, support
                graph, support = Graph(), announced
    if graph and graph.labels:
        yield graph, support


def with_integer_labels(graphs: list[Graph]) -> list[Graph]:
    of_vertices: dict[str, str] = {}
    of_edges: dict[str, str] = {}

    def number(numbers: dict[str, str], label: str) -> str:
        return numbers.setdefault(label, str(len(numbers)))

    return [
        replace(
            graph,
            labels=[number(of_vertices, label) for label in graph.labels],
            edges=[(a, b, number(of_edges, label)) for a, b, label in graph.edges],
        )
        for graph in graphs
    ]
