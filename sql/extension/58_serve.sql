-- It is here rather than in ggpm_cluster so that the servers of a cluster need only ggpm.

CREATE FUNCTION ggpm_serve(
    server integer, step text, miner text, graphs text, options jsonb, patterns text, quiet boolean
) RETURNS TABLE (pattern graph, support bigint, frequency float8, graph_ids bigint[])
    AS 'MODULE_PATHNAME', 'ggpm_serve' LANGUAGE c VOLATILE COST 100000;
COMMENT ON FUNCTION ggpm_serve
    IS 'internal: runs one step of mine_replicated or mine_sharded for another server';

