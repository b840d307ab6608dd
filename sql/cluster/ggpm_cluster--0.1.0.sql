\echo Use "CREATE EXTENSION ggpm_cluster CASCADE" to load this file. \quit

-- PL/Proxy sends a fixed query, so the schema of ggpm is written into it here. Each server gets
-- the elements of the three arrays that stand where its number does.
DO $do$ BEGIN EXECUTE pg_catalog.format($create$

CREATE FUNCTION ggpm_cluster_send(
    cluster_name text, servers integer[], step text, miner text, graphs text,
    options jsonb[], patterns text[], quiet boolean
) RETURNS TABLE (server integer, pattern graph, support bigint, graph_ids bigint[])
    AS %L LANGUAGE plproxy VOLATILE COST 100000

$create$, pg_catalog.format($body$
    CLUSTER pg_catalog.concat(cluster_name);
    SPLIT servers, options, patterns;
    RUN ON servers;
    SELECT (servers)[1] AS server, pattern, support, graph_ids
    FROM "%s".ggpm_serve((servers)[1], step, miner, graphs, (options)[1], (patterns)[1], quiet);
$body$, (
    SELECT pg_catalog.replace(nspname::pg_catalog.text, '"', '""')
    FROM pg_catalog.pg_extension JOIN pg_catalog.pg_namespace n ON n.oid = extnamespace
    WHERE extname = 'ggpm'
))); END $do$;
COMMENT ON FUNCTION ggpm_cluster_send(text, integer[], text, text, text, jsonb[], text[], boolean)
    IS 'internal: calls ggpm_serve on servers of a cluster';

CREATE FUNCTION mine_replicated(cluster text, miner text, graphs text, options jsonb)
    RETURNS TABLE (pattern graph, support bigint, frequency float8, graph_ids bigint[])
    AS 'MODULE_PATHNAME', 'ggpm_mine_replicated' LANGUAGE c VOLATILE COST 100000;
COMMENT ON FUNCTION mine_replicated(text, text, text, jsonb)
    IS 'runs a miner on servers that each hold all the graphs';

CREATE FUNCTION mine_sharded(cluster text, miner text, graphs text, options jsonb)
    RETURNS TABLE (pattern graph, support bigint, frequency float8, graph_ids bigint[])
    AS 'MODULE_PATHNAME', 'ggpm_mine_sharded' LANGUAGE c VOLATILE COST 100000;
COMMENT ON FUNCTION mine_sharded(text, text, text, jsonb)
    IS 'runs a miner on servers that each hold some of the graphs';
