-- Writers and pictures

CREATE FUNCTION graph_to_gspan(g graph, id bigint) RETURNS text
    AS 'MODULE_PATHNAME', 'ggpm_graph_to_gspan' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION graph_to_gspan(graph, bigint) IS 'a graph as lines of a gSpan file';

CREATE FUNCTION graph_to_dot(g graph) RETURNS text
    AS 'MODULE_PATHNAME', 'ggpm_graph_to_dot' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION graph_to_dot(graph) IS 'a graph in Graphviz''s DOT language';

-- Stable, since the picture depends on the release and on the system's rounding.
CREATE FUNCTION graph_to_svg(g graph) RETURNS text
    AS 'MODULE_PATHNAME', 'ggpm_graph_to_svg' LANGUAGE c STABLE STRICT PARALLEL SAFE COST 5000;
COMMENT ON FUNCTION graph_to_svg(graph) IS 'a picture of a graph, in SVG';

CREATE FUNCTION pattern_report(query text, title text DEFAULT 'Patterns') RETURNS text
    AS 'MODULE_PATHNAME', 'ggpm_pattern_report' LANGUAGE c VOLATILE STRICT PARALLEL UNSAFE
    COST 100000;
COMMENT ON FUNCTION pattern_report(text, text) IS
    'an HTML page of a query''s rows, with each graph drawn beside the other columns';

