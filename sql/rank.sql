\pset null NULL
SET extra_float_digits = -9;

CREATE TABLE graphs (id integer, g graph);
INSERT INTO graphs SELECT i, '(0:C)-[:s]-(1:C)-[:s]-(2:N)-[:s]-(0)-[:d]-(:O)' FROM generate_series(1, 20) i;
INSERT INTO graphs SELECT i, '(:F)-[:s]-(0:C)-[:s]-(:Cl), (0)-[:s]-(0)' FROM generate_series(21, 30) i;
INSERT INTO graphs SELECT i, '(0:C)-[:s]-(:C)-[:d]-(0)' FROM generate_series(31, 35) i;
CREATE TABLE patterns (pattern graph);
INSERT INTO patterns VALUES
    ('(:C)-[:s]-(:C)'), ('(0:C)-[:s]-(:C)-[:s]-(:N)-[:s]-(0)'), ('(:F)-[:s]-(:C)-[:s]-(:halogen)'),
    ('(:halogen)-[:s]-(:C)-[:s]-(:halogen)'), ('(:atom)-[:s]-(:C)-[:bond]-(:halogen)'),
    ('(0:C)-[:s]-(0)'), ('(0:C)-[:bond]-(:atom)-[:s]-(0)'), ('(:N)'),
    ('(:O)-[:s]-(:O)'), ('(:Xe)-[:s]-(:C)'), ('(:C)-[:s]->(:C)');
\set t '''F < halogen < atom, Cl < halogen, C < atom, N < atom, O < atom'''
\set e '''s < bond, d < bond'''

-- The last three never occur: by chance, for an unknown label, and for want of directions
SELECT * FROM rank_patterns(ARRAY(TABLE patterns), 'graphs', :t, :e);
SELECT * FROM rank_patterns(ARRAY(TABLE patterns), 'graphs', :t, :e, variance => 'worst_case');
SELECT * FROM rank_patterns(ARRAY(TABLE patterns), 'graphs', :t, :e, model => 'blocks');
SELECT ggpm_last_run() ->> 'miner' AS miner, ggpm_last_run() -> 'patterns' AS patterns;

-- Counts are those of graph_count, for mined patterns too
SELECT count(*) AS patterns,
       count(*) FILTER (WHERE occurrences = (SELECT sum(graph_count(g, pattern, :t, :e)) FROM graphs))
           AS same_count
FROM rank_patterns(
    ARRAY(SELECT pattern FROM mine_generalized('graphs', :t, min_count => 1, edge_taxonomy => :e)),
    'graphs', :t, :e);

-- The same where a shared search takes several batches, is given up, or meets too much symmetry
CREATE FUNCTION star(VARIADIC leaves text[]) RETURNS graph LANGUAGE sql
    AS $$ SELECT graph_agg(0, 'hub', '', i, leaf) FROM unnest(leaves) WITH ORDINALITY u(leaf, i) $$;
CREATE TABLE stars AS
SELECT star(VARIADIC array_agg(i::text)) AS g, taxonomy_agg(i, 'any') || 'hub' AS t
FROM generate_series(1, 40) i;
SELECT name, count(*) AS patterns, sum(occurrences),
       bool_and(occurrences = graph_count(g, pattern, t)) AS same_counts
FROM stars, (VALUES
    ('batches', ARRAY(SELECT star('any', (i % 41)::text, CASE WHEN i < 41 THEN 'any' ELSE (i / 41)::text END)
                      FROM generate_series(1, 300) i)),
    ('given up', ARRAY[star('any', 'any', 'any'), star('1', 'any', 'any'), star('1', '2', 'any')]),
    ('symmetry', ARRAY(SELECT star('1', '2', '3', '4', '5', i::text, 'any') FROM generate_series(5, 8) i))
) v(name, list), rank_patterns(list, 'stars', t)
GROUP BY name ORDER BY name;

-- One edge of any kind is expected as often as there are edges, with directions or without
SELECT pattern, occurrences, expected
FROM rank_patterns('{(:x)-->(:x), (:x)--(:x)}',
                   $$SELECT '(0:x)-->(1:x)-->(0)-->(1)-->(:x)'::graph FROM generate_series(1, 9)$$)
ORDER BY pattern::text;

-- log10_p goes on where p_value underflows
SELECT occurrences, p_value, log10_p
FROM rank_patterns(ARRAY['(0)--()--()--(0)'::graph],
                   $$SELECT '(0)--()--()--(0)'::graph FROM generate_series(1, 5000)$$);

-- Long chains: the mean is cheap, the exact variance is not
CREATE FUNCTION chain(labels text[]) RETURNS graph LANGUAGE sql
    AS $$ SELECT string_agg('(:' || label || ')', '-[:s]-')::graph FROM unnest(labels) label $$;
SELECT edge_count(pattern), expected, variance
FROM rank_patterns(ARRAY[chain(array_fill('C'::text, '{6}')), chain(array_fill('C'::text, '{7}')),
                         chain('C'::text || array_fill('atom'::text, '{60}'))], 'graphs', :t);
SELECT expected, variance
FROM rank_patterns(ARRAY[chain(array_fill('C'::text, '{7}'))], 'graphs', variance => 'exact');
SELECT * FROM rank_patterns(ARRAY[chain(array_fill('C'::text, '{20}'))], 'graphs', variance => 'exact');

-- Nothing to rank, or nothing to count in
SELECT count(*) FROM rank_patterns('{}', 'graphs');
SELECT count(*) FROM rank_patterns(NULL, 'graphs');
SELECT * FROM rank_patterns(ARRAY['(:C)--(:C)'::graph], 'SELECT * FROM graphs WHERE false');

SELECT * FROM rank_patterns('{NULL}', 'graphs');
SELECT * FROM rank_patterns('{}', NULL);
SELECT * FROM rank_patterns('{}', 'graphs', variance => 'none');
SELECT * FROM rank_patterns('{}', 'graphs', model => 'none');
SELECT * FROM rank_patterns(ARRAY['(:C)', '(:C), (:N)']::graph[], 'graphs');
SELECT * FROM rank_patterns(ARRAY[chain(array_fill('C'::text, '{258}'))], 'graphs');
SELECT * FROM rank_patterns(
    ARRAY(SELECT graph_agg(0, 'C', 's', i, ('{C,N,O,F,Cl,halogen,atom}'::text[])[1 + i % 7])
          FROM generate_series(1, 14) i), 'graphs', :t);

DROP TABLE graphs, patterns, stars;
DROP FUNCTION chain, star;
