"""Seeded generators of graphs and taxonomies.

As a program, prints a psql script that creates the tables `processes` (id, g, active),
`process_dimensions` (child, parent) and `planted` (pattern):

    PYTHONPATH=test python3 -m bench.generators [GRAPHS [SEED]]
"""

import csv
import sys
from collections import defaultdict
from collections.abc import Callable, Iterable
from random import Random

from bench.graphs import Graph, Taxonomy

Labeller = Callable[[Random], str]


def random_graph(random: Random, vertices: int, edges: int, vertex_label: Labeller,
                 edge_label: Labeller) -> Graph:
    """A connected simple graph: a random tree, and more edges as far as there is room."""
    pairs = {(random.randrange(v), v) for v in range(1, vertices)}
    while len(pairs) < min(edges, vertices * (vertices - 1) // 2):
        a, b = sorted(random.sample(range(vertices), 2))
        pairs.add((a, b))
    return Graph([vertex_label(random) for _ in range(vertices)],
                 [(a, b, edge_label(random)) for a, b in sorted(pairs)])


def skewed(count: int) -> Labeller:
    """Labels from 0 to count - 1, by Zipf's law."""
    weights = [1 / rank for rank in range(1, count + 1)]
    return lambda random: str(random.choices(range(count), weights)[0])


def large_graphs(count: int, vertices: int, seed: int = 1) -> list[Graph]:
    """Sparse graphs of one size, with 12 vertex labels and 3 edge labels."""
    random = Random(seed)
    return [random_graph(random, vertices, vertices * 6 // 5, skewed(12), skewed(3))
            for _ in range(count)]


# The series of Cakmak and Ozsoyoglu, "Taxonomy-superimposed graph mining", section 4.


def random_taxonomy(concepts: int, depth: int, seed: int = 1) -> Taxonomy:
    """One root and `depth` levels in all, which grow linearly. Below the second level a concept
    has two parents in the level above, so that there are about twice as many links as concepts."""
    random = Random(seed)
    sizes = [1] * depth
    for level in random.choices(range(depth), range(depth), k=concepts - depth):
        sizes[level] += 1
    levels = [[f"c{level}_{i}" for i in range(size)] for level, size in enumerate(sizes)]
    return [(child, parent)
            for above, level in zip(levels, levels[1:])
            for child in level
            for parent in random.sample(above, min(2, len(above)))]


def levels_of(taxonomy: Taxonomy) -> list[list[str]]:
    """The labels by their longest way from a root."""
    parents = defaultdict(list)
    for child, parent in taxonomy:
        parents[child].append(parent)
    depths: dict[str, int] = {}

    def depth(label: str) -> int:
        if label not in depths:
            depths[label] = max((depth(parent) + 1 for parent in parents[label]), default=0)
        return depths[label]

    levels = defaultdict(list)
    for label in sorted({label for link in taxonomy for label in link}):
        levels[depth(label)].append(label)
    return [levels[level] for level in sorted(levels)]


def taxogram_graphs(count: int, max_edges: int, levels: list[list[str]],
                    seed: int = 1) -> list[Graph]:
    """Graphs of up to max_edges edges, with 10 edge labels and about the mean sizes of the paper's
    table 1. A vertex label comes from each of the levels with equal probability."""
    random = Random(seed)
    sizes = [random.randint(2, max_edges) for _ in range(count)]
    return [random_graph(random, min(edges + 1, round(2.8 + 0.6 * edges)), edges,
                         lambda r: r.choice(r.choice(levels)), lambda r: str(r.randrange(10)))
            for edges in sizes]


def taxogram_series(name: str, ontology: Callable[[], Taxonomy]) -> tuple[list[Graph], Taxonomy]:
    """D1000 varies the graphs, NC20 their edges, TD5 the taxonomy's depth and TS25 its concepts.
    D and NC draw their labels evenly from the ontology."""
    series = name.rstrip("0123456789")
    size = int(name[len(series):])
    if series in ("D", "NC"):
        taxonomy = ontology()
        labels = [[label for level in levels_of(taxonomy) for label in level]]
        count, max_edges = (size, 20) if series == "D" else (4000, size)
        return taxogram_graphs(count, max_edges, labels), taxonomy
    taxonomy = random_taxonomy(*{"TD": (1000, size), "TS": (size, 5)}[series])
    return taxogram_graphs(4000, 40, levels_of(taxonomy)), taxonomy


# Business processes as in Petermann et al., "Mining and ranking of generalized multi-dimensional
# frequent subgraphs", section IV. Every graph is the same sale of two products, 19 vertices and
# 22 edges; only the master data differs. A label is its path in its dimension: Vendor.1.2.

PROCESS_VERTICES = {
    "quotation": "Quotation", "order": "SalesOrder", "invoice": "SalesInvoice",
    "customer": "Customer", "seller": "Employee", "clerk": "Employee", "buyer": "Employee",
    **{f"{role}{line}": label for line in (1, 2) for role, label in [
        ("purchase", "PurchaseOrder"), ("delivery", "DeliveryNote"), ("bill", "PurchaseInvoice"),
        ("product", "Product"), ("vendor", "Vendor"), ("carrier", "Carrier")]},
}
PROCESS_EDGES = [
    ("quotation", "sentBy", "seller"), ("quotation", "sentTo", "customer"),
    ("order", "basedOn", "quotation"), ("order", "receivedFrom", "customer"),
    ("order", "processedBy", "clerk"), ("invoice", "createdFor", "order"),
    *[edge for line in (1, 2) for edge in [
        ("order", "sells", f"product{line}"),
        (f"purchase{line}", "serves", "order"),
        (f"purchase{line}", "buys", f"product{line}"),
        (f"purchase{line}", "placedAt", f"vendor{line}"),
        (f"purchase{line}", "processedBy", "buyer"),
        (f"delivery{line}", "contains", f"purchase{line}"),
        (f"delivery{line}", "operatedBy", f"carrier{line}"),
        (f"bill{line}", "createdFor", f"purchase{line}")]],
]

# The number of children of a label, level by level. These give about a million patterns of up to
# 8 edges at a support of 0.1, as in the paper.
DIMENSIONS = dict.fromkeys(["Customer", "Employee", "Product", "Vendor", "Carrier"], (8, 3, 2))

# Master data that meets in PLANTED_SHARE of the graphs, and the vertices that connect it.
PLANTED_SHARE = 0.15
PLANTED = [
    ({"seller": "Employee.1.1.1", "customer": "Customer.2.1.2"}, ["quotation"]),
    ({"vendor1": "Vendor.1.2.1", "carrier1": "Carrier.2.2.2"}, ["purchase1", "delivery1"]),
    ({"buyer": "Employee.2.2.1", "product2": "Product.1.1.2"}, ["purchase2"]),
]


def process_graph(labels: dict[str, str]) -> Graph:
    """The part of the process among these roles."""
    roles = list(labels)
    edges = [(roles.index(a), roles.index(b), label)
             for a, label, b in PROCESS_EDGES if a in labels and b in labels]
    return Graph(list(labels.values()), edges, directed=True)


def process_dimensions() -> Taxonomy:
    taxonomy = []
    for root, widths in DIMENSIONS.items():
        level = [root]
        for width in widths:
            links = [(f"{parent}.{i + 1}", parent) for parent in level for i in range(width)]
            taxonomy += links
            level = [child for child, _ in links]
    return taxonomy


def business_processes(count: int = 1335, seed: int = 1) -> list[Graph]:
    """Master data is drawn evenly and independently, but for the planted correlations. A graph is
    active if it was given one."""
    random = Random(seed)
    graphs = []
    for _ in range(count):
        labels = {
            role: kind + "".join(f".{random.randint(1, n)}" for n in DIMENSIONS.get(kind, ()))
            for role, kind in PROCESS_VERTICES.items()}
        planted = [meeting for meeting, _ in PLANTED if random.random() < PLANTED_SHARE]
        for meeting in planted:
            labels.update(meeting)
        graphs.append(process_graph(labels))
        graphs[-1].active = bool(planted)
    return graphs


def planted_patterns() -> list[Graph]:
    """The smallest pattern that shows each planted correlation."""
    return [process_graph(meeting | {role: PROCESS_VERTICES[role] for role in between})
            for meeting, between in PLANTED]


def print_table(table: str, columns: str, rows: Iterable[Iterable[object]]) -> None:
    print(f"CREATE TABLE {table} ({columns});\nCOPY {table} FROM STDIN (FORMAT csv);")
    csv.writer(sys.stdout, lineterminator="\n").writerows(rows)
    print("\\.")


if __name__ == "__main__":
    processes = business_processes(*map(int, sys.argv[1:]))
    print_table("processes", "id bigint, g graph, active boolean",
                ((i, graph.text(), graph.active) for i, graph in enumerate(processes, 1)))
    print_table("process_dimensions", "child text, parent text", process_dimensions())
    print_table("planted", "pattern graph", ([graph.text()] for graph in planted_patterns()))
