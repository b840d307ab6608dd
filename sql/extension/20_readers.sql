-- Readers. Each takes a file's content as text, which an untyped literal resolves to, or as bytea.

CREATE FUNCTION read_gspan(content text, directed boolean DEFAULT false)
RETURNS TABLE (id bigint, graph graph)
AS 'MODULE_PATHNAME', 'ggpm_read_gspan'
LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 10000 ROWS 1000;
COMMENT ON FUNCTION read_gspan(text, boolean) IS 'the graphs of a gSpan file';

CREATE FUNCTION read_gspan(content bytea, directed boolean DEFAULT false)
RETURNS TABLE (id bigint, graph graph)
AS 'MODULE_PATHNAME', 'ggpm_read_gspan'
LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 10000 ROWS 1000;
COMMENT ON FUNCTION read_gspan(bytea, boolean) IS 'the graphs of a gSpan file';

CREATE FUNCTION read_nel(content text, directed boolean DEFAULT false)
RETURNS TABLE (id bigint, name text, graph graph, value float8)
AS 'MODULE_PATHNAME', 'ggpm_read_nel'
LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 10000 ROWS 1000;
COMMENT ON FUNCTION read_nel(text, boolean) IS 'the graphs of a MoSS node and edge list';

CREATE FUNCTION read_nel(content bytea, directed boolean DEFAULT false)
RETURNS TABLE (id bigint, name text, graph graph, value float8)
AS 'MODULE_PATHNAME', 'ggpm_read_nel'
LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 10000 ROWS 1000;
COMMENT ON FUNCTION read_nel(bytea, boolean) IS 'the graphs of a MoSS node and edge list';

CREATE FUNCTION read_sdf(content text, on_error text DEFAULT 'stop')
RETURNS TABLE (id bigint, name text, graph graph, properties jsonb)
AS 'MODULE_PATHNAME', 'ggpm_read_sdf'
LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 10000 ROWS 1000;
COMMENT ON FUNCTION read_sdf(text, text) IS 'the molecules of an SDF file';

CREATE FUNCTION read_sdf(content bytea, on_error text DEFAULT 'stop')
RETURNS TABLE (id bigint, name text, graph graph, properties jsonb)
AS 'MODULE_PATHNAME', 'ggpm_read_sdf'
LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 10000 ROWS 1000;
COMMENT ON FUNCTION read_sdf(bytea, text) IS 'the molecules of an SDF file';

CREATE FUNCTION graph_from_molfile(content text)
RETURNS graph
AS 'MODULE_PATHNAME', 'ggpm_graph_from_molfile'
LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION graph_from_molfile(text) IS 'the molecule of a molfile';

CREATE FUNCTION graph_from_molfile(content bytea)
RETURNS graph
AS 'MODULE_PATHNAME', 'ggpm_graph_from_molfile'
LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION graph_from_molfile(bytea) IS 'the molecule of a molfile';

CREATE FUNCTION read_graphml(content text, vertex_label text DEFAULT 'label',
                             edge_label text DEFAULT 'label')
RETURNS TABLE (id bigint, name text, graph graph)
AS 'MODULE_PATHNAME', 'ggpm_read_graphml'
LANGUAGE C IMMUTABLE PARALLEL SAFE COST 10000 ROWS 1000;
COMMENT ON FUNCTION read_graphml(text, text, text) IS 'the graphs of a GraphML file';

CREATE FUNCTION read_graphml(content bytea, vertex_label text DEFAULT 'label',
                             edge_label text DEFAULT 'label')
RETURNS TABLE (id bigint, name text, graph graph)
AS 'MODULE_PATHNAME', 'ggpm_read_graphml'
LANGUAGE C IMMUTABLE PARALLEL SAFE COST 10000 ROWS 1000;
COMMENT ON FUNCTION read_graphml(bytea, text, text) IS 'the graphs of a GraphML file';

CREATE FUNCTION read_tudataset(edges text, graph_indicator text, node_labels text DEFAULT NULL,
                               edge_labels text DEFAULT NULL, graph_labels text DEFAULT NULL,
                               directed boolean DEFAULT false)
RETURNS TABLE (id bigint, graph graph, class bigint)
AS 'MODULE_PATHNAME', 'ggpm_read_tudataset'
LANGUAGE C IMMUTABLE PARALLEL SAFE COST 10000 ROWS 1000;
COMMENT ON FUNCTION read_tudataset(text, text, text, text, text, boolean)
IS 'the graphs of a data set in the TUDataset layout';

CREATE FUNCTION read_tudataset(edges bytea, graph_indicator bytea, node_labels bytea DEFAULT NULL,
                               edge_labels bytea DEFAULT NULL, graph_labels bytea DEFAULT NULL,
                               directed boolean DEFAULT false)
RETURNS TABLE (id bigint, graph graph, class bigint)
AS 'MODULE_PATHNAME', 'ggpm_read_tudataset'
LANGUAGE C IMMUTABLE PARALLEL SAFE COST 10000 ROWS 1000;
COMMENT ON FUNCTION read_tudataset(bytea, bytea, bytea, bytea, bytea, boolean)
IS 'the graphs of a data set in the TUDataset layout';
