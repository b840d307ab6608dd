-- The type graph

CREATE TYPE graph;

CREATE FUNCTION graph_in(cstring) RETURNS graph
    AS 'MODULE_PATHNAME', 'ggpm_graph_in' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION graph_in(cstring) IS 'reads the text form of a graph';

CREATE FUNCTION graph_out(graph) RETURNS cstring
    AS 'MODULE_PATHNAME', 'ggpm_graph_out' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION graph_out(graph) IS 'writes the text form of a graph';

CREATE FUNCTION graph_recv(internal) RETURNS graph
    AS 'MODULE_PATHNAME', 'ggpm_graph_recv' LANGUAGE c STABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION graph_recv(internal) IS 'reads the binary form of a graph';

CREATE FUNCTION graph_send(graph) RETURNS bytea
    AS 'MODULE_PATHNAME', 'ggpm_graph_send' LANGUAGE c STABLE STRICT PARALLEL SAFE COST 10;
COMMENT ON FUNCTION graph_send(graph) IS 'writes the binary form of a graph';

CREATE TYPE graph (
    INPUT = graph_in,
    OUTPUT = graph_out,
    RECEIVE = graph_recv,
    SEND = graph_send,
    INTERNALLENGTH = VARIABLE,
    STORAGE = extended
);
COMMENT ON TYPE graph IS 'a labelled graph, directed or undirected, with loops and parallel edges';

