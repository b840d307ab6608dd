-- mine_generalized and mine_taxogram.
CREATE TABLE halides (id int, g graph);
INSERT INTO halides VALUES
    (1, '(:F)-[:single]-(:C)-[:single]-(:Cl)'),
    (2, '(:Cl)-[:single]-(:C)-[:single]-(:Cl)'),
    (3, '(:Br)-[:single]-(:C)-[:double]-(:O)');
\set halogens '''F < halogen, Cl < halogen, Br < halogen, C, O'''

SELECT pattern, graph_ids FROM mine_generalized('halides', :halogens, 0.6) ORDER BY support DESC, pattern::text;
SELECT keep, pattern, support
FROM unnest('{all,closed,maximal}'::text[]) AS keep, mine_taxogram('halides', :halogens, 0.6, keep => keep)
ORDER BY keep, support DESC, pattern::text;
SELECT pattern, support FROM mine_taxogram('halides', :halogens, top_k => 1);

-- Several roots and several parents. The helper above the roots is in no pattern.
SELECT pattern, support
FROM mine_generalized('halides', 'F < halogen, Cl < halogen, Br < halogen, F < strong, O < strong, C', 0.6,
                      max_edges => 1, edge_taxonomy => 'single < bond, double < bond')
ORDER BY support DESC, pattern::text;

-- Either taxonomy may be NULL, and labels that one lacks are pointed out.
SELECT pattern, support FROM mine_taxogram('halides', NULL, 0.6);
SELECT pattern, support FROM mine_taxogram('halides', 'f < halogen, Cl < halogen', 0.6, edge_taxonomy => 'single');

-- Parallel edges with different labels are not one edge twice.
SELECT pattern FROM mine_generalized($$VALUES ('(a:x)-[:single]->(b:y)<-[:double]-(a)'::graph)$$, NULL, 1,
                                     edge_taxonomy => 'single < bond, double < bond', min_edges => 2)
ORDER BY pattern::text;

-- All methods give the same rows, on graphs of many shapes and on graphs of one.
CREATE TABLE tangles AS
SELECT id, graph_agg(a, 'v' || (id + a * a) % 4, 'e' || get_byte(r, 2) % 2, b, 'v' || (id + b * b) % 4, true) AS g
FROM generate_series(1, 60) AS id, generate_series(1, 8) AS edge, sha256(format('%s %s', id, edge)::bytea) AS r,
     LATERAL (VALUES (get_byte(r, 0) % 7, get_byte(r, 1) % 7)) AS ends(a, b)
GROUP BY id;
CREATE TABLE rings AS
SELECT id, graph_agg(a, 'v' || get_byte(r, a) % 4, 'e' || get_byte(r, 8 + a) % 2, (a + 1) % 4,
                     'v' || get_byte(r, (a + 1) % 4) % 4) AS g
FROM generate_series(1, 200) AS id, sha256(id::text::bytea) AS r, generate_series(0, 3) AS a
GROUP BY id;
CREATE TABLE found AS
SELECT graphs, method, pattern, graph_ids
FROM unnest('{tangles,rings}'::text[]) AS graphs,
     unnest('{auto,top_down,bottom_up,path_substitution,jcan}'::text[]) AS method,
     mine_generalized(graphs, 'v0 < low < any, v1 < low, v1 < odd < any, v3 < odd, v2 < any', 0.3,
                      edge_taxonomy => 'e0 < e, e1 < e', method => method, max_edges => 4);
SELECT graphs, count(*) > 500 AS many_patterns, min(rows), min(methods), max(rows)
FROM (SELECT graphs, count(*) AS rows, count(DISTINCT method) AS methods
      FROM found GROUP BY graphs, pattern, graph_ids) AS each
GROUP BY graphs ORDER BY graphs;

-- A hub whose twenty leaves can be permuted in 20! ways: the k-edge stars have k + 1 labellings each.
SELECT count(*) FROM mine_generalized(
    $$SELECT graph_agg(0, 'C', '', i, 'Cl') FROM generate_series(1, 20) i, generate_series(1, 50) j GROUP BY j$$,
    :halogens, 1);

SELECT count(*) FROM mine_generalized('halides', :halogens, 0.6, method => 'sideways');

DROP TABLE halides, tangles, rings, found;
