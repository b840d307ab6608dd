-- mine_frequent, and what all miners share.
CREATE TABLE toys (id int, g graph);
INSERT INTO toys VALUES
    (10, '(a:C)-[:s]-(:C)-[:s]-(:O)-[:s]-(a)'),
    (20, '(:C)-[:s]-(:C)-[:s]-(:O)'),
    (30, '(:C)-[:s]-(:O), (:N)'),
    (40, '(:C)-[:d]-(:O)');

SELECT * FROM mine_frequent('toys', 0.5) ORDER BY support DESC, pattern::text;
SELECT pattern, support FROM mine_frequent('toys', min_count => 1, min_edges => 3);
SELECT pattern, graph_ids FROM mine_frequent('toys', 0.5, max_edges => 1, with_ids => false) ORDER BY pattern::text;
SELECT keep, pattern, support
FROM unnest('{closed,maximal}'::text[]) AS keep, mine_frequent('toys', 0.5, keep => keep)
ORDER BY keep, support;

-- Closed among the patterns within max_edges; ties at the end of top_k stay.
SELECT pattern FROM mine_frequent('toys', 0.5, keep => 'closed', max_edges => 1) ORDER BY pattern::text;
SELECT k, count(*), min(support) FROM unnest('{1,2,3,4,100}'::int[]) AS k, mine_frequent('toys', top_k => k)
GROUP BY k ORDER BY k;

-- The threshold is rounded up in exact arithmetic: 7 of 100.
SELECT pattern, support FROM mine_frequent(
    $$SELECT CASE WHEN i <= 7 THEN '(:a)--(:b)' ELSE '(:c)' END::graph FROM generate_series(1, 100) i$$, 0.07);
SELECT count(*) FROM mine_frequent('toys', min_count => 5000000000);

-- Directions, loops and parallel edges.
SELECT pattern FROM mine_frequent($$VALUES ('(a:x)-->(b:y)-->(a)-->(b)-->(b)'::graph)$$, 1, max_edges => 2)
ORDER BY edge_count(pattern), pattern::text;

-- Ids: the column id, else an integer first column, else row numbers. Skipped rows keep their number.
SELECT graph_ids FROM mine_frequent('SELECT 7 - id AS other, g, -id AS id FROM toys', 0.75);
SELECT graph_ids FROM mine_frequent('SELECT (7 + id)::smallint AS other, g FROM toys', 0.75);
SELECT graph_ids, frequency FROM mine_frequent('SELECT NULL::graph UNION ALL (SELECT g FROM toys ORDER BY id)', 0.75);
SELECT count(*) FROM mine_frequent('SELECT * FROM toys WHERE false', 0.5);
CREATE VIEW "Odd name" AS TABLE toys;
SELECT count(*) FROM mine_frequent('public."Odd name"', 0.75);

-- The counters.
SELECT count(*) FROM mine_frequent('toys', 0.5);
SELECT run->>'miner' AS miner, run->'graphs' AS graphs, run->'patterns' AS patterns,
       ARRAY(SELECT jsonb_object_keys(run) ORDER BY 1) AS keys
FROM ggpm_last_run() AS run;

-- Neither threads nor parts change the rows or their text.
CREATE TABLE many AS
SELECT id, graph_agg(a, 'v' || (id + a * a) % 3, 'e' || (id + a + b) % 2, b, 'v' || (id + b * b) % 3) AS g
FROM generate_series(1, 300) AS id, generate_series(1, 14) AS edge, sha256(format('%s %s', id, edge)::bytea) AS r,
     LATERAL (VALUES (get_byte(r, 0) % 12, get_byte(r, 1) % 12)) AS ends(a, b)
GROUP BY id;
SET ggpm.threads = 1;
CREATE TABLE whole AS SELECT pattern::text, graph_ids FROM mine_frequent('many', min_count => 3);
SET ggpm.threads = 4;
CREATE TABLE pieces AS
SELECT pattern::text, graph_ids
FROM generate_series(1, 5) AS part,
     mine_frequent(format('SELECT * FROM many ORDER BY id %% %s', part + 1), min_count => 3, part => part, parts => 5);
SELECT count(*) > 1000 AS many_rows, count(*) = count(DISTINCT pattern::graph) AS all_differ FROM whole;
(TABLE whole EXCEPT ALL TABLE pieces) UNION ALL (TABLE pieces EXCEPT ALL TABLE whole);
RESET ggpm.threads;

-- Large and symmetric graphs.
SELECT count(*), max(edge_count(pattern)) FROM mine_frequent(
    $$SELECT graph_agg(0, 'hub', '', i, 'leaf') FROM generate_series(1, 10000) i$$, 1, max_edges => 12);
SELECT count(*) FROM mine_frequent(
    $$SELECT graph_agg(i, i::text, '', i + 1, (i + 1)::text) FROM generate_series(1, 100000) i$$, 1, max_edges => 2);
-- There are 1, 1, 3, 5, 12 and 30 connected graphs with 1 to 6 edges.
SELECT edge_count(pattern), count(*) FROM mine_frequent(
    $$SELECT graph_agg(i, '', '', j, '') FROM generate_series(1, 40) i, generate_series(1, i - 1) j$$, 1, max_edges => 6)
GROUP BY 1 ORDER BY 1;

-- Errors.
CREATE FUNCTION error_of(call text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE hint text;
BEGIN
    EXECUTE 'SELECT count(*) FROM ' || call;
    RETURN 'no error';
EXCEPTION WHEN OTHERS THEN
    GET STACKED DIAGNOSTICS hint = PG_EXCEPTION_HINT;
    RETURN concat_ws(E'\n       ', SQLSTATE || ': ' || SQLERRM, nullif(hint, ''));
END $$;
\pset format unaligned
\pset tuples_only on
SELECT error_of('mine_frequent(' || arguments || ')') FROM unnest(ARRAY[
    $$'toys'$$, $$'toys', 2$$, $$'toys', 0$$, $$'toys', 'NaN'$$, $$'toys', 0.5, min_count => 2$$,
    $$'toys', min_count => 0$$, $$'toys', top_k => 0$$, $$'toys', 0.5, max_edges => 0$$,
    $$'toys', 0.5, min_edges => 3, max_edges => 2$$, $$'toys', 0.5, keep => 'some'$$,
    $$'toys', 0.5, part => 1$$, $$'toys', 0.5, part => 3, parts => 2$$,
    $$'toys', top_k => 1, part => 1, parts => 2$$,
    $$NULL, 0.5$$, $$'nowhere', 0.5$$, $$'SELECT 1', 0.5$$, $$'SELECT g, g FROM toys', 0.5$$,
    $$'SELECT NULL::int AS id, g FROM toys', 0.5$$, $$'SELECT 1 AS id, g FROM toys', 0.5$$,
    $$'SELECT g FROM toys UNION ALL SELECT ''()-->()''', 0.5$$,
    $$'SELECT graph_agg(0, '''', '''', i, '''') FROM generate_series(1, 300) i', 1$$
]) AS arguments;

DROP FUNCTION error_of;
DROP TABLE toys, many, whole, pieces CASCADE;
