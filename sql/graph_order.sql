-- Equality of graphs, and its operator classes.
\pset format unaligned

SELECT a, b, a = b AS equal, a <> b AS unequal, (a < b) = (b > a) AND (a <= b) = (b >= a) AS mirrored
FROM (VALUES
    ('(a:C)--(b:O)'::graph, '(x:O)--(y:C)'::graph),
    ('(a:C)-->(b:O)', '(a:C)<--(b:O)'),
    ('(a)-->(b)', '(a)--(b)'),
    ('(a:c)', '(a:C)'),
    ('(a)--(b)--(a)', '(a)--(a), (b)--(b)'),
    ('(a)--()--()--(a), (b)--()--()--(b)', '(a)--()--()--()--()--()--(a)')) pairs (a, b);

-- The 1,024 graphs on five numbered vertices are of 34 kinds.
CREATE TEMP TABLE fives AS
SELECT bits, graph_agg(a, '', '', CASE WHEN a > b AND bits >> (a * (a - 1) / 2 + b) & 1 = 1
                                       THEN b END, '') AS g
FROM generate_series(0, 1023) bits, generate_series(0, 4) a, generate_series(0, 3) b GROUP BY bits;
ANALYZE fives;
\set pentagon '''(a)--()--()--()--()--(a)'''

SET enable_sort = off;
SET enable_mergejoin = off;
SET enable_nestloop = off;
EXPLAIN (COSTS OFF) SELECT count(*) FROM (SELECT DISTINCT g FROM fives) kinds JOIN fives USING (g);
SELECT count(*) FROM (SELECT DISTINCT g FROM fives) kinds JOIN fives USING (g);
SELECT count(*) FROM (SELECT DISTINCT g FROM fives) kinds;
RESET enable_sort;
RESET enable_mergejoin;
SET enable_hashagg = off;
SET enable_hashjoin = off;
SET work_mem = '64kB';
SELECT count(*) FROM (SELECT DISTINCT g FROM fives) kinds JOIN fives USING (g);
SELECT count(DISTINCT g) FROM fives;
RESET ALL;

CREATE UNIQUE INDEX ON fives (g) WHERE bits IN (1, 3, 7);
\set VERBOSITY sqlstate
INSERT INTO fives VALUES (1, '(x)--(y), (), (), ()');
\set VERBOSITY default

SET enable_seqscan = off;
SET enable_bitmapscan = off;
CREATE INDEX fives_hash ON fives USING hash (g);
EXPLAIN (COSTS OFF) SELECT bits FROM fives WHERE g = :pentagon;
SELECT count(*) FROM fives WHERE g = :pentagon;
DROP INDEX fives_hash;
CREATE INDEX fives_btree ON fives (g);
INSERT INTO fives SELECT -1, g FROM fives;
EXPLAIN (COSTS OFF) SELECT bits FROM fives WHERE g = :pentagon;
SELECT count(*) FROM fives WHERE g = :pentagon;
RESET ALL;

CREATE EXTENSION amcheck;
SELECT bt_index_parent_check('fives_btree', heapallindexed => true, rootdescend => true);
DROP EXTENSION amcheck;
SELECT amname, amvalidate(c.oid) FROM pg_opclass c JOIN pg_am a ON a.oid = opcmethod
WHERE opcname = 'graph_ops' AND amname IN ('btree', 'hash') ORDER BY 1;
SELECT bool_and(graph_hash(g)::bit(32) = graph_hash_extended(g, 0)::bit(32)) FROM fives;

-- A hard comparison can be cancelled. These two copies of a random system of parity equations, with
-- two vertices for each variable and four for each equation, take exponential time.
CREATE TEMP TABLE hard AS
SELECT graph_agg(-1 - 8 * equation - solution, '', '',
                 2 * (hashint4(3 * equation + term) & 2047) + (solution >> term & 1), ''
                 ORDER BY equation * direction) AS g
FROM generate_series(0, 5999) equation, unnest('{0,3,5,6}'::int[]) solution,
     generate_series(0, 2) term, unnest('{1,-1}'::int[]) direction
GROUP BY direction;
SET statement_timeout = '200ms';
SELECT count(DISTINCT g) FROM hard;
RESET statement_timeout;
