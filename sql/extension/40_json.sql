-- NetworkX's node-link form

CREATE FUNCTION graph_to_jsonb(g graph) RETURNS jsonb
    AS 'MODULE_PATHNAME', 'ggpm_graph_to_jsonb' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION graph_to_jsonb(graph) IS 'a graph in NetworkX''s node-link form';

CREATE FUNCTION graph_from_jsonb(node_link jsonb, vertex_label text DEFAULT 'label',
                                 edge_label text DEFAULT 'label') RETURNS graph
    AS 'MODULE_PATHNAME', 'ggpm_graph_from_jsonb' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 200;
COMMENT ON FUNCTION graph_from_jsonb(jsonb, text, text) IS
    'reads NetworkX''s node-link form, taking labels from the named attributes';

CREATE FUNCTION graph(node_link jsonb) RETURNS graph
    AS 'MODULE_PATHNAME', 'ggpm_graph_from_jsonb' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 200;
COMMENT ON FUNCTION graph(jsonb) IS 'the cast from jsonb to graph';

CREATE CAST (graph AS jsonb) WITH FUNCTION graph_to_jsonb(graph);
COMMENT ON CAST (graph AS jsonb) IS 'writes NetworkX''s node-link form';

CREATE CAST (jsonb AS graph) WITH FUNCTION graph(jsonb);
COMMENT ON CAST (jsonb AS graph) IS 'reads NetworkX''s node-link form';

