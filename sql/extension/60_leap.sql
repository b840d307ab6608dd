CREATE FUNCTION leap_best(
    graphs text, objective text DEFAULT 'g_test', top_k integer DEFAULT 1, sigma float8 DEFAULT 0,
    method text DEFAULT 'leap', objective_with regprocedure DEFAULT NULL,
    favor text DEFAULT 'either', min_score float8 DEFAULT NULL, time_limit interval DEFAULT NULL,
    taxonomy taxonomy DEFAULT NULL, edge_taxonomy taxonomy DEFAULT NULL,
    min_support numeric DEFAULT NULL, min_count bigint DEFAULT NULL,
    min_edges integer DEFAULT 1, max_edges integer DEFAULT NULL
) RETURNS TABLE (
    rank integer, pattern graph, score float8, positives bigint, negatives bigint,
    graph_ids bigint[], optimal boolean
)
    AS 'MODULE_PATHNAME', 'ggpm_leap_best' LANGUAGE c VOLATILE COST 100000 ROWS 10;
COMMENT ON FUNCTION leap_best
    IS 'the patterns that best tell two classes apart';

CREATE FUNCTION leap_features(
    graphs text, objective text DEFAULT 'information_gain', sigma float8 DEFAULT 0.05,
    method text DEFAULT 'leap', objective_with regprocedure DEFAULT NULL,
    favor text DEFAULT 'either', min_score float8 DEFAULT NULL, time_limit interval DEFAULT NULL,
    taxonomy taxonomy DEFAULT NULL, edge_taxonomy taxonomy DEFAULT NULL,
    min_support numeric DEFAULT NULL, min_count bigint DEFAULT NULL,
    min_edges integer DEFAULT 1, max_edges integer DEFAULT NULL,
    min_split integer DEFAULT 10, max_features integer DEFAULT NULL
) RETURNS TABLE (
    rank integer, pattern graph, score float8, positives bigint, negatives bigint,
    graph_ids bigint[], optimal boolean
)
    AS 'MODULE_PATHNAME', 'ggpm_leap_features' LANGUAGE c VOLATILE COST 100000 ROWS 100;
COMMENT ON FUNCTION leap_features
    IS 'discriminative patterns that cover the graphs, as features for a classifier';

