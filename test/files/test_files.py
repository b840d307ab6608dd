"""The readers on real files, with real clients and other programs, and in other encodings."""

import gzip
import io
import os
import re
import subprocess
import tempfile
import unittest
from collections import Counter
from pathlib import Path

import networkx
import psycopg2

ROOT = Path(__file__).resolve().parents[2]
SHARED = Path(os.environ.get("GGPM_SHARED", ROOT.parent / "shared")) / "data"
RDKIT = Path("/usr/share/RDKit")
MANUAL = (ROOT / "doc/files.md").read_text(encoding="utf-8")
SIZES = "SELECT count(*), sum(vertex_count(graph)), sum(edge_count(graph)) FROM "

needs_shared = unittest.skipUnless(SHARED.is_dir(), f"no {SHARED}")


def connect(**options):
    connection = psycopg2.connect(client_encoding="UTF8", **options)
    connection.autocommit = True
    return connection.cursor()


def content_of(path):
    return gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()


def sdf_sizes(content):
    counts = re.findall(rb"^([ \d]{3})([ \d]{3}).*V2000\s*$", content, re.MULTILINE)
    return len(counts), sum(int(a) for a, _ in counts), sum(int(b) for _, b in counts)


class InDatabase(unittest.TestCase):
    """Each test has a database of its own."""

    def setUp(self):
        self.open("UTF8")

    def open(self, encoding):
        admin = connect()
        admin.execute("DROP DATABASE IF EXISTS files WITH (FORCE)")
        admin.execute("CREATE DATABASE files TEMPLATE template0 ENCODING %s", [encoding])
        self.cursor = connect(dbname="files")
        self.cursor.execute("CREATE EXTENSION ggpm")

    def rows(self, sql, *parameters):
        self.cursor.execute(sql, parameters)
        return self.cursor.fetchall()

    def check_sizes(self, call, expected, *parameters):
        self.assertGreater(expected[0], 0)
        self.assertEqual(self.rows(SIZES + call, *parameters), [expected])


class RealFiles(InDatabase):
    def test_rdkit_data(self):
        paths = [*RDKIT.rglob("*.sdf"), *RDKIT.rglob("*.mol")]
        self.assertGreaterEqual(len(paths), 2)
        for path in paths:
            with self.subTest(path.name):
                self.check_sizes("read_sdf(%s)", sdf_sizes(content_of(path)), content_of(path))

    @needs_shared
    def test_screens(self):
        paths = list(SHARED.glob("nci/*.sdf.gz"))
        self.assertTrue(paths)
        for path in paths:
            with self.subTest(path.name):
                content = content_of(path)
                self.check_sizes("read_sdf(%s) WHERE (properties->>'value')::float8 IN (1, -1)",
                                 sdf_sizes(content), content)
                with self.assertRaisesRegex(psycopg2.Error, "compressed with gzip"):
                    self.rows("SELECT read_sdf(%s)", path.read_bytes())

    @needs_shared
    def test_listings(self):
        for pattern, reader, tags in (("*.gspan", "read_gspan", b"tve"),
                                      ("*.nel*", "read_nel", b"gne")):
            paths = list(SHARED.glob(pattern))
            self.assertTrue(paths)
            for path in paths:
                with self.subTest(path.name):
                    content = content_of(path)
                    lines = Counter(line[0] for line in content.splitlines() if line)
                    self.check_sizes(f"{reader}(%s)", tuple(lines[tag] for tag in tags), content)

    @needs_shared
    def test_mutag(self):
        files = [content_of(SHARED / f"mutag/MUTAG_{name}.txt") for name in
                 ("A", "graph_indicator", "node_labels", "edge_labels", "graph_labels")]
        call = "read_tudataset(%s, %s, %s, %s, %s)"
        self.check_sizes(call, (188, 3371, 3721), *files)
        self.assertEqual(self.rows(f"SELECT class, count(*) FROM {call} GROUP BY 1 ORDER BY 1",
                                   *files), [(-1, 63), (1, 125)])

    @needs_shared
    def test_taxonomy_tables(self):
        for name in ("bonds", "elements", "element_roles"):
            content = content_of(SHARED / f"{name}.csv")
            self.cursor.execute(f"CREATE TABLE {name} (child text, parent text)")
            self.cursor.copy_expert(f"COPY {name} FROM STDIN CSV HEADER", io.BytesIO(content))
            self.assertEqual(
                self.rows("SELECT count(*) FROM taxonomy_edges("
                          f"(SELECT taxonomy_agg(child, parent) FROM {name}))"
                          " WHERE parent IS NOT NULL"),
                self.rows(f"SELECT count(parent) FROM {name}"))


class Rdkit(InDatabase):
    def setUp(self):
        try:  # in a database without ggpm, so that a clash with ggpm is never skipped
            connect().execute("BEGIN; CREATE EXTENSION rdkit; ROLLBACK")
        except psycopg2.Error as error:
            self.skipTest(f"the RDKit cartridge does not install here: {str(error).strip()}")
        super().setUp()
        self.cursor.execute("CREATE EXTENSION rdkit")

    @needs_shared
    def test_smiles(self):
        self.cursor.execute("CREATE TABLE ptc (name text, class int, smiles text)")
        self.cursor.copy_expert("COPY ptc FROM STDIN CSV",
                                io.BytesIO(content_of(SHARED / "ptc_mr.smi")))
        (read, agree), = self.rows("""
            SELECT count(g), bool_and(vertex_count(graph_without(g, '{H}')) = mol_numheavyatoms(m))
            FROM ptc, mol_from_smiles(smiles::cstring) m,
                 graph_from_molfile(mol_to_ctab(m, false)::text) g""")
        self.assertGreater(read, 300)
        self.assertTrue(agree)

    def test_both_molfile_versions(self):
        smiles = ["CC(=O)O", "c1ccccc1Cl", "[Na+].[Cl-]", "C#N", "C" * 150, "C1" + "CO" * 200 + "1"]
        self.assertEqual(self.rows("""
            SELECT vertex_count(old), old::text = new::text
            FROM unnest(%s) smiles, mol_from_smiles(smiles::cstring) m,
                 graph_from_molfile(mol_to_ctab(m, false)::text) old,
                 graph_from_molfile(mol_to_v3kctab(m, false)::text) new""", smiles),
                         [(atoms, True) for atoms in (4, 7, 2, 2, 150, 401)])


