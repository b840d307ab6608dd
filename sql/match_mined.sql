-- For every mined pattern, graph_ids are the rows that matching finds, with the index and without.
CREATE TABLE multigraphs AS
SELECT directed, id,
       graph_agg(source, 'v' || (id + source * source) % 3, 'e' || get_byte(r, 2) % 2,
                 target, 'v' || (id + target * target) % 3, directed) AS g
FROM unnest('{f,t}'::boolean[]) AS directed, generate_series(1, 100) AS id,
     generate_series(1, 4 + id % 10) AS edge, sha256(format('%s %s', id, edge)::bytea) AS r,
     LATERAL (VALUES (get_byte(r, 0) % 8, get_byte(r, 1) % 8)) AS ends(source, target)
GROUP BY directed, id;
CREATE INDEX ON multigraphs USING gin (g);

CREATE VIEW inputs AS
SELECT directed, 'SELECT id, g FROM multigraphs WHERE directed = ' || directed AS graphs
FROM unnest('{f,t}'::boolean[]) AS directed;
CREATE TABLE mined AS
SELECT directed, pattern, graph_ids FROM inputs, mine_frequent(graphs, min_count => 4);
SELECT directed, count(*), max(edge_count(pattern)) FROM mined GROUP BY 1 ORDER BY 1;

CREATE VIEW mismatched AS
SELECT pattern FROM mined
WHERE graph_ids <> ARRAY(SELECT id::bigint FROM multigraphs AS m
                         WHERE m.directed = mined.directed AND g @> pattern ORDER BY id);
SET jit = off;
SET enable_bitmapscan = off;
TABLE mismatched;
RESET enable_bitmapscan;
SET enable_seqscan = off;
EXPLAIN (COSTS OFF) TABLE mismatched;
TABLE mismatched;
RESET enable_seqscan;

SELECT directed, pattern, graph_ids FROM mined
EXCEPT
SELECT directed, pattern, graph_ids
FROM inputs,
     pattern_support(ARRAY(SELECT pattern FROM mined WHERE directed = inputs.directed), graphs);

-- Generalized patterns
\set taxonomies '''v0 < low < any, v1 < low, v1 < high < any, v2 < high'', edge_taxonomy => ''e0 < e, e1 < e'''
SELECT directed, count(*),
       count(*) FILTER (WHERE graph_ids <> ARRAY(
           SELECT id::bigint FROM multigraphs AS m
           WHERE m.directed = inputs.directed AND graph_contains(g, pattern, :taxonomies)
           ORDER BY id)) AS mismatched
FROM inputs, mine_generalized(graphs, :taxonomies, min_count => 55, max_edges => 3)
GROUP BY 1 ORDER BY 1;

DROP VIEW mismatched, inputs;
DROP TABLE multigraphs, mined;
