-- Draws the README's picture: test/with-cluster psql -Xq -f doc/demo/picture.sql > doc/patterns.svg
\ir load.sql
SET client_min_messages = warning;

WITH found(place, miner, pattern, graph_ids) AS (
    SELECT 0, 'mine_taxogram', pattern, graph_ids
    FROM mine_taxogram('molecules', 'F < halogen, Cl < halogen, Br < halogen, I < halogen',
                       min_support => 0.2, max_edges => 8)
    WHERE graph_shape(pattern) = 'cyclic' AND pattern @> '(:halogen)'
    UNION ALL
    SELECT 1, 'mine_topological', pattern, graph_ids
    FROM mine_topological('molecules', min_support => 0.3, min_inner => 1, max_inner => 3,
                          relabel => 'length', max_edges => 3)
    WHERE graph_shape(pattern) = 'cyclic' AND NOT pattern @> '(:C)'
    UNION ALL
    SELECT 2, 'leap_best', pattern, graph_ids FROM leap_best('molecules')
), best AS (
    SELECT DISTINCT ON (place) place, miner, graph_to_svg(pattern) AS svg, counts.*
    FROM found, LATERAL (SELECT count(*) AS support, count(*) FILTER (WHERE active) AS actives
                         FROM molecules WHERE id = ANY (graph_ids)) counts
    ORDER BY place, actives::float8 / support DESC, pattern
)
SELECT '<svg xmlns="http://www.w3.org/2000/svg" width="720" height="230" viewBox="0 0 720 230"
  font-family="Helvetica,Arial,sans-serif" font-size="14" text-anchor="middle" fill="#1f2328">
<rect x="0.5" y="0.5" width="719" height="229" rx="8" fill="#fff" stroke="#d0d7de"/>
' || string_agg(format('<g transform="translate(%s)">
<text y="28" font-weight="bold">%s</text>
<g transform="translate(%s %s)">%s</g>
<text y="214" fill="#57606a">in %s molecules, %s of them active</text>
</g>
', 125 + 235 * place, miner, -substring(svg FROM 'width="(\d+)"')::int / 2,
   116 - substring(svg FROM 'height="(\d+)"')::int / 2, svg, support, actives), '' ORDER BY place)
   || '</svg>'
FROM best
\g (format=unaligned tuples_only=on)