class Networkx(InDatabase):
    def test_graphml(self):
        labels = ["C", 7, 'a <b> & "c"', "größe", "猫"]
        for kind in (networkx.Graph, networkx.DiGraph, networkx.MultiGraph, networkx.MultiDiGraph):
            graph = kind(name="sample")
            for n in range(2000):
                graph.add_node(f"n {n}", label=labels[n % 5], weight=n / 2)
            for n in range(6000):
                graph.add_edge(f"n {n % 2000}", f"n {n * n % 2000}", kind=labels[n % 4])
            file = io.BytesIO()
            networkx.write_graphml(graph, file)
            self.cursor.execute("DROP TABLE IF EXISTS t; CREATE TABLE t AS SELECT *"
                                " FROM read_graphml(%s, edge_label => 'kind')", [file.getvalue()])
            self.assertEqual(self.rows("SELECT name, graph_is_directed(graph) FROM t"),
                             [("sample", graph.is_directed())])
            self.assertEqual(dict(self.rows("SELECT v.* FROM t, graph_vertices(graph) v")),
                             {key: str(label) for key, label in graph.nodes(data="label")})
            ends = tuple if graph.is_directed() else frozenset
            edges = self.rows("SELECT source, target, label FROM t, graph_edges(graph)")
            self.assertEqual(
                Counter((ends([a, b]), label) for a, b, label in edges),
                Counter((ends([a, b]), str(label)) for a, b, label in graph.edges(data="kind")))


class Encodings(InDatabase):
    FILES = {
        "read_gspan": "t # 0\nv 0 {0}\n",
        "read_nel": "n 0 {0}\ng {0}\n",
        "read_graphml": '<graphml><graph id="{0}"><node id="0"><data key="label">{0}</data></node>'
                        "</graph></graphml>",
    }

    def test_server_encodings(self):
        for server, label in (("LATIN1", "café"), ("WIN1251", "кот"), ("EUC_JP", "猫"),
                              ("SQL_ASCII", "café")):
            self.open(server)
            for reader, template in self.FILES.items():
                text = template.format(label)
                for content in (text, *map(text.encode, ("utf-8", "utf-8-sig", "utf-16"))):
                    with self.subTest(server=server, reader=reader, content=content):
                        rows = self.rows(f"SELECT graph::text FROM {reader}(%s)", content)
                        self.assertEqual(rows, [(f'(0:"{label}")',)])

    def test_latin1(self):
        self.open("LATIN1")
        sdf = "café\n\n\n  0  0\nM  END\n> <größe>\nµ\n"
        rows = self.rows("SELECT name, properties FROM read_sdf(%s)", sdf.encode("cp1252"))
        self.assertEqual(rows, [("café", {"größe": "µ"})])
        graphml = ('<graphml><key id="k" attr.name="größe"/><graph><desc>&#x732b;</desc>'
                   '<node id="0"><data key="k">&#xe9;</data></node></graph></graphml>')
        self.assertEqual(self.rows("SELECT graph::text FROM read_graphml(%s, 'größe')", graphml),
                         [('(0:"é")',)])
        with self.assertRaisesRegex(psycopg2.errors.UntranslatableCharacter, "line 3 of the input"):
            self.rows("SELECT read_gspan(%s)", "t # 0\r\nv 0 é\r\nv 1 猫\r\n".encode())


class ClientSide(InDatabase):
    """The manual's recipes, as a user without special rights."""

    def test_recipes(self):
        self.cursor.execute("CREATE ROLE chemist LOGIN; GRANT CREATE ON SCHEMA public TO chemist")
        cursor = connect(dbname="files", user="chemist")
        with self.assertRaises(psycopg2.errors.InsufficientPrivilege):
            cursor.execute("SELECT pg_read_binary_file('PG_VERSION')")
        text = (RDKIT / "Projects/DbCLI/testData/bzr.sdf").read_text() * 30
        text = text.replace("Adinazolam", "l'été \\n :x")
        self.assertGreater(len(text), 5e6)
        recipes = re.findall(r"```(psql|python)\n(.*?)```", MANUAL, re.DOTALL)
        self.assertEqual(len(recipes), 4)
        with tempfile.TemporaryDirectory() as folder:
            self.addCleanup(os.chdir, os.getcwd())
            os.chdir(folder)
            for language, recipe in recipes:
                content = text.encode("utf-8" if "`cat " in recipe else "utf-16")
                Path("compounds.sdf").write_bytes(content)
                Path("compounds.sdf.gz").write_bytes(gzip.compress(content, 1))
                if language == "python":
                    exec(recipe, {"cursor": cursor})
                else:
                    subprocess.run(["psql", "-Xq", "-v", "ON_ERROR_STOP=1", "files", "chemist"],
                                   input=recipe.encode(), check=True)
                self.check_sizes("compounds", sdf_sizes(text.encode()))
                self.assertEqual(self.rows("SELECT name FROM compounds WHERE id = 1"),
                                 [("l'été \\n :x",)])
                cursor.execute("DROP TABLE compounds")


if __name__ == "__main__":
    unittest.main(verbosity=2)
