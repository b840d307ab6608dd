-- gSpan, DOT, SVG and reports. test/interop gives them to real parsers, in several encodings.
\pset format unaligned
\pset tuples_only on

-- gSpan
SELECT graph_to_gspan('(a:C)-[:"two words"]-(b)-[:"#"]-(a)--(c:"""q")', 7);
SELECT g, graph FROM unnest(ARRAY['', '(0:a)-[:x]-(1:b)-[:x]-(0)', '(0:" ")-[:"% c"]-(1:"//")',
                                  '(0:"a""b")-[:"""a"""]-(0)']::graph[]) g,
     read_gspan(graph_to_gspan(g, 1));
SELECT id, graph FROM read_gspan(graph_to_gspan('(0)<-[:x]-(1)', 9223372036854775807), directed => true);
SELECT graph_to_gspan('(a)', -1);
SELECT graph_to_gspan(E'(:"one\ntwo")', 1);
SELECT graph_to_gspan(U&'()-[:"a\FEFF"]-()', 1);

-- DOT
SELECT graph_to_dot('(a:C)-[:double]-(b:O), (c)');
SELECT graph_to_dot(E'("a\\\\":"""\\N&amp;")-[:"x\ny\t"]->(node:"<b>é</b>")');

-- SVG
SELECT graph_to_svg('');
SELECT graph_to_svg('(a:"<é>")-[:x]->(b)');
CREATE FUNCTION pg_temp.drawn(g graph) RETURNS text LANGUAGE sql AS $$
    SELECT format('%s lines, %s curves, %s arrows, texts %s',
                  (SELECT count(*) FROM regexp_matches(svg, 'd="M[^"]*L', 'g')),
                  (SELECT count(DISTINCT m) FROM regexp_matches(svg, 'd="M[^"]*C[^"]*', 'g') m),
                  (SELECT count(DISTINCT m) FROM regexp_matches(svg, '<polygon [^>]*', 'g') m),
                  ARRAY(SELECT DISTINCT m[1] FROM regexp_matches(svg, '>([^<]*)</text>', 'g') m ORDER BY 1))
    FROM graph_to_svg(g) svg
$$;
SELECT g, pg_temp.drawn(g)
FROM unnest(ARRAY['(:C)-[:single]-(:C)-[:double]-(:C)-[:triple]-(:N)-[:aromatic]-(:C)-[:other]-(:C)',
                  '(:C)-[:single]-(:C)--(:C)', '(:C)-[:double]->(:C)',
                  '(a)-->(a)-->(a)-->(b)-->(a)-->(b)']::graph[]) g;
SELECT pg_temp.drawn(('(:A)-[:rare]-(:A)' || repeat('-[:usual]-(:A)', 13))::graph);
SELECT pg_temp.drawn(format('(:%s)', repeat('x', 40))::graph);

-- Limits
SELECT length(graph_to_svg(('()' || repeat('--()', 1999))::graph)) > 0;
SELECT graph_to_svg(('()' || repeat('--()', 2000))::graph);
SELECT graph_to_svg(('(a)' || repeat('--(a)', 10001))::graph);

-- Reports
CREATE FUNCTION pg_temp.page(query text) RETURNS text LANGUAGE sql AS $$
    SELECT regexp_replace(substring(pattern_report(query, 'A & B') FROM '<body>.*</body>'),
                          '<svg.*?</svg>', '[picture]', 'g')
$$;
CREATE DOMAIN molecule AS graph;
CREATE TABLE found AS
SELECT '(:C)--(:O)'::molecule AS "<pattern>", 3 AS support, 2 / 3.0 AS frequency, 1234.56789 AS score,
       true AS optimal, NULL AS nothing, ARRAY[1, NULL] AS few, ARRAY[1, 2, 3, 4, 5, 6] AS more;
SELECT pg_temp.page('found');
SELECT pg_temp.page('SELECT * FROM found WHERE false');
SELECT pg_temp.page($$SELECT NULL::graph AS a, ('()' || repeat('--()', 2000))::graph AS b$$);
SELECT length(page) < 20000, substring(page FROM '<summary>1.*?</summary>'), substring(page FROM '999, .*? more')
FROM pg_temp.page($$SELECT ''::graph, ARRAY(SELECT generate_series(1, 100000)), repeat('x', 1000000)$$) page;
SELECT pattern_report('SELECT 1');
SELECT pattern_report('DELETE FROM found');
SELECT pattern_report('SELECT NULL::graph FROM generate_series(1, 10001)');
DROP TABLE found;
DROP DOMAIN molecule;
