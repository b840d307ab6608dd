"""What several groups of workloads use: a typical call of each miner, and generated tables."""

from dataclasses import dataclass
from pathlib import Path

from bench import generators
from bench.datasets import Skipped
from bench.graphs import Taxonomy
from bench.harness import Bench

METHODS = ["auto", "top_down", "bottom_up", "path_substitution", "jcan"]
GENE_ONTOLOGY = Path("/usr/share/EMBOSS/data/OBO/go.obo")


@dataclass
class Call:
    miner: str
    data: str
    arguments: str

    def sql(self, table: str = "", *more: str) -> str:
        """The call on its own data, or on another table, with any more arguments."""
        arguments = ", ".join([f"'{table or self.data}'", self.arguments, *more])
        return f"{self.miner}({arguments})"


def typical_calls(bench: Bench) -> list[Call]:
    """One call of each miner, with its tables loaded. Thresholds are fractions. Each takes a
    second or two, so that reading the input, which one thread does, is not what is measured."""
    elements = f"taxonomy => {bench.db.taxonomy('elements')}, with_ids => false"
    calls = [
        Call("mine_frequent", "aid83", "min_support => 0.04, with_ids => false"),
        Call("mine_generalized", "aid83", f"{elements}, min_support => 0.2, max_edges => 7"),
        Call("mine_taxogram", "aid83", f"{elements}, min_support => 0.2, max_edges => 7"),
        Call("mine_topological", "aid83",
             "max_inner => 2, min_support => 0.5, max_edges => 6, with_ids => false"),
        Call("leap_best", "aid83", "objective => 'g_test'"),
    ]
    for data in {call.data for call in calls}:
        bench.db.graphs(data)
    return calls


def molecular_functions(bench: Bench) -> Taxonomy:
    """The part of the Gene Ontology that Taxogram's paper uses."""
    if not GENE_ONTOLOGY.exists():
        raise Skipped(f"no {GENE_ONTOLOGY}")
    links = bench.db.query(
        "SELECT * FROM taxonomy_edges(taxonomy_from_obo(%s, namespace => 'molecular_function'))",
        GENE_ONTOLOGY.read_bytes())
    return sorted((child, parent) for child, parent in links if parent)


def load_series(bench: Bench, name: str) -> tuple[str, str]:
    """A table of one of Taxogram's series, such as TD5, and the expression of its taxonomy."""
    graphs, taxonomy = generators.taxogram_series(name, lambda: molecular_functions(bench))
    return bench.db.graphs("series", graphs), bench.db.taxonomy("series_labels", taxonomy)


def load_processes(bench: Bench) -> tuple[str, str]:
    """As load_series, for the business processes."""
    return (bench.db.graphs("processes", generators.business_processes()),
            bench.db.taxonomy("process_dimensions", generators.process_dimensions()))
