-- The type taxonomy

CREATE TYPE taxonomy;

CREATE FUNCTION taxonomy_in(cstring) RETURNS taxonomy
    AS 'MODULE_PATHNAME', 'ggpm_taxonomy_in' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 50;
COMMENT ON FUNCTION taxonomy_in(cstring) IS 'reads the text form of a taxonomy';

CREATE FUNCTION taxonomy_out(taxonomy) RETURNS cstring
    AS 'MODULE_PATHNAME', 'ggpm_taxonomy_out' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 50;
COMMENT ON FUNCTION taxonomy_out(taxonomy) IS 'writes the text form of a taxonomy';

CREATE FUNCTION taxonomy_recv(internal) RETURNS taxonomy
    AS 'MODULE_PATHNAME', 'ggpm_taxonomy_recv' LANGUAGE c STABLE STRICT PARALLEL SAFE COST 50;
COMMENT ON FUNCTION taxonomy_recv(internal) IS 'reads the binary form of a taxonomy';

CREATE FUNCTION taxonomy_send(taxonomy) RETURNS bytea
    AS 'MODULE_PATHNAME', 'ggpm_taxonomy_send' LANGUAGE c STABLE STRICT PARALLEL SAFE COST 50;
COMMENT ON FUNCTION taxonomy_send(taxonomy) IS 'writes the binary form of a taxonomy';

