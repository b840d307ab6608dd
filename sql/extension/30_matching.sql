-- Matching. A test on a molecule takes about a microsecond, or as long as a hundred comparisons.

CREATE FUNCTION graph_has(g graph, pattern graph) RETURNS boolean
    AS 'MODULE_PATHNAME', 'ggpm_graph_contains' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION graph_has(graph, graph) IS 'implements the operator @>';

CREATE FUNCTION graph_within(pattern graph, g graph) RETURNS boolean
    AS 'MODULE_PATHNAME', 'ggpm_graph_within' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION graph_within(graph, graph) IS 'implements the operator <@';

CREATE FUNCTION graph_has_selectivity(internal, oid, internal, integer) RETURNS float8
    AS 'MODULE_PATHNAME', 'ggpm_graph_has_selectivity' LANGUAGE c STABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION graph_has_selectivity(internal, oid, internal, integer)
    IS 'estimates the share of rows for which @> is true';

CREATE FUNCTION graph_within_selectivity(internal, oid, internal, integer) RETURNS float8
    AS 'MODULE_PATHNAME', 'ggpm_graph_within_selectivity' LANGUAGE c STABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION graph_within_selectivity(internal, oid, internal, integer)
    IS 'estimates the share of rows for which <@ is true';

CREATE OPERATOR @> (
    LEFTARG = graph, RIGHTARG = graph, FUNCTION = graph_has, COMMUTATOR = <@,
    RESTRICT = graph_has_selectivity, JOIN = matchingjoinsel
);
COMMENT ON OPERATOR @> (graph, graph) IS 'contains as a subgraph, not necessarily induced';

CREATE OPERATOR <@ (
    LEFTARG = graph, RIGHTARG = graph, FUNCTION = graph_within, COMMUTATOR = @>,
    RESTRICT = graph_within_selectivity, JOIN = matchingjoinsel
);
COMMENT ON OPERATOR <@ (graph, graph) IS 'is a subgraph of, not necessarily induced';

CREATE FUNCTION graph_contains(
    g graph, pattern graph, taxonomy taxonomy DEFAULT NULL, edge_taxonomy taxonomy DEFAULT NULL
) RETURNS boolean
    AS 'MODULE_PATHNAME', 'ggpm_graph_contains' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 200;
COMMENT ON FUNCTION graph_contains(graph, graph, taxonomy, taxonomy)
    IS 'whether the pattern occurs, its labels matching themselves and their descendants';

CREATE FUNCTION graph_count(
    g graph, pattern graph, taxonomy taxonomy DEFAULT NULL, edge_taxonomy taxonomy DEFAULT NULL
) RETURNS bigint
    AS 'MODULE_PATHNAME', 'ggpm_graph_count' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 300;
COMMENT ON FUNCTION graph_count(graph, graph, taxonomy, taxonomy)
    IS 'the number of occurrences of the pattern';

CREATE FUNCTION graph_matches(
    g graph, pattern graph, taxonomy taxonomy DEFAULT NULL, edge_taxonomy taxonomy DEFAULT NULL
) RETURNS SETOF jsonb
    AS 'MODULE_PATHNAME', 'ggpm_graph_matches' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000 ROWS 5;
COMMENT ON FUNCTION graph_matches(graph, graph, taxonomy, taxonomy)
    IS 'each occurrence of the pattern, as an object from its keys to those of the graph';

CREATE FUNCTION graph_features(
    g graph, patterns graph[], taxonomy taxonomy DEFAULT NULL, edge_taxonomy taxonomy DEFAULT NULL
) RETURNS real[]
    AS 'MODULE_PATHNAME', 'ggpm_graph_features' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 3000;
COMMENT ON FUNCTION graph_features(graph, graph[], taxonomy, taxonomy)
    IS 'for each pattern, 1 if the graph contains it and 0 if not';

-- Volatile like the miners, since it runs a query of the user's.
CREATE FUNCTION pattern_support(
    patterns graph[], graphs text,
    taxonomy taxonomy DEFAULT NULL, edge_taxonomy taxonomy DEFAULT NULL,
    with_ids boolean DEFAULT true
) RETURNS TABLE (pattern graph, support bigint, frequency float8, graph_ids bigint[])
    AS 'MODULE_PATHNAME', 'ggpm_pattern_support'
    LANGUAGE c VOLATILE PARALLEL UNSAFE COST 100000 ROWS 100;
COMMENT ON FUNCTION pattern_support(graph[], text, taxonomy, taxonomy, boolean)
    IS 'for each pattern, the graphs of a table or query that contain it';
