-- Three miners on the table of load.sql. Writes build/report.html.
\pset footer off
SET client_min_messages = warning;
\set ECHO queries

\echo
\echo '== Ligands of the benzodiazepine receptor. Those with an activity above 7.5 count as active.'
\echo
SELECT count(*) AS molecules, count(*) FILTER (WHERE active) AS active,
       avg(activity)::numeric(3, 2) AS mean_activity
FROM molecules;

\echo '== mine_taxogram: frequent patterns, in which "halogen" stands for F, Cl, Br or I'
\echo
CREATE TABLE generalized AS
SELECT support, avg(activity)::numeric(3, 2) AS mean_activity, pattern, graph_ids
FROM mine_taxogram('molecules', 'F < halogen, Cl < halogen, Br < halogen, I < halogen',
                   min_support => 0.2, max_edges => 8)
JOIN molecules ON id = ANY (graph_ids)
WHERE pattern @> '(:halogen)'
GROUP BY pattern, support, graph_ids;
SELECT support, mean_activity, pattern FROM generalized
WHERE edge_count(pattern) <= 3 ORDER BY mean_activity DESC, support LIMIT 3;

\echo '== mine_topological: frequent patterns whose edges stand for paths, here labelled'
\echo '   with the number of atoms on the way'
\echo
CREATE TABLE topological AS
SELECT support, avg(activity)::numeric(3, 2) AS mean_activity, pattern, graph_ids
FROM mine_topological('molecules', min_support => 0.3, min_inner => 1, max_inner => 3,
                      relabel => 'length', max_edges => 3)
JOIN molecules ON id = ANY (graph_ids)
GROUP BY pattern, support, graph_ids;
SELECT support, mean_activity, pattern FROM topological
WHERE edge_count(pattern) <= 2 ORDER BY mean_activity DESC, support LIMIT 3;

\echo '== leap_best: the patterns that best tell active molecules from the others'
\echo
CREATE TABLE discriminative AS
SELECT * FROM leap_best('molecules', objective => 'information_gain', top_k => 3);
SELECT positives, negatives, pattern FROM discriminative ORDER BY rank;

\set ECHO none
-- Of the patterns that are in the same molecules, the report shows the largest.
CREATE VIEW shown AS
(SELECT DISTINCT ON (mean_activity, graph_ids) 'mine_taxogram' AS miner, pattern, graph_ids
 FROM generalized ORDER BY mean_activity DESC, graph_ids, edge_count(pattern) DESC, pattern LIMIT 5)
UNION ALL
(SELECT DISTINCT ON (mean_activity, graph_ids) 'mine_topological', pattern, graph_ids
 FROM topological ORDER BY mean_activity DESC, graph_ids, edge_count(pattern) DESC, pattern LIMIT 5)
UNION ALL
(SELECT 'leap_best', pattern, graph_ids FROM discriminative ORDER BY rank);

SELECT pattern_report($$
    SELECT miner, pattern, found.*
    FROM shown, LATERAL (SELECT count(*) AS support, count(*) FILTER (WHERE active) AS active,
                                avg(activity)::numeric(3, 2) AS "mean activity",
                                array_agg(id ORDER BY id) AS molecules
                         FROM molecules WHERE id = ANY (graph_ids)) found
$$, title => 'Patterns in 163 ligands of the benzodiazepine receptor')
\g (format=unaligned tuples_only=on) build/report.html
