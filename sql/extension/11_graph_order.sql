-- Equality, order and hash of graphs

CREATE FUNCTION graph_eq(graph, graph) RETURNS boolean
    AS 'MODULE_PATHNAME', 'ggpm_graph_eq'
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION graph_eq(graph, graph) IS 'implements the operator =';
CREATE OPERATOR = (
    LEFTARG = graph, RIGHTARG = graph, FUNCTION = graph_eq, COMMUTATOR = =, NEGATOR = <>,
    RESTRICT = eqsel, JOIN = eqjoinsel, HASHES, MERGES
);
COMMENT ON OPERATOR = (graph, graph) IS 'isomorphic, with equal labels';

CREATE FUNCTION graph_ne(graph, graph) RETURNS boolean
    AS 'MODULE_PATHNAME', 'ggpm_graph_ne'
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION graph_ne(graph, graph) IS 'implements the operator <>';
CREATE OPERATOR <> (
    LEFTARG = graph, RIGHTARG = graph, FUNCTION = graph_ne, COMMUTATOR = <>, NEGATOR = =,
    RESTRICT = neqsel, JOIN = neqjoinsel
);
COMMENT ON OPERATOR <> (graph, graph) IS 'not isomorphic with equal labels';

CREATE FUNCTION graph_lt(graph, graph) RETURNS boolean
    AS 'MODULE_PATHNAME', 'ggpm_graph_lt'
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION graph_lt(graph, graph) IS 'implements the operator <';
CREATE OPERATOR < (
    LEFTARG = graph, RIGHTARG = graph, FUNCTION = graph_lt, COMMUTATOR = >, NEGATOR = >=,
    RESTRICT = scalarltsel, JOIN = scalarltjoinsel
);
COMMENT ON OPERATOR < (graph, graph) IS 'sorts before';

CREATE FUNCTION graph_le(graph, graph) RETURNS boolean
    AS 'MODULE_PATHNAME', 'ggpm_graph_le'
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION graph_le(graph, graph) IS 'implements the operator <=';
CREATE OPERATOR <= (
    LEFTARG = graph, RIGHTARG = graph, FUNCTION = graph_le, COMMUTATOR = >=, NEGATOR = >,
    RESTRICT = scalarlesel, JOIN = scalarlejoinsel
);
COMMENT ON OPERATOR <= (graph, graph) IS 'sorts before, or is equal';

CREATE FUNCTION graph_gt(graph, graph) RETURNS boolean
    AS 'MODULE_PATHNAME', 'ggpm_graph_gt'
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION graph_gt(graph, graph) IS 'implements the operator >';
CREATE OPERATOR > (
    LEFTARG = graph, RIGHTARG = graph, FUNCTION = graph_gt, COMMUTATOR = <, NEGATOR = <=,
    RESTRICT = scalargtsel, JOIN = scalargtjoinsel
);
COMMENT ON OPERATOR > (graph, graph) IS 'sorts after';

CREATE FUNCTION graph_ge(graph, graph) RETURNS boolean
    AS 'MODULE_PATHNAME', 'ggpm_graph_ge'
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION graph_ge(graph, graph) IS 'implements the operator >=';
CREATE OPERATOR >= (
    LEFTARG = graph, RIGHTARG = graph, FUNCTION = graph_ge, COMMUTATOR = <=, NEGATOR = <,
    RESTRICT = scalargesel, JOIN = scalargejoinsel
);
COMMENT ON OPERATOR >= (graph, graph) IS 'sorts after, or is equal';

CREATE FUNCTION graph_cmp(graph, graph) RETURNS integer
    AS 'MODULE_PATHNAME', 'ggpm_graph_cmp'
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION graph_cmp(graph, graph) IS 'compares two graphs: -1, 0 or 1';

CREATE FUNCTION graph_sortsupport(internal) RETURNS void
    AS 'MODULE_PATHNAME', 'ggpm_graph_sortsupport'
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION graph_sortsupport(internal) IS 'sort support for graphs';

CREATE OPERATOR CLASS graph_ops DEFAULT FOR TYPE graph USING btree AS
    OPERATOR 1 <,
    OPERATOR 2 <=,
    OPERATOR 3 =,
    OPERATOR 4 >=,
    OPERATOR 5 >,
    FUNCTION 1 graph_cmp(graph, graph),
    FUNCTION 2 graph_sortsupport(internal);
COMMENT ON OPERATOR CLASS graph_ops USING btree IS 'orders graphs up to isomorphism';
COMMENT ON OPERATOR FAMILY graph_ops USING btree IS 'orders graphs up to isomorphism';

CREATE FUNCTION graph_hash(graph) RETURNS integer
    AS 'MODULE_PATHNAME', 'ggpm_graph_hash'
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION graph_hash(graph) IS 'a hash that equal graphs share';

CREATE FUNCTION graph_hash_extended(graph, bigint) RETURNS bigint
    AS 'MODULE_PATHNAME', 'ggpm_graph_hash_extended'
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION graph_hash_extended(graph, bigint) IS 'a seeded hash that equal graphs share';

CREATE OPERATOR CLASS graph_ops DEFAULT FOR TYPE graph USING hash AS
    OPERATOR 1 =,
    FUNCTION 1 graph_hash(graph),
    FUNCTION 2 graph_hash_extended(graph, bigint);
COMMENT ON OPERATOR CLASS graph_ops USING hash IS 'hashes graphs up to isomorphism';
COMMENT ON OPERATOR FAMILY graph_ops USING hash IS 'hashes graphs up to isomorphism';