CREATE TYPE taxonomy (
    INPUT = taxonomy_in,
    OUTPUT = taxonomy_out,
    RECEIVE = taxonomy_recv,
    SEND = taxonomy_send,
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

-- Equality, and an order that means nothing but never changes

CREATE FUNCTION taxonomy_eq(taxonomy, taxonomy) RETURNS boolean
    AS 'MODULE_PATHNAME', 'ggpm_taxonomy_eq' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION taxonomy_eq(taxonomy, taxonomy) IS 'implements =';

CREATE OPERATOR = (
    LEFTARG = taxonomy, RIGHTARG = taxonomy, FUNCTION = taxonomy_eq,
    COMMUTATOR = =, NEGATOR = <>, RESTRICT = eqsel, JOIN = eqjoinsel, HASHES, MERGES
);
COMMENT ON OPERATOR = (taxonomy, taxonomy) IS 'have the same labels and links';

CREATE FUNCTION taxonomy_ne(taxonomy, taxonomy) RETURNS boolean
    AS 'MODULE_PATHNAME', 'ggpm_taxonomy_ne' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION taxonomy_ne(taxonomy, taxonomy) IS 'implements <>';

CREATE OPERATOR <> (
    LEFTARG = taxonomy, RIGHTARG = taxonomy, FUNCTION = taxonomy_ne,
    COMMUTATOR = <>, NEGATOR = =, RESTRICT = neqsel, JOIN = neqjoinsel
);
COMMENT ON OPERATOR <> (taxonomy, taxonomy) IS 'differ in a label or a link';

CREATE FUNCTION taxonomy_lt(taxonomy, taxonomy) RETURNS boolean
    AS 'MODULE_PATHNAME', 'ggpm_taxonomy_lt' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION taxonomy_lt(taxonomy, taxonomy) IS 'implements <';

CREATE OPERATOR < (
    LEFTARG = taxonomy, RIGHTARG = taxonomy, FUNCTION = taxonomy_lt,
    COMMUTATOR = >, NEGATOR = >=, RESTRICT = scalarltsel, JOIN = scalarltjoinsel
);
COMMENT ON OPERATOR < (taxonomy, taxonomy) IS 'sorts before';

CREATE FUNCTION taxonomy_le(taxonomy, taxonomy) RETURNS boolean
    AS 'MODULE_PATHNAME', 'ggpm_taxonomy_le' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION taxonomy_le(taxonomy, taxonomy) IS 'implements <=';

CREATE OPERATOR <= (
    LEFTARG = taxonomy, RIGHTARG = taxonomy, FUNCTION = taxonomy_le,
    COMMUTATOR = >=, NEGATOR = >, RESTRICT = scalarlesel, JOIN = scalarlejoinsel
);
COMMENT ON OPERATOR <= (taxonomy, taxonomy) IS 'sorts before or is equal';

CREATE FUNCTION taxonomy_gt(taxonomy, taxonomy) RETURNS boolean
    AS 'MODULE_PATHNAME', 'ggpm_taxonomy_gt' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION taxonomy_gt(taxonomy, taxonomy) IS 'implements >';

CREATE OPERATOR > (
    LEFTARG = taxonomy, RIGHTARG = taxonomy, FUNCTION = taxonomy_gt,
    COMMUTATOR = <, NEGATOR = <=, RESTRICT = scalargtsel, JOIN = scalargtjoinsel
);
COMMENT ON OPERATOR > (taxonomy, taxonomy) IS 'sorts after';

CREATE FUNCTION taxonomy_ge(taxonomy, taxonomy) RETURNS boolean
    AS 'MODULE_PATHNAME', 'ggpm_taxonomy_ge' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION taxonomy_ge(taxonomy, taxonomy) IS 'implements >=';

CREATE OPERATOR >= (
    LEFTARG = taxonomy, RIGHTARG = taxonomy, FUNCTION = taxonomy_ge,
    COMMUTATOR = <=, NEGATOR = <, RESTRICT = scalargesel, JOIN = scalargejoinsel
);
COMMENT ON OPERATOR >= (taxonomy, taxonomy) IS 'sorts after or is equal';

CREATE FUNCTION taxonomy_cmp(taxonomy, taxonomy) RETURNS integer
    AS 'MODULE_PATHNAME', 'ggpm_taxonomy_cmp' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION taxonomy_cmp(taxonomy, taxonomy) IS 'orders taxonomies';

CREATE FUNCTION taxonomy_hash(taxonomy) RETURNS integer
    AS 'MODULE_PATHNAME', 'ggpm_taxonomy_hash' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION taxonomy_hash(taxonomy) IS 'hashes a taxonomy';

CREATE FUNCTION taxonomy_hash_extended(taxonomy, bigint) RETURNS bigint
    AS 'MODULE_PATHNAME', 'ggpm_taxonomy_hash_extended' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION taxonomy_hash_extended(taxonomy, bigint) IS 'hashes a taxonomy with a seed';

CREATE OPERATOR CLASS taxonomy_ops DEFAULT FOR TYPE taxonomy USING btree AS
    OPERATOR 1 <, OPERATOR 2 <=, OPERATOR 3 =, OPERATOR 4 >=, OPERATOR 5 >,
    FUNCTION 1 taxonomy_cmp(taxonomy, taxonomy);
COMMENT ON OPERATOR CLASS taxonomy_ops USING btree IS 'sorts taxonomies';
COMMENT ON OPERATOR FAMILY taxonomy_ops USING btree IS 'sorts taxonomies';

CREATE OPERATOR CLASS taxonomy_ops DEFAULT FOR TYPE taxonomy USING hash AS
    OPERATOR 1 =,
    FUNCTION 1 taxonomy_hash(taxonomy), FUNCTION 2 taxonomy_hash_extended(taxonomy, bigint);
COMMENT ON OPERATOR CLASS taxonomy_ops USING hash IS 'hashes taxonomies';
COMMENT ON OPERATOR FAMILY taxonomy_ops USING hash IS 'hashes taxonomies';

-- Copies with changes

CREATE FUNCTION taxonomy_union(a taxonomy, b taxonomy) RETURNS taxonomy
    AS 'MODULE_PATHNAME', 'ggpm_taxonomy_union' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 500;
COMMENT ON FUNCTION taxonomy_union(taxonomy, taxonomy) IS 'implements ||';

CREATE OPERATOR || (
    LEFTARG = taxonomy, RIGHTARG = taxonomy, FUNCTION = taxonomy_union, COMMUTATOR = ||
);
COMMENT ON OPERATOR || (taxonomy, taxonomy) IS 'the labels and links of both';

CREATE FUNCTION taxonomy_trim(t taxonomy, levels integer) RETURNS taxonomy
    AS 'MODULE_PATHNAME', 'ggpm_taxonomy_trim' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 500;
COMMENT ON FUNCTION taxonomy_trim(taxonomy, integer)
    IS 'the taxonomy without the labels of its top levels';

-- Inspection

CREATE FUNCTION taxonomy_edges(t taxonomy) RETURNS TABLE (child text, parent text)
    AS 'MODULE_PATHNAME', 'ggpm_taxonomy_edges'
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 100 ROWS 1000;
COMMENT ON FUNCTION taxonomy_edges(taxonomy) IS 'each link, and each root with a NULL parent';

CREATE FUNCTION taxonomy_ancestors(t taxonomy, label text) RETURNS SETOF text
    AS 'MODULE_PATHNAME', 'ggpm_taxonomy_ancestors'
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 20 ROWS 10;
COMMENT ON FUNCTION taxonomy_ancestors(taxonomy, text)
    IS 'the labels above a label, the nearest first';

CREATE FUNCTION taxonomy_descendants(t taxonomy, label text) RETURNS SETOF text
    AS 'MODULE_PATHNAME', 'ggpm_taxonomy_descendants'
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 50 ROWS 100;
COMMENT ON FUNCTION taxonomy_descendants(taxonomy, text)
    IS 'the labels below a label, the nearest first';

CREATE FUNCTION taxonomy_is_a(t taxonomy, label text, ancestor text) RETURNS boolean
    AS 'MODULE_PATHNAME', 'ggpm_taxonomy_is_a' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION taxonomy_is_a(taxonomy, text, text)
    IS 'whether a label is the ancestor or lies below it';
