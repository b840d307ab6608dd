"""Gives what ggpm writes to the programs that it is meant for, and reads what NetworkX writes."""

import inspect
import json
import random
import subprocess
import unittest
from xml.etree import ElementTree

import networkx as nx
import psycopg2

SVG = "{http://www.w3.org/2000/svg}"
KINDS = [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph]
AWKWARD = ["<script>alert(1)</script>", "</text></svg>", "]]><!--", "&amp; &#65;", "a\"b'c",
           "back\\", "\\N \\l", "{a|b}", "node", "é日本😀"]


def connect(encoding):
    """A cursor in a new database that has the extension."""
    name = f"interop_{encoding.lower()}"
    admin = psycopg2.connect("")
    admin.autocommit = True
    admin.cursor().execute(f"DROP DATABASE IF EXISTS {name} WITH (FORCE)")
    admin.cursor().execute(f"CREATE DATABASE {name} ENCODING {encoding} TEMPLATE template0")
    admin.close()
    client = "UTF8" if encoding == "UTF8" else "SQL_ASCII"
    connection = psycopg2.connect(dbname=name, client_encoding=client)
    connection.autocommit = True
    cursor = connection.cursor()
    cursor.execute("CREATE EXTENSION ggpm")
    return cursor


def value(cursor, expression, *arguments):
    cursor.execute(f"SELECT {expression}", arguments)
    return cursor.fetchone()[0]


def edges_named(function, name):
    """The argument that sets the name of the edges, which was renamed in NetworkX 3.4."""
    return {"edges" if "edges" in inspect.signature(function).parameters else "link": name}


def random_graph(kind, rng):
    graph = kind()
    keys = rng.sample([*range(-2, 12), "007", "", *AWKWARD], rng.randint(1, 9))
    for key in keys:
        graph.add_node(key, label=rng.choice(["", "C", *AWKWARD]))
    for _ in range(rng.randint(1, 15)):
        graph.add_edge(rng.choice(keys), rng.choice(keys), label=rng.choice(["", "x", "é"]))
    return graph


def content(graph):
    def ends(*pair):
        return list(map(repr, pair)) if graph.is_directed() else sorted(map(repr, pair))

    return (graph.is_directed(), dict(graph.nodes(data="label")),
            sorted((ends(a, b), label) for a, b, label in graph.edges(data="label")))


def texts(svg):
    return [element.text for element in ElementTree.fromstring(svg).iter(SVG + "text")]


def everywhere(label):
    """A graph with the text as a key, a vertex's label and an edge's label."""
    name = '"' + label.replace('"', '""') + '"'
    return f"({name})-[:{name}]->(:{name})"


class Interop(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.db = connect("UTF8")

    def test_networkx_reads_ours(self):
        ours = value(self.db, "'(a:A)-[:x]->(1:B)-[:y]->(1), (a)-[:z]->(1)'::graph::jsonb")
        expected = nx.MultiDiGraph()
        expected.add_nodes_from([("a", {"label": "A"}), (1, {"label": "B"})])
        expected.add_weighted_edges_from([("a", 1, "x"), (1, 1, "y"), ("a", 1, "z")], "label")
        self.assertEqual(content(nx.node_link_graph(ours)), content(expected))

    def test_we_read_networkx(self):
        grid = nx.node_link_data(nx.grid_2d_graph(1, 2))
        self.assertEqual(value(self.db, "%s::jsonb::graph", json.dumps(grid)),
                         '("[0, 0]")--("[0, 1]")')

    def test_there_and_back_under_either_name(self):
        rng = random.Random(1)
        for kind in KINDS * 50:
            graph = random_graph(kind, rng)
            written, read = rng.choices(["links", "edges"], k=2)
            theirs = nx.node_link_data(graph, **edges_named(nx.node_link_data, written))
            ours = value(self.db, "%s::jsonb::graph::text::graph::jsonb", json.dumps(theirs))
            back = nx.node_link_graph(ours, **edges_named(nx.node_link_graph, read))
            self.assertEqual(content(back), content(graph))

    def test_gspan_reads_back(self):
        rng = random.Random(2)
        for kind in KINDS * 25:
            graph = nx.convert_node_labels_to_integers(random_graph(kind, rng))
            back = value(self.db,
                         "graph::jsonb FROM read_gspan(graph_to_gspan(%s::jsonb::graph, 0), %s)",
                         json.dumps(nx.node_link_data(graph)), graph.is_directed())
            self.assertEqual(content(nx.node_link_graph(back)), content(graph))

    def drawn_by_graphviz(self, graph):
        source = value(self.db, "graph_to_dot(%s)", graph)
        return texts(subprocess.run(["dot", "-Tsvg"], input=source.encode(), check=True,
                                    stdout=subprocess.PIPE).stdout)

    def test_labels_stay_text(self):
        for label, shown in [*zip(AWKWARD, AWKWARD), ("a\x01\x7f", "a␁␡")]:
            graph = everywhere(label)
            self.assertEqual(texts(value(self.db, "graph_to_svg(%s)", graph)), [shown] * 3)
            self.assertEqual(self.drawn_by_graphviz(graph), [shown] * 3)

    def test_graphviz_takes_long_labels(self):
        label = "é" * 10000
        self.assertEqual(self.drawn_by_graphviz(f'(:"{label}")'), [label])

    def test_report_holds_only_text(self):
        for label in AWKWARD:
            page = value(self.db, """pattern_report(format(
                'SELECT %%L::graph, %%L AS %%2$I, ARRAY[%%2$L]', %s, %s), %s)""",
                         everywhere(label), label, label)
            root = ElementTree.fromstring(page)
            found = [root.find("head/title"), root.find("body/h1"), root.findall(".//th")[1],
                     *root.findall(".//td")[1:], *root.iter(SVG + "text")]
            self.assertEqual([element.text for element in found], [label] * 8)

    def test_any_server_encoding(self):
        cases = [("LATIN1", b"\xe9", "é"), ("WIN1252", b"\x80\x81x", "€\ufffdx"),
                 ("EUC_JP", b"x" + "日本".encode("euc_jp") * 400, "x" + "日本" * 400),
                 ("SQL_ASCII", b"\xc3\xa9\xe9x", "é\ufffdx"),
                 ("MULE_INTERNAL", b"\x81\xe9x", "\ufffdx")]
        for encoding, label, shown in cases:
            db = connect(encoding)
            graph = f"""('(:"' || convert_from('\\x{label.hex()}', '{encoding}') || '")')::graph"""
            for output in [value(db, f"graph_to_svg({graph})"),
                           value(db, "pattern_report(%s)", f"SELECT {graph}")]:
                self.assertEqual(ElementTree.fromstring(output).find(f".//{SVG}title").text,
                                 "0: " + shown)
            self.assertIn(label, bytes(value(db, f"textsend(graph_to_dot({graph}))")))
            self.assertTrue(value(db, f"{graph}::jsonb::graph::text = {graph}::text"))


if __name__ == "__main__":
    unittest.main()
