-- NetworkX's node-link form. test/interop holds it against NetworkX itself.
\pset format unaligned
\pset tuples_only on

SELECT '(0:C)-[:double]-(o:O)'::graph::jsonb;
SELECT ''::graph::jsonb;

-- The value is in jsonb's own order, or look-ups would miss.
SELECT j = j::text::jsonb, j #>> '{links,0,target}', j -> 'multigraph'
FROM CAST('(0:C)-[:double]-(o:O)'::graph AS jsonb) j;

-- Only keys that read back the same become numbers.
SELECT jsonb_path_query_array('(7), (007), ("-3"), ("-0"), ("+1"), ("1.0"), (""), (1234567890123456)'
                              ::graph::jsonb, '$.nodes[*].id');

-- Directions, parallel edges and the way back
SELECT g, g::jsonb -> 'directed', g::jsonb -> 'multigraph', g::jsonb::graph::text = g::text
FROM unnest(ARRAY['(a)--(b)--(a)', '(a)-->(b)-->(a)', '(a)-->(b)<--(a)', '(a)--(a)', '(a)--(a)--(a)',
                  '(1:"""\")-[:"é"]-(2), (3)']::graph[]) g;

-- Either name for the edges, and ids and labels of any type
SELECT '{"nodes": [{"id": 1}, {"id": "x", "label": 6}], "links": [{"source": 1, "target": "x"}]}'::jsonb::graph;
SELECT '{"directed": true, "nodes": [{"id": [0, 1], "label": null}, {"id": 2.5, "label": {"a": 1}}],
         "edges": [{"source": 2.5, "target": [0, 1], "label": true, "key": 0}]}'::jsonb::graph;
SELECT graph_from_jsonb('{"nodes": [{"id": 0, "element": "C"}],
                          "edges": [{"source": 0, "target": 0, "order": 2}]}', 'element', 'order');

-- Errors
SELECT '[]'::jsonb::graph;
SELECT 'null'::jsonb::graph;
SELECT '{"edges": []}'::jsonb::graph;
SELECT '{"nodes": []}'::jsonb::graph;
SELECT '{"nodes": [], "links": {}}'::jsonb::graph;
SELECT '{"nodes": [], "links": [], "edges": 1}'::jsonb::graph;
SELECT ('(a)--(b)'::graph::jsonb #- '{edges,0}')::graph;
SELECT '{"nodes": [1], "edges": []}'::jsonb::graph;
SELECT '{"nodes": [{"id": 1}, {"name": 2}], "edges": []}'::jsonb::graph;
SELECT '{"nodes": [{"id": 1}, {"id": "1"}], "edges": []}'::jsonb::graph;
SELECT '{"nodes": [{"id": 1}], "edges": [{"source": 1}]}'::jsonb::graph;
SELECT '{"nodes": [{"id": 1}], "edges": [{"source": 1, "target": 2}]}'::jsonb::graph;
SELECT '{"nodes": [], "edges": [], "directed": "yes"}'::jsonb::graph;
SELECT ('(a)--(b)--(a)'::graph::jsonb || '{"multigraph": false}')::graph;
SELECT jsonb_build_object('edges', '[]'::jsonb, 'nodes',
                          jsonb_build_array(jsonb_build_object('id', repeat('x', 70000))))::graph;
\echo :LAST_ERROR_SQLSTATE
