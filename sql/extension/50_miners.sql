-- The miners run a query of the user's, so they are volatile and not for parallel workers.

CREATE FUNCTION mine_frequent(
    graphs text, min_support numeric DEFAULT NULL,
    min_count bigint DEFAULT NULL, top_k integer DEFAULT NULL,
    min_edges integer DEFAULT 1, max_edges integer DEFAULT NULL, keep text DEFAULT 'all',
    with_ids boolean DEFAULT true, part integer DEFAULT NULL, parts integer DEFAULT NULL
) RETURNS TABLE (pattern graph, support bigint, frequency float8, graph_ids bigint[])
    AS 'MODULE_PATHNAME', 'ggpm_mine_frequent' LANGUAGE c VOLATILE COST 100000;
COMMENT ON FUNCTION mine_frequent
    IS 'the frequent connected subgraphs';

CREATE FUNCTION mine_taxogram(
    graphs text, taxonomy taxonomy DEFAULT NULL, min_support numeric DEFAULT NULL,
    edge_taxonomy taxonomy DEFAULT NULL,
    min_count bigint DEFAULT NULL, top_k integer DEFAULT NULL,
    min_edges integer DEFAULT 1, max_edges integer DEFAULT NULL, keep text DEFAULT 'all',
    with_ids boolean DEFAULT true, part integer DEFAULT NULL, parts integer DEFAULT NULL
) RETURNS TABLE (pattern graph, support bigint, frequency float8, graph_ids bigint[])
    AS 'MODULE_PATHNAME', 'ggpm_mine_taxogram' LANGUAGE c VOLATILE COST 100000;
COMMENT ON FUNCTION mine_taxogram
    IS 'the frequent generalized patterns that are not over-generalized';

CREATE FUNCTION mine_generalized(
    graphs text, taxonomy taxonomy DEFAULT NULL, min_support numeric DEFAULT NULL,
    edge_taxonomy taxonomy DEFAULT NULL, method text DEFAULT 'auto',
    min_count bigint DEFAULT NULL, top_k integer DEFAULT NULL,
    min_edges integer DEFAULT 1, max_edges integer DEFAULT NULL,
    with_ids boolean DEFAULT true, part integer DEFAULT NULL, parts integer DEFAULT NULL
) RETURNS TABLE (pattern graph, support bigint, frequency float8, graph_ids bigint[])
    AS 'MODULE_PATHNAME', 'ggpm_mine_generalized' LANGUAGE c VOLATILE COST 100000;
COMMENT ON FUNCTION mine_generalized
    IS 'every frequent pattern at every mix of levels';

CREATE FUNCTION ggpm_last_run() RETURNS jsonb
    AS 'MODULE_PATHNAME', 'ggpm_last_run' LANGUAGE c VOLATILE PARALLEL RESTRICTED;
COMMENT ON FUNCTION ggpm_last_run
    IS 'the counters and times of the last miner that finished in this backend';

