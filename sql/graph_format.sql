-- What format version 1 of the type graph puts on disk. A change in this output breaks the tables,
-- dumps, indexes or hash partitions of existing databases.
\pset format unaligned

CREATE TEMP TABLE fixtures (name text, g graph);
INSERT INTO fixtures VALUES
    ('empty', ''),
    ('vertex', '(1:C)'),
    ('amide', '(0:C)-[:double]-(1:O), (0)-[:single]-(2:N)'),
    ('acid', '(0:C)-[:double]-(1:O), (0)-[:single]-(2:O)'),
    ('keys', '(o17:Order)-[:placedBy]->(c:"Müller")<--(e4)'),
    ('multigraph', '(0)-[:a]->(0)-[:b]->(1)<-[:b]-(0), (2)'),
    ('long label', ('(0:' || repeat('x', 130) || ')')::graph);

-- The cast shows the stored bytes.
CREATE CAST (graph AS bytea) WITHOUT FUNCTION;
SELECT name, g::bytea AS stored, graph_send(g) = g::bytea AS sent_alike FROM fixtures;
DROP CAST (graph AS bytea);

SELECT name, graph_hash(g), graph_hash_extended(g, 0) AS seed_0, graph_hash_extended(g, 1) AS seed_1
FROM fixtures ORDER BY g;

-- Regular graphs often share a hash, so that their canonical forms order them. These join each
-- vertex v to v + 4 and to v * factor + shift.
CREATE TEMP TABLE regular AS
SELECT directed, factor || '+' || shift AS name,
       graph_agg(v, '', label, target % 24, '', directed) AS g
FROM unnest('{f,t}'::bool[]) directed, unnest('{1,5,7,11,13}'::int[]) factor,
     generate_series(1, 12) shift, generate_series(0, 23) v,
     LATERAL (VALUES ('a', v + 4), ('b', v * factor + shift)) edges (label, target)
GROUP BY directed, factor, shift;
SELECT directed, count(*) AS kinds, count(DISTINCT graph_hash(g)) AS hashes,
       string_agg(name, ' ' ORDER BY g) AS ascending
FROM (SELECT directed, g, min(name) AS name FROM regular GROUP BY 1, 2) kinds GROUP BY 1 ORDER BY 1;

-- The same for graphs that fall into pieces: three rings with 16 vertices in all.
SELECT string_agg(sizes::text, ' ' ORDER BY g) AS ascending FROM (
    SELECT sizes, graph_agg(100 * ring + v, '', '', 100 * ring + (v + 1) % size, '') AS g
    FROM generate_series(3, 5) a, generate_series(a, (16 - a) / 2) b,
         LATERAL (SELECT ARRAY[a, b, 16 - a - b] AS sizes) chosen,
         unnest(sizes) WITH ORDINALITY rings (size, ring), generate_series(0, size - 1) v
    GROUP BY sizes) unions;

SELECT graph_rewire('(0:A)-[:x]-(1:B)-[:y]-(2:C)--(3)--(4)--(5)--(6)--(0)', 1);
SELECT graph_rewire('(0:A)-[:x]->(1:B)-[:y]->(2:C)-->(3)<--(4)-->(5)-->(6)-->(0)', -1);
