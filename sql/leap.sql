-- leap_best and leap_features.
CREATE TABLE assay (id int, g graph, active boolean);
INSERT INTO assay VALUES
    (1, '(:N)--(:C)--(:F)', true), (2, '(:N)--(:C)--(:Cl)', true), (3, '(:N)--(:C)--(:Cl)', true),
    (4, '(:C)--(:O)', true),
    (5, '(:N)--(:C)--(:O)', false), (6, '(:C)--(:O)', false), (7, '(:O)--(:C)--(:F)', false),
    (8, '(:C)--(:O)', false), (9, '(:S)--(:S)', false);

-- Each score against its definition, for m = 4 and n = 5.
SELECT objective, pattern, positives, negatives, round(score::numeric, 6) AS score, round(CASE objective
    WHEN 'g_test' THEN 8 * (0.25 * ln(0.25 / 0.8) + 0.75 * ln(0.75 / 0.2))
    WHEN 'information_gain' THEN (9 * ln(9.0) - 4 * ln(4.0) - 5 * ln(5.0) - (7 * ln(7.0) - 2 * ln(2.0) - 5 * ln(5.0))) / 9 / ln(2.0)
    WHEN 'chi_square' THEN 9.0 * (2 * 5) ^ 2 / (4 * 5 * 2 * 7)
    WHEN 'cosine' THEN 3 / sqrt(4.0 * 4)
    ELSE 3.0 / 5 END::numeric, 6) AS by_hand
FROM unnest('{g_test,information_gain,chi_square,cosine,jaccard}'::text[]) AS objective, leap_best('assay', objective);

-- Patterns in the same graphs count once.
SELECT rank, pattern, graph_ids, optimal FROM leap_best('assay', 'chi_square', top_k => 100);
SELECT pattern FROM leap_best('assay', 'chi_square', top_k => NULL, min_score => 2.5, method => 'branch_and_bound');
SELECT pattern, positives, negatives FROM leap_best('assay', favor => 'negative');
SELECT pattern FROM leap_best('assay', min_count => 3, top_k => 5);
SELECT pattern FROM leap_best('assay', min_edges => 2);
SELECT pattern, optimal FROM leap_best('assay', sigma => 0.05);

-- Of the generalized patterns in the same graphs, one that is not over-generalized.
SELECT pattern, graph_ids
FROM leap_best('assay', 'information_gain', taxonomy => 'F < halogen < any_halogen, Cl < halogen, C, N, O, S');

CREATE FUNCTION lift(positives bigint, negatives bigint, m int, n numeric) RETURNS float8
RETURN positives::float8 / m - negatives / n;
SELECT pattern, round(score::numeric, 6) FROM leap_best('assay', objective_with => 'lift(bigint, bigint, int, numeric)');

-- No search of a clique ends.
SELECT pattern, optimal FROM leap_best(
    $$SELECT graph_agg(i, '', '', j, ''), k = 1 FROM generate_series(1, 2) k, generate_series(1, 20) i,
             generate_series(1, i - 1) j GROUP BY k$$, 'information_gain', time_limit => '2 s');

-- Features cover every graph, and their ids are those of matching.
CREATE TABLE features AS SELECT * FROM leap_features('assay');
SELECT rank, pattern, positives, negatives, graph_ids FROM features;
SELECT id FROM assay WHERE NOT EXISTS (SELECT FROM features WHERE id = ANY (graph_ids));
SELECT rank FROM features WHERE graph_ids <> ARRAY(SELECT id::bigint FROM assay WHERE g @> pattern ORDER BY id);
SELECT count(*) FROM leap_features('assay', max_features => 2);
SELECT pattern FROM leap_features('assay', favor => 'positive');

-- The class takes two patterns, and only splitting the graphs that have the first finds the second.
CREATE TABLE crossed AS
SELECT id, ('(:a)--(:b)' || CASE WHEN x THEN ', (:x)--(:x)' ELSE '' END || CASE WHEN y THEN ', (:y)--(:y)' ELSE '' END)::graph,
       x AND y AS active
FROM generate_series(0, 47) AS id, LATERAL (VALUES (id % 2 = 0, id % 3 <> 0)) AS has(x, y);
SELECT min_split, array_agg(pattern ORDER BY rank)
FROM unnest('{NULL,5}'::int[]) AS min_split, leap_features('crossed', min_split => min_split, favor => 'positive')
GROUP BY 1 ORDER BY 1;

-- Input and arguments.
SELECT count(*) FROM leap_best('SELECT id, g, CASE WHEN id > 1 THEN active END FROM assay');
SELECT count(*) FROM leap_best('SELECT * FROM assay WHERE false');
SELECT count(*) FROM leap_features('SELECT * FROM assay WHERE false');
SELECT * FROM leap_best('SELECT id, g FROM assay');
SELECT * FROM leap_best('SELECT *, true FROM assay');
SELECT * FROM leap_best('SELECT * FROM assay WHERE active');
SELECT * FROM leap_best('assay', 'accuracy');
SELECT * FROM leap_best('assay', top_k => NULL);
SELECT * FROM leap_best('assay', sigma => 2);
SELECT * FROM leap_best('assay', time_limit => '-1 s');
SELECT * FROM leap_best('assay', objective_with => 'lower(text)');
CREATE FUNCTION odds(p float8, q float8, m float8, n float8) RETURNS float8 RETURN p / nullif(q, 0);
SELECT * FROM leap_best('assay', objective_with => 'odds(float8, float8, float8, float8)');

DROP FUNCTION lift, odds;
DROP TABLE assay, features, crossed;
