-- Ontologies in the OBO format, given as text or as bytea

CREATE FUNCTION taxonomy_from_obo(
    content text, relations text[] DEFAULT '{is_a}', namespace text DEFAULT NULL) RETURNS taxonomy
    AS 'MODULE_PATHNAME', 'ggpm_taxonomy_from_obo' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10000;
COMMENT ON FUNCTION taxonomy_from_obo(text, text[], text)
    IS 'the taxonomy of the term ids in an OBO file';

CREATE FUNCTION taxonomy_from_obo(
    content bytea, relations text[] DEFAULT '{is_a}', namespace text DEFAULT NULL)
    RETURNS taxonomy
    AS 'MODULE_PATHNAME', 'ggpm_taxonomy_from_obo' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10000;
COMMENT ON FUNCTION taxonomy_from_obo(bytea, text[], text)
    IS 'the taxonomy of the term ids in an OBO file';

CREATE FUNCTION read_obo_terms(content text, with_alt_ids boolean DEFAULT false)
    RETURNS TABLE (id text, name text, namespace text)
    AS 'MODULE_PATHNAME', 'ggpm_read_obo_terms'
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10000 ROWS 10000;
COMMENT ON FUNCTION read_obo_terms(text, boolean)
    IS 'the terms of an OBO file that are not obsolete';

CREATE FUNCTION read_obo_terms(content bytea, with_alt_ids boolean DEFAULT false)
    RETURNS TABLE (id text, name text, namespace text)
    AS 'MODULE_PATHNAME', 'ggpm_read_obo_terms'
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10000 ROWS 10000;
COMMENT ON FUNCTION read_obo_terms(bytea, boolean)
    IS 'the terms of an OBO file that are not obsolete';
