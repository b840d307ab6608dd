-- The type graph: its text and binary forms, graph_agg, inspection and copies.
\pset format unaligned
\pset null NULL

-- What a statement gives, or its error.
CREATE FUNCTION pg_temp.outcome(query text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE result text;
BEGIN
    EXECUTE query INTO result;
    RETURN result;
EXCEPTION WHEN OTHERS THEN
    RETURN SQLSTATE || ' ' || SQLERRM;
END $$;

-- Text
SELECT g, g::text::graph::text = g::text AS reads_back FROM unnest(ARRAY[
    '', '()', '(0:C)-[:double]-(1:O), (0)-[:single]-(2:N)',
    '(o17:Order)-[:placedBy]->(:Customer)<-[:serves]-(e4:"Employee.Sales.Alice")',
    '(a)--(b), (b)--(c), (c)--(a)', '(a)-->(a)-->(b)<--(a), (z:lone)', '()--(0)--(), (2)',
    '(a)--(b), (a:late), (a:late)', E' ( a : "x" )\n-[ : y ]-\t( b ) -[]- (c:"")',
    '("":"say ""hi""")-[:","]-(é:ü)', '(2), (0), (1)', '(007)--(7)']::graph[]) g;

SELECT pg_temp.outcome(format('SELECT %L::graph', input)) FROM unnest(ARRAY[
    'a', '(a', '(a:)', '(a:b.c)', '(a)(b)', '(a),', '(a)-(b)', '(a)--', '(a)-[x]-(b)',
    '(a)-[:x-(b)', '(a)<-->(b)', '(a)--(b)-->(c)', '(a:X)--(a:Y)', '("a)', '(é:ü) x',
    '(:' || repeat('x', 65536) || ')']) input;
SELECT '(a:C.3)'::graph;
SELECT vertex_count(('(:' || repeat('x', 65535) || ')')::graph);

-- Binary input: each case goes out as a bytea, and comes in as a graph.
CREATE TEMP TABLE received (g graph);
\set SHOW_CONTEXT never
-- a good value
\copy (SELECT decode('01 03 02 01 02 0141 0178 00 00 000101 0161 0162', 'hex')) TO results/graph.copy binary
\copy received FROM results/graph.copy binary
-- no bytes
\copy (SELECT decode('', 'hex')) TO results/graph.copy binary
\copy received FROM results/graph.copy binary
-- a later version
\copy (SELECT decode('02 00 00 00 00', 'hex')) TO results/graph.copy binary
\copy received FROM results/graph.copy binary
-- unknown flags
\copy (SELECT decode('01 06 00 00 00', 'hex')) TO results/graph.copy binary
\copy received FROM results/graph.copy binary
-- cut short
\copy (SELECT decode('01 03 02 01 02 0141 0178 00 00 000101 0161 01', 'hex')) TO results/graph.copy binary
\copy received FROM results/graph.copy binary
-- too long
\copy (SELECT decode('01 00 00 00 00 00', 'hex')) TO results/graph.copy binary
\copy received FROM results/graph.copy binary
-- a huge count
\copy (SELECT decode('01 00 ffffffff0f 00 00', 'hex')) TO results/graph.copy binary
\copy received FROM results/graph.copy binary
-- no such vertex
\copy (SELECT decode('01 00 01 01 01 00 00 000100', 'hex')) TO results/graph.copy binary
\copy received FROM results/graph.copy binary
-- no such label
\copy (SELECT decode('01 00 01 00 01 00 01', 'hex')) TO results/graph.copy binary
\copy received FROM results/graph.copy binary
-- directed without edges
\copy (SELECT decode('01 01 01 00 01 00 00', 'hex')) TO results/graph.copy binary
\copy received FROM results/graph.copy binary
-- an unused label
\copy (SELECT decode('01 00 01 00 02 0141 0142 00', 'hex')) TO results/graph.copy binary
\copy received FROM results/graph.copy binary
-- a label twice
\copy (SELECT decode('01 00 02 00 02 0141 0141 00 01', 'hex')) TO results/graph.copy binary
\copy received FROM results/graph.copy binary
-- a key twice
\copy (SELECT decode('01 02 02 00 01 00 00 00 0161 0161', 'hex')) TO results/graph.copy binary
\copy received FROM results/graph.copy binary
-- NUL
\copy (SELECT decode('01 00 01 00 01 0100 00', 'hex')) TO results/graph.copy binary
\copy received FROM results/graph.copy binary
-- not UTF-8
\copy (SELECT decode('01 02 01 00 01 00 00 01e9', 'hex')) TO results/graph.copy binary
\copy received FROM results/graph.copy binary
-- a long label
\copy (SELECT decode('01 00 01 00 01 808004' || repeat('41', 65536) || '00', 'hex')) TO results/graph.copy binary
\copy received FROM results/graph.copy binary
TABLE received;

-- Binary COPY into a database of another encoding, and back.
SELECT current_database() AS home \gset
\copy (SELECT '("é":"größe")-[:"±"]->(b)'::graph) TO results/graph.copy binary
CREATE DATABASE ggpm_graph_latin1 ENCODING 'LATIN1' LOCALE 'C' TEMPLATE template0;
\c ggpm_graph_latin1
CREATE EXTENSION ggpm;
CREATE TABLE moved (g graph);
SET client_encoding = 'LATIN1';
\copy moved FROM results/graph.copy binary
\copy moved TO results/graph.copy binary
SET client_encoding = 'UTF8';
SELECT key, label, octet_length(label) FROM moved, graph_vertices(g);
\c :home
DROP DATABASE ggpm_graph_latin1;
CREATE TEMP TABLE moved (g graph);
\copy moved FROM results/graph.copy binary
TABLE moved;

-- graph_agg
CREATE TEMP TABLE links (id int, s int, sl text, el text, t bigint, tl varchar);
INSERT INTO links VALUES (1, 1, 'A', 'x', 2, 'B'), (1, 2, NULL, NULL, 3, NULL),
    (1, 3, 'C', 'y', 3, 'C'), (1, 9, 'Z', NULL, NULL, NULL), (2, NULL, NULL, 'x', 5, 'E'),
    (3, NULL, NULL, NULL, NULL, NULL);
SELECT id, graph_agg(s, sl, el, t, tl), graph_agg(s, sl, el, t, tl, true)
FROM links GROUP BY id ORDER BY id;
SELECT graph_agg(s, sl, el, t, tl) FROM links WHERE false;
SELECT graph_agg(s, sl, el, t, tl) OVER (ORDER BY s) FROM links WHERE id = 1;
SELECT graph_agg('a', 'A', 'x', 'b', 'B'), graph_agg('a', NULL, NULL, NULL, NULL),
       graph_agg(DISTINCT 'a', 'A', NULL, 1, NULL, NULL), graph_agg('a', '', '', n, '' ORDER BY -n)
FROM generate_series(1, 2) n;
SELECT graph_agg('a'::char(5), '', '', true, ''), graph_agg(1.50, '', '', ROW(1, 'x'), '');
SELECT graph_agg(1, label, '', 2, '') FROM unnest('{A,B}'::text[]) label;
SELECT graph_agg(n, '', '', 0, '', n = 1) FROM generate_series(1, 2) n;
SELECT graph_agg(repeat('k', 65536), '', '', 0, '');
SELECT vertex_count(g), edge_count(g), graph_shape(g), g::text::graph = g AS reads_back
FROM (SELECT graph_agg(n, n::text, 'e', n + 1, NULL) g FROM generate_series(1, 100000) n) large;

-- Inspection
SELECT * FROM graph_vertices('(a:A)-[:x]->(:B)<--(c)');
SELECT * FROM graph_edges('(a:A)-[:x]->(:B)<--(c)');
SELECT g, vertex_count(g), edge_count(g), graph_is_directed(g), graph_shape(g) FROM unnest(ARRAY[
    '', '(a)', '(a)-->(b)<--(c)', '(a)--(b)--(c), (b)--(d)', '(a)--(a)', '(a)-->(b)-->(a)',
    '(a)--(b)--(a), (c)']::graph[]) g;

-- Copies
\set g '''(a:C)-[:x]->(b:H)-[:x]->(a)-[:x]->(b)<-[:C]-(a)-->(a)'''
SELECT graph_undirected(:g);
SELECT graph_simple(:g), graph_simple(graph_undirected(:g));
SELECT graph_is_directed(graph_simple('(a)-->(a)'));
SELECT graph_relabel(:g, '{"C": "H", "H": 1}'), graph_relabel(:g, edges => '{"C": "x", "": "y"}');
SELECT graph_relabel(:g)::text = :g::graph::text AS unchanged, graph_relabel(NULL, '{}');
SELECT graph_relabel(:g, '["C"]');
SELECT graph_relabel(:g, edges => '{"x": null}');
SELECT graph_without(:g, '{H,NULL,x}'), graph_without(:g, '{C}'), graph_without(:g, '{C,H}') = '';
SELECT count(DISTINCT graph_rewire(g, seed)::text) > 90 AS seeds_differ
FROM (SELECT graph_agg(n, '', '', (n + 1) % 10, '') g FROM generate_series(0, 9) n) ring,
     generate_series(1, 100) seed;
