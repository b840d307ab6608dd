-- Containment: a subgraph, not necessarily induced; keys do not count
SELECT g, pattern, g @> pattern AS contains, pattern <@ g AS within, graph_count(g, pattern)
FROM (VALUES
    ('(a)--(b)--(c)--(a)'::graph, '(x)--(y)--(z)'::graph),
    ('(a)--(b)--(c)--(a)', '(x)--(y)--(z)--(x)'),
    ('(a)--(b)--(c)', '(x)--(y)--(z)--(x)'),
    ('(a:C)-[:double]-(b:O)', '(:O)-[:double]-(:C)'),
    ('(a:C)-[:double]-(b:O)', '(:O)--(:C)'),
    ('(a)--(b)--(c)--(d)', '(x)--(y), (z)--(w)'),
    ('(a:C)--(b:C)--(c:C)', '(:C), (:C)'),
    ('(a:C)', ''),
    ('', ''),
    ('', '(a)'),
    ('(a)--(a)--(b)', '(x)--(x)'),
    ('(a)--(a)', '(x)--(y)'),
    ('(a)--(b)--(a)--(b)', '(x)--(y)--(x)'),
    ('(a)-->(b)<--(c)', '(x)-->(y)-->(z)'),
    ('(a)-->(b)<--(c)', '(x)--(y)--(z)'),
    ('(a)-->(b)-->(a)', '(x)--(y)'),
    ('(a)--(b)', '(x)-->(y)')) AS cases(g, pattern);

SELECT NULL::graph @> '(a)' AS contains, graph_contains('(a)', NULL), graph_count(NULL, '(a)'),
       graph_features('(a)', NULL), (SELECT count(*) FROM graph_matches(NULL, '(a)')) AS matches;

-- Occurrences
SELECT * FROM graph_matches('(o17:Order)-[:by]->(ann:Customer)<-[:by]-("o 18":Order)',
                            '(o:Order)-[:by]->(c:Customer)') ORDER BY 1;
SELECT graph_matches('(:C)--(:O)', '(c:C)--(o:O)'), graph_matches('(a)', '');

-- Taxonomies. Both ways of laying halogen--atom on F--Cl cover one edge.
\set halogens '''F < halogen < atom, Cl < halogen, C < atom'''
SELECT pattern, graph_contains(g, pattern) AS plain, graph_contains(g, pattern, :halogens),
       graph_count(g, pattern, :halogens)
FROM CAST('(:F)--(:Cl)--(:C)--(:X)' AS graph) AS g,
     unnest('{(:halogen)--(:atom), (:halogen)--(:C), (:atom)--(:X), (:F)--(:C), (:atom)}'::graph[])
         AS pattern;
SELECT graph_contains('(:halogen)', '(:F)', :halogens) AS upwards;
SELECT graph_count('(a)-[:x]-(b)-[:x]-(a)-[:y]-(b)', '(a)-[:any]-(b)-[:x]-(a)',
                   edge_taxonomy => 'x < any, y < any');
SELECT t, graph_contains('(:F)', '(:halogen)', t)
FROM (VALUES ('F < halogen'::taxonomy), (NULL), ('F < gas'), ('F < halogen')) AS cases(t);

SELECT graph_features('(:F)--(:C)', '{(:C), (:N), (:halogen)--(:C)}') AS plain,
       graph_features('(:F)--(:C)', '{(:C), (:N), (:halogen)--(:C)}', :halogens) AS general,
       graph_features('(:F)--(:C)', '{}') AS none;
SELECT graph_features('(a)', '{(a), NULL}');

-- pattern_support
CREATE TABLE few (id int, g graph);
INSERT INTO few VALUES (30, '(:C)--(:F)'), (10, '(:Cl)--(:C)--(:F)'), (20, '(:C)'), (40, NULL);
SELECT * FROM pattern_support('{(:C)--(:F), (:N), (:C), "", (:C)-->(:F), (:C)--(:F)}', 'few');
SELECT * FROM pattern_support('{(:halogen)--(:C)--(:halogen)}', 'SELECT * FROM few WHERE id < 40',
                              :halogens, with_ids => false);
SELECT * FROM pattern_support('{(:C)}', 'SELECT * FROM few WHERE false');
SELECT count(*) FROM pattern_support(NULL, 'few');
SELECT * FROM pattern_support('{(:C)}', NULL);
SELECT * FROM pattern_support('{NULL}', 'few');

-- What is kept between rows follows the arguments, also after an error and when it is dropped.
CREATE FUNCTION chain(edges int) RETURNS graph LANGUAGE sql
    AS $$ SELECT ('()' || repeat('--()', edges))::graph $$;
DO $$
DECLARE
    patterns graph[];
BEGIN
    FOR i IN 1..6 LOOP
        patterns := ARRAY[CASE WHEN i <> 3 THEN chain(i) END];
        BEGIN
            RAISE NOTICE '%: %', i, graph_features(chain(4), patterns);
        EXCEPTION WHEN null_value_not_allowed THEN
            RAISE NOTICE '%: refused', i;
        END;
    END LOOP;
END $$;
SET work_mem = '64kB';
WITH paths AS MATERIALIZED (SELECT n, chain(n) FROM generate_series(1, 60) AS n)
SELECT bool_and(graph_count(a.chain, b.chain) = greatest(a.n - b.n + 1, 0)) FROM paths a, paths b;
RESET work_mem;

-- Large and symmetric patterns
CREATE FUNCTION star(leaves int) RETURNS graph LANGUAGE sql
    AS $$ SELECT ('(hub)' || repeat(', (hub)--()', leaves))::graph $$;
SELECT star(199) @> star(200) AS smaller, star(10000) @> star(200) AS larger,
       graph_count(star(201), star(200));
SELECT g @> g AS contains, graph_count(g, g),
       (SELECT count(*) FROM graph_matches(g, g) AS m, jsonb_object_keys(m)) AS keys
FROM (VALUES (chain(99999)), (star(99999))) AS cases(g);
-- A tree without labels, and the same with its edges in another order and directed
WITH edges AS (SELECT v, abs(hashint4(v) % v) AS parent FROM generate_series(1, 99999) AS v)
SELECT g @> pattern AS contains, pattern @> g AS within,
       (SELECT count(*)
        FROM (SELECT least(a, b), greatest(a, b)
              FROM edges, CAST(m->>('n' || v) AS int) AS a, CAST(m->>('n' || parent) AS int) AS b
              INTERSECT SELECT parent, v FROM edges) AS images) AS edges_mapped
FROM (SELECT string_agg(format('(%s)-->(%s)', v, parent), ',' ORDER BY v)::graph AS g,
             string_agg(format('(n%s)--(n%s)', v, parent), ',' ORDER BY hashint4(v))::graph AS pattern
      FROM edges) AS trees,
     LATERAL (SELECT graph_matches(g, pattern) || '{}' AS m OFFSET 0) AS detoasted;

DROP TABLE few;
DROP FUNCTION chain, star;
