-- The type taxonomy

CREATE TYPE taxonomy;

CREATE FUNCTION taxonomy_in(cstring) RETURNS taxonomy
    AS 'MODULE_PATHNAME', 'ggpm_taxonomy_in' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 50;
COMMENT ON FUNCTION taxonomy_in(cstring) IS 'reads the text form of a taxonomy';

CREATE FUNCTION taxonomy_out(taxonomy) RETURNS cstring
    AS 'MODULE_PATHNAME', 'ggpm_taxonomy_out' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 50;
COMMENT ON FUNCTION taxonomy_out(taxonomy) IS 'writes the text form of a taxonomy';

CREATE TYPE taxonomy (
    INPUT = taxonomy_in,
    OUTPUT = taxonomy_out,
    INTERNALLENGTH = VARIABLE,
    STORAGE = extended
);
COMMENT ON TYPE taxonomy IS 'a directed acyclic graph of labels, each more specific than its parents';

-- Aggregates. They are stable, not immutable, since they print arguments of any type.

CREATE FUNCTION taxonomy_agg_step(internal, "any", "any") RETURNS internal
    AS 'MODULE_PATHNAME', 'ggpm_taxonomy_agg_step' LANGUAGE c STABLE PARALLEL SAFE COST 10;
COMMENT ON FUNCTION taxonomy_agg_step(internal, "any", "any") IS 'adds a row to taxonomy_agg';

CREATE FUNCTION taxonomy_path_agg_step(internal, "any") RETURNS internal
    AS 'MODULE_PATHNAME', 'ggpm_taxonomy_path_agg_step' LANGUAGE c STABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION taxonomy_path_agg_step(internal, "any") IS 'adds a row to taxonomy_path_agg';

CREATE FUNCTION taxonomy_path_agg_step(internal, "any", text) RETURNS internal
    AS 'MODULE_PATHNAME', 'ggpm_taxonomy_path_agg_step' LANGUAGE c STABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION taxonomy_path_agg_step(internal, "any", text)
    IS 'adds a row to taxonomy_path_agg';

CREATE FUNCTION taxonomy_agg_final(internal) RETURNS taxonomy
    AS 'MODULE_PATHNAME', 'ggpm_taxonomy_agg_final'
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION taxonomy_agg_final(internal) IS 'finishes taxonomy_agg and taxonomy_path_agg';

CREATE AGGREGATE taxonomy_agg(child "any", parent "any") (
    SFUNC = taxonomy_agg_step, STYPE = internal, SSPACE = 8192,
    FINALFUNC = taxonomy_agg_final, PARALLEL = SAFE
);
COMMENT ON AGGREGATE taxonomy_agg("any", "any")
    IS 'a taxonomy from rows of a child and its parent, which is NULL for a root';

CREATE AGGREGATE taxonomy_path_agg(path "any") (
    SFUNC = taxonomy_path_agg_step, STYPE = internal, SSPACE = 8192,
    FINALFUNC = taxonomy_agg_final, PARALLEL = SAFE
);
COMMENT ON AGGREGATE taxonomy_path_agg("any")
    IS 'a taxonomy from paths such as Employee.Sales.Alice, in which each prefix is a label';

CREATE AGGREGATE taxonomy_path_agg(path "any", separator text) (
    SFUNC = taxonomy_path_agg_step, STYPE = internal, SSPACE = 8192,
    FINALFUNC = taxonomy_agg_final, PARALLEL = SAFE
);
COMMENT ON AGGREGATE taxonomy_path_agg("any", text)
    IS 'a taxonomy from paths with that separator, in which each prefix is a label';
