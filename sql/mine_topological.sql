-- mine_topological, graph_contains_minor and graph_minor_matches.
CREATE TABLE amines (id int, g graph);
INSERT INTO amines VALUES
    (1, '(n:N)-[:single]-(a:C)-[:single]-(x:Cl)'),
    (2, '(n:N)-[:single]-(a:C)-[:single]-(b:C)-[:single]-(x:Cl)'),
    (3, '(n:N)-[:single]-(a:C)-[:double]-(b:S)-[:single]-(x:F)');

SELECT pattern, graph_ids FROM mine_topological('amines', 0.6, min_inner => 1) ORDER BY pattern::text;
SELECT pattern, graph_ids FROM mine_topological('amines', 0.6, keep => 'closed') ORDER BY pattern::text;
SELECT pattern, graph_ids FROM mine_topological('amines', 0.3, min_inner => 1, relabel => 'length')
WHERE pattern @> '(:N)' ORDER BY pattern::text;

-- Direct edges count below min_inner, and only whole chains do.
SELECT pattern, graph_ids FROM mine_topological('amines', 0.3, min_inner => 1, relabel => 'chain', max_edges => 1)
ORDER BY pattern::text;
SELECT count(*) FROM mine_topological('amines', 0.3, relabel => 'chain', chain_edge => 'other')
WHERE pattern::text LIKE '%chain%';

-- Rules are read from the from_label end, and match the whole of the inner labels.
SELECT pattern, graph_ids
FROM mine_topological('amines', 0.3, rules => ARRAY[('F', NULL, '(?i)s c'), ('N', 'Cl', 'C')]::path_rule[])
ORDER BY pattern::text;
SELECT count(*) FROM mine_topological('amines', 0.3, rules => '{}');

-- A halogen within two atoms of a nitrogen.
SELECT keep, pattern, support
FROM unnest('{all,every}'::text[]) AS keep,
     mine_topological('amines', 0.6, min_inner => 1, taxonomy => 'F < halogen < atom, Cl < halogen, N, C, S', keep => keep)
WHERE pattern @> '(:N)' ORDER BY keep, pattern::text;

-- The user's function is called once for each distinct sequence, in each direction.
CREATE SEQUENCE calls;
CREATE FUNCTION saturation(vertex_labels text[], edge_labels text[]) RETURNS text LANGUAGE sql AS $$
    SELECT nextval('calls');
    SELECT CASE WHEN cardinality(vertex_labels) < 3 THEN NULL
                WHEN 'double' = ANY (edge_labels) THEN 'stiff' ELSE 'loose' END $$;
SELECT pattern, graph_ids FROM mine_topological('amines', 0.3, relabel_with => 'saturation(text[], text[])')
WHERE pattern @> '(:N)' ORDER BY pattern::text;
SELECT currval('calls'), setval('calls', 1, false);
SELECT count(*) FROM amines, generate_series(1, 10)
WHERE graph_contains_minor(g, '(:N)-[:loose]-(:Cl)', relabel_with => 'saturation(text[], text[])');
SELECT currval('calls');

-- Where a minor sits. Paths run from each pattern edge's source, and symmetric mappings are one.
SELECT id, vertices, paths FROM amines, graph_minor_matches(g, '(x:Cl)--(y:N)') ORDER BY id;
SELECT paths FROM graph_minor_matches('(a)--(b)--(c)--(d)--(a)', '(x)--(y)--(z)--(x)', max_inner => 1) ORDER BY 1;
SELECT graph_contains_minor('(:a)-->()-->(:b)', '(:a)-->(:b)') AS along,
       graph_contains_minor('(:a)-->()<--(:b)', '(:a)-->(:b)') AS against,
       graph_contains_minor('(:a)-->()<--(:b)', '(:a)--(:b)') AS undirected,
       graph_contains_minor('(:a)--()--(:b)', '(:a)-->(:b)') AS no_arrows,
       graph_contains_minor(NULL, '(:a)--(:b)') AS unknown;
-- Paths share no vertex, and the arguments may change from row to row.
SELECT most, graph_contains_minor('(:a)--(h)--(:b), (h)--(:c)', '(:b)--(:a)--(:c)', max_inner => most) AS crossing,
       graph_contains_minor('(:a)--()--(:b)', '(:a)--(:b)', max_inner => most) AS long
FROM generate_series(0, 1) AS most;

-- A clique has too many paths to list, but none that a shortcut does not replace.
SELECT count(*) FROM mine_topological(
    $$SELECT graph_agg(i, '', '', j, '') FROM generate_series(1, 30) i, generate_series(1, i - 1) j$$,
    1, max_inner => 8, max_edges => 4);

-- Errors.
CREATE FUNCTION first_label(text[], text[]) RETURNS text RETURN $1[1];
CREATE FUNCTION broken(text[], text[]) RETURNS text RETURN 1 / (cardinality($1) - 3);
\set VERBOSITY terse
SELECT * FROM mine_topological('amines', 0.5, min_inner => 3);
SELECT * FROM mine_topological('amines', 0.5, min_inner => -1);
SELECT * FROM mine_topological('amines', 0.5, relabel => 'colour');
SELECT * FROM mine_topological('amines', 0.5, rules => ARRAY[(NULL, NULL, 'C)|(N')]::path_rule[]);
SELECT * FROM mine_topological('amines', 0.5, rules => ARRAY[NULL]::path_rule[]);
SELECT * FROM mine_topological('amines', 0.5, relabel_with => 'lower(text)');
SELECT * FROM mine_topological('amines', 0.5, relabel_with => 'first_label(text[], text[])', relabel => 'length');
SELECT * FROM mine_topological('amines', 0.5, relabel_with => 'first_label(text[], text[])');
SELECT * FROM mine_topological('amines', 0.5, relabel_with => 'broken(text[], text[])');
SELECT graph_contains_minor('()--()', '(), ()--()');
SELECT graph_contains_minor('()--()', '(a)--(b)--(a)');

DROP FUNCTION saturation, first_label, broken;
DROP SEQUENCE calls;
DROP TABLE amines;
