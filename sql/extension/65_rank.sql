-- Ranking by significance

CREATE FUNCTION rank_patterns(
    patterns graph[], graphs text,
    taxonomy taxonomy DEFAULT NULL, edge_taxonomy taxonomy DEFAULT NULL,
    variance text DEFAULT 'auto', model text DEFAULT 'degrees'
) RETURNS TABLE (
    pattern graph, occurrences bigint, expected float8, variance float8,
    p_value float8, log10_p float8
)
    AS 'MODULE_PATHNAME', 'ggpm_rank_patterns'
    LANGUAGE c STABLE PARALLEL UNSAFE COST 100000 ROWS 1000;
COMMENT ON FUNCTION rank_patterns(graph[], text, taxonomy, taxonomy, text, text)
    IS 'how surprising the number of occurrences of each pattern is, the most significant first';
