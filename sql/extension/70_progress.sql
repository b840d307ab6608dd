CREATE FUNCTION ggpm_running_calls() RETURNS TABLE (
    pid integer, miner text, phase text, call_start timestamptz, threads integer,
    graphs bigint, topologies bigint, patterns bigint, memory bigint
)
    AS 'MODULE_PATHNAME', 'ggpm_running_calls' LANGUAGE c VOLATILE PARALLEL RESTRICTED ROWS 10;
COMMENT ON FUNCTION ggpm_running_calls
    IS 'the rows behind the view ggpm_progress';

CREATE VIEW ggpm_progress AS
SELECT c.pid, a.datname, a.usename, c.miner, c.phase, c.call_start, c.threads,
       c.graphs, c.topologies, c.patterns, c.memory
FROM ggpm_running_calls() c
LEFT JOIN pg_catalog.pg_stat_activity a ON a.pid OPERATOR(pg_catalog.=) c.pid;
COMMENT ON VIEW ggpm_progress
    IS 'the running miners of the backends whose queries the user may see';
GRANT SELECT ON ggpm_progress TO PUBLIC;

