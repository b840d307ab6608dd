-- The GIN operator class for @>

CREATE FUNCTION graph_gin_extract_value(graph, internal, internal) RETURNS internal
    AS 'MODULE_PATHNAME', 'ggpm_graph_gin_extract_value' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION graph_gin_extract_value(graph, internal, internal)
    IS 'the GIN keys of a graph';

CREATE FUNCTION graph_gin_extract_query(graph, internal, int2, internal, internal, internal, internal)
    RETURNS internal
    AS 'MODULE_PATHNAME', 'ggpm_graph_gin_extract_query' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION
    graph_gin_extract_query(graph, internal, int2, internal, internal, internal, internal)
    IS 'the GIN keys to look up for a pattern';

CREATE FUNCTION graph_gin_consistent(internal, int2, graph, int4, internal, internal, internal)
    RETURNS "char"
    AS 'MODULE_PATHNAME', 'ggpm_graph_gin_consistent' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION graph_gin_consistent(internal, int2, graph, int4, internal, internal, internal)
    IS 'whether a graph with these GIN keys may contain the pattern';

CREATE OPERATOR CLASS graph_ops DEFAULT FOR TYPE graph USING gin AS
    OPERATOR 1 @>,
    FUNCTION 1 btint4cmp(int4, int4),
    FUNCTION 2 graph_gin_extract_value(graph, internal, internal),
    FUNCTION 3 graph_gin_extract_query(graph, internal, int2, internal, internal, internal, internal),
    FUNCTION 6 graph_gin_consistent(internal, int2, graph, int4, internal, internal, internal),
    STORAGE int4;
COMMENT ON OPERATOR CLASS graph_ops USING gin IS 'finds the graphs that contain a pattern';
COMMENT ON OPERATOR FAMILY graph_ops USING gin IS 'finds the graphs that contain a pattern';
