-- Building, inspecting and copying graphs

CREATE FUNCTION graph_agg_final(internal) RETURNS graph
    AS 'MODULE_PATHNAME', 'ggpm_graph_agg_final'
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION graph_agg_final(internal) IS 'final function of graph_agg';

CREATE FUNCTION graph_agg_step(internal, "any", text, text, "any", text) RETURNS internal
    AS 'MODULE_PATHNAME', 'ggpm_graph_agg_step'
    LANGUAGE c STABLE PARALLEL SAFE COST 5;
COMMENT ON FUNCTION graph_agg_step(internal, "any", text, text, "any", text)
    IS 'transition function of graph_agg';

CREATE AGGREGATE graph_agg(
    source "any", source_label text, edge_label text,
    target "any", target_label text
) (SFUNC = graph_agg_step, STYPE = internal, FINALFUNC = graph_agg_final, PARALLEL = SAFE);
COMMENT ON AGGREGATE graph_agg("any", text, text, "any", text)
    IS 'an undirected graph from rows of edges';

CREATE FUNCTION graph_agg_step(internal, "any", text, text, "any", text, boolean) RETURNS internal
    AS 'MODULE_PATHNAME', 'ggpm_graph_agg_step'
    LANGUAGE c STABLE PARALLEL SAFE COST 5;
COMMENT ON FUNCTION graph_agg_step(internal, "any", text, text, "any", text, boolean)
    IS 'transition function of graph_agg';

CREATE AGGREGATE graph_agg(
    source "any", source_label text, edge_label text,
    target "any", target_label text, directed boolean
) (SFUNC = graph_agg_step, STYPE = internal, FINALFUNC = graph_agg_final, PARALLEL = SAFE);
COMMENT ON AGGREGATE graph_agg("any", text, text, "any", text, boolean)
    IS 'a directed or undirected graph from rows of edges';

CREATE FUNCTION graph_vertices(g graph) RETURNS TABLE (key text, label text)
    AS 'MODULE_PATHNAME', 'ggpm_graph_vertices'
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 20 ROWS 30;
COMMENT ON FUNCTION graph_vertices(graph) IS 'the vertices of a graph';

CREATE FUNCTION graph_edges(g graph)
    RETURNS TABLE (source text, source_label text, label text, target text, target_label text)
    AS 'MODULE_PATHNAME', 'ggpm_graph_edges'
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 20 ROWS 30;
COMMENT ON FUNCTION graph_edges(graph) IS 'the edges of a graph';

CREATE FUNCTION vertex_count(g graph) RETURNS integer
    AS 'MODULE_PATHNAME', 'ggpm_vertex_count'
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2;
COMMENT ON FUNCTION vertex_count(graph) IS 'the number of vertices';

CREATE FUNCTION edge_count(g graph) RETURNS integer
    AS 'MODULE_PATHNAME', 'ggpm_edge_count'
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2;
COMMENT ON FUNCTION edge_count(graph) IS 'the number of edges';

CREATE FUNCTION graph_is_directed(g graph) RETURNS boolean
    AS 'MODULE_PATHNAME', 'ggpm_graph_is_directed'
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2;
COMMENT ON FUNCTION graph_is_directed(graph) IS 'whether a graph has directed edges';

CREATE FUNCTION graph_shape(g graph) RETURNS text
    AS 'MODULE_PATHNAME', 'ggpm_graph_shape'
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;
COMMENT ON FUNCTION graph_shape(graph) IS 'path, tree, cyclic or disconnected';

CREATE FUNCTION graph_undirected(g graph) RETURNS graph
    AS 'MODULE_PATHNAME', 'ggpm_graph_undirected'
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;
COMMENT ON FUNCTION graph_undirected(graph) IS 'a copy without directions';

CREATE FUNCTION graph_simple(g graph) RETURNS graph
    AS 'MODULE_PATHNAME', 'ggpm_graph_simple'
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION graph_simple(graph) IS 'a copy without loops and repeated edges';

CREATE FUNCTION graph_relabel(g graph, vertices jsonb DEFAULT NULL, edges jsonb DEFAULT NULL)
    RETURNS graph
    AS 'MODULE_PATHNAME', 'ggpm_graph_relabel'
    LANGUAGE c IMMUTABLE PARALLEL SAFE COST 100;
COMMENT ON FUNCTION graph_relabel(graph, jsonb, jsonb) IS 'a copy with its labels mapped';

CREATE FUNCTION graph_without(g graph, labels text[]) RETURNS graph
    AS 'MODULE_PATHNAME', 'ggpm_graph_without'
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION graph_without(graph, text[])
    IS 'a copy without the vertices that have these labels';

CREATE FUNCTION graph_rewire(g graph, seed bigint) RETURNS graph
    AS 'MODULE_PATHNAME', 'ggpm_graph_rewire'
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 500;
COMMENT ON FUNCTION graph_rewire(graph, bigint)
    IS 'a copy with its edges shuffled, and the same degrees and labels';

