CREATE TYPE path_rule AS (from_label text, to_label text, inner_labels text);
COMMENT ON TYPE path_rule
    IS 'paths that may be contracted: their ends, and a regular expression for their inner labels';

CREATE FUNCTION mine_topological(
    graphs text, min_support numeric DEFAULT NULL,
    min_inner integer DEFAULT 0, max_inner integer DEFAULT 2,
    relabel text DEFAULT 'none', chain_edge text DEFAULT 'single',
    relabel_with regprocedure DEFAULT NULL, rules path_rule[] DEFAULT NULL,
    taxonomy taxonomy DEFAULT NULL,
    min_count bigint DEFAULT NULL, top_k integer DEFAULT NULL,
    min_edges integer DEFAULT 1, max_edges integer DEFAULT NULL, keep text DEFAULT 'all',
    with_ids boolean DEFAULT true, part integer DEFAULT NULL, parts integer DEFAULT NULL
) RETURNS TABLE (pattern graph, support bigint, frequency float8, graph_ids bigint[])
    AS 'MODULE_PATHNAME', 'ggpm_mine_topological' LANGUAGE c VOLATILE COST 100000;
COMMENT ON FUNCTION mine_topological
    IS 'the frequent topological minors';

-- Stable and restricted to the leader, because they may call a function of the user's.

CREATE FUNCTION graph_contains_minor(
    g graph, pattern graph,
    min_inner integer DEFAULT 0, max_inner integer DEFAULT 2,
    relabel text DEFAULT 'none', chain_edge text DEFAULT 'single',
    relabel_with regprocedure DEFAULT NULL, rules path_rule[] DEFAULT NULL,
    taxonomy taxonomy DEFAULT NULL
) RETURNS boolean
    AS 'MODULE_PATHNAME', 'ggpm_graph_contains_minor' LANGUAGE c STABLE PARALLEL RESTRICTED COST 10000;
COMMENT ON FUNCTION graph_contains_minor
    IS 'whether the graph has the pattern as a topological minor';

CREATE FUNCTION graph_minor_matches(
    g graph, pattern graph,
    min_inner integer DEFAULT 0, max_inner integer DEFAULT 2,
    relabel text DEFAULT 'none', chain_edge text DEFAULT 'single',
    relabel_with regprocedure DEFAULT NULL, rules path_rule[] DEFAULT NULL,
    taxonomy taxonomy DEFAULT NULL
) RETURNS TABLE (vertices jsonb, paths jsonb)
    AS 'MODULE_PATHNAME', 'ggpm_graph_minor_matches' LANGUAGE c STABLE PARALLEL RESTRICTED COST 20000 ROWS 10;
COMMENT ON FUNCTION graph_minor_matches
    IS 'the vertices and paths of each occurrence of a topological minor';

