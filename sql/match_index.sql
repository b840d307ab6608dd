-- The index finds the rows that a scan finds, for graphs of every kind.
CREATE FUNCTION drawn(seed int, vertices int, edges int, labels int, arrow text) RETURNS graph
LANGUAGE sql AS $$
    SELECT concat_ws(',',
        (SELECT string_agg(format('(%s:v%s)', v, get_byte(sha256(format('%s %s', seed, v)::bytea), 0) % labels), ',')
         FROM generate_series(0, vertices - 1) AS v),
        (SELECT string_agg(format('(%s)-[:e%s]%s(%s)', get_byte(r, 0) % vertices, get_byte(r, 1) % 2,
                                  arrow, get_byte(r, 2) % vertices), ',')
         FROM generate_series(1, edges) AS e, sha256(format('%s-%s', seed, e)::bytea) AS r))::graph
$$;
CREATE TABLE hosts (id serial, g graph) WITH (autovacuum_enabled = off);
CREATE INDEX hosts_index ON hosts USING gin (g);
INSERT INTO hosts (g)
SELECT drawn(n, 1 + n % 13, n % 41, 1 + n % 3, CASE n % 2 WHEN 0 THEN '-' ELSE '->' END)
FROM generate_series(1, 400) AS n;
INSERT INTO hosts (g) VALUES (''), (NULL), (drawn(0, 30, 3000, 3, '-')), (drawn(0, 30, 3000, 3, '->'));
-- More labels than even the keys of single vertices can hold
INSERT INTO hosts (g)
SELECT ('(0:v0)' || string_agg(format('-[:e0]-(%s:v%s)', v, v), ''))::graph
FROM generate_series(1, 20000) AS v;

CREATE TABLE patterns AS
SELECT n, drawn(-n, 1 + n % 5, n % 7, 1 + n % 3, CASE n % 2 WHEN 0 THEN '-' ELSE '->' END) AS pattern
FROM generate_series(1, 210) AS n
UNION ALL VALUES (-1, ''::graph), (-2, '(:v19999)-[:e0]-(:v20000)'), (-3, '(:nowhere)');

CREATE VIEW found AS
SELECT n, ARRAY(SELECT id::bigint FROM hosts WHERE g @> pattern ORDER BY id) AS ids FROM patterns;
SET jit = off;
SET enable_bitmapscan = off;
CREATE TABLE scanned AS SELECT * FROM found;
RESET enable_bitmapscan;
SELECT count(*) FILTER (WHERE ids <> '{}') AS occurring, sum(cardinality(ids)) FROM scanned;
SELECT n, cardinality(ids) FROM scanned WHERE n < 0 ORDER BY n DESC;

SET enable_seqscan = off;
EXPLAIN (COSTS OFF) SELECT id FROM hosts WHERE '(:v0)' <@ g;
-- From the list of pending entries, and then from the tree
SELECT * FROM found EXCEPT SELECT * FROM scanned;
SELECT gin_clean_pending_list('hosts_index') > 0 AS had_pending;
SELECT * FROM found EXCEPT SELECT * FROM scanned;
SELECT count(*) FROM hosts WHERE g @> '' AND g @> '(:v19999)';
RESET enable_seqscan;

-- pattern_support screens with the same keys, and has no use for them where a taxonomy applies.
SET ggpm.threads = 2;
SELECT count(*) AS compared,
       count(*) FILTER (WHERE graph_ids <> ARRAY(
           SELECT id::bigint FROM hosts
           WHERE graph_is_directed(g) = directed AND graph_contains(g, pattern, t, e) ORDER BY id)) AS differ
FROM (VALUES (false, NULL::taxonomy, NULL::taxonomy), (true, NULL, NULL), (false, 'v1 < v0', NULL),
             (true, NULL, 'e1 < e0'), (true, 'v2 < v1', 'e0 < e1')) AS cases(directed, t, e),
     pattern_support(ARRAY(SELECT pattern FROM patterns),
                     'SELECT * FROM hosts WHERE graph_is_directed(g) = ' || directed, t, e);
RESET ggpm.threads;

-- Estimates follow the data.
CREATE FUNCTION estimate(condition text) RETURNS int LANGUAGE plpgsql AS $$
DECLARE
    plan json;
BEGIN
    EXECUTE 'EXPLAIN (FORMAT json) SELECT * FROM sample WHERE ' || condition INTO plan;
    RETURN plan->0->'Plan'->>'Plan Rows';
END $$;
CREATE TABLE sample WITH (autovacuum_enabled = off) AS
SELECT CASE WHEN n % 10 = 0 THEN NULL WHEN n % 10 < 3 THEN '(:common)'::graph
            ELSE format('(:v%s)--(:%s)', n, CASE WHEN n % 10 < 5 THEN 'few' ELSE 'many' END)::graph END AS g
FROM generate_series(1, 1000) AS n;
ANALYZE sample;
SELECT condition, abs(estimate(condition) - rows) <= 5 + rows / 3 AS close
FROM (VALUES ($$g @> '(:common)'$$, 200), ($$g @> '(:few)'$$, 200), ($$'(:many)' <@ g$$, 500),
             ($$g @> ''$$, 900), ($$g @> '(:none)'$$, 0), ($$g <@ '(:common)--(:x)'$$, 200),
             ($$'(:common)--(:x)' @> g$$, 200)) AS cases(condition, rows);

DROP VIEW found;
DROP TABLE hosts, patterns, scanned, sample;
DROP FUNCTION drawn, estimate;
