"""rank_patterns finds the correlations that were planted in the generated business processes."""

import unittest

from bench import generators
from bench.database import Database

GRAPHS = 1335


class Planted(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.db = Database()
        cls.db.graphs("processes", generators.business_processes(GRAPHS))
        cls.db.create("planted", "pattern graph",
                      ([graph.text()] for graph in generators.planted_patterns()))
        cls.dimensions = cls.db.taxonomy("dimensions", generators.process_dimensions())

    def rank(self, miner, options):
        """Ranks what the miner finds. A pattern in every graph is implied by the process."""
        self.db.query(f"""
            DROP TABLE IF EXISTS mined, ranked;
            CREATE TABLE mined AS SELECT * FROM {miner};
            CREATE TABLE ranked AS
            SELECT pattern, log10_p, pattern IN (TABLE planted) AS planted,
                   support = {GRAPHS} AS implied, graph_shape(pattern) = 'cyclic' AS cyclic
            FROM rank_patterns(ARRAY(SELECT pattern FROM mined), 'processes', {options})
            JOIN mined USING (pattern)""")
        self.assertEqual(self.db.value("SELECT count(*) FROM ranked WHERE planted"), 3)

    def check_planted_beat(self, rivals):
        count, ahead = self.db.query(f"""
            SELECT count(*), count(*) FILTER (WHERE rival.log10_p <= ours.log10_p)
            FROM ranked ours, ranked rival WHERE ours.planted AND {rivals}""")[0]
        self.assertGreater(count, 100)
        self.assertEqual(ahead, 0)

    def test_blocks_put_them_above_every_tree_that_the_process_implies(self):
        for variance in ("auto", "worst_case"):
            with self.subTest(variance):
                self.rank(f"mine_generalized('processes', {self.dimensions}, 0.1, max_edges => 4)",
                          f"{self.dimensions}, variance => '{variance}', model => 'blocks'")
                self.check_planted_beat("rival.implied AND NOT rival.cyclic")

    def test_degrees_put_them_above_other_master_data_in_the_same_places(self):
        self.rank("mine_frequent('processes', min_count => 1, max_edges => 3)",
                  "model => 'degrees'")
        self.check_planted_beat(r"""
            NOT rival.planted AND edge_count(rival.pattern) = edge_count(ours.pattern)
            AND regexp_replace(rival.pattern::text, '(\.\d)+', '', 'g')::graph
              = regexp_replace(ours.pattern::text, '(\.\d)+', '', 'g')::graph""")

    def test_counts_are_those_of_graph_count(self):
        """Here all the graphs share one search."""
        [(checked, same)] = self.db.query(f"""
            WITH ranked AS (
                SELECT * FROM rank_patterns(
                    ARRAY(SELECT pattern FROM mine_generalized(
                        'processes', {self.dimensions}, 0.3, max_edges => 4)),
                    'processes', {self.dimensions})
                ORDER BY md5(pattern::text) LIMIT 40)
            SELECT count(*), count(*) FILTER (WHERE occurrences = (
                SELECT sum(graph_count(g, pattern, {self.dimensions})) FROM processes))
            FROM ranked""")
        self.assertEqual((checked, same), (40, 40))


if __name__ == "__main__":
    unittest.main()
