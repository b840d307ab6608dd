-- The reader of node-link JSON works on jsonb, so libFuzzer cannot run it without a server. Here
-- any two parts of a document are removed or replaced. The outcome must be a graph that reads back
-- from its text, or an error about the data.
CREATE FUNCTION outcome(document jsonb) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    g graph;
BEGIN
    BEGIN
        g := document::graph;
    EXCEPTION WHEN data_exception THEN
        RETURN 'refused';
    END;
    RETURN CASE WHEN g::text::graph = g AND g::jsonb::graph = g THEN 'read' ELSE document::text END;
END $$;

CREATE FUNCTION mutated(document jsonb, path text[], value jsonb) RETURNS jsonb
RETURN jsonb_set_lax(document, path, value, true, 'delete_key');

WITH mutations AS (
    SELECT string_to_array(path, '.') AS path, value
    FROM unnest('{directed, multigraph, nodes, edges, links, nodes.0, nodes.0.id, nodes.1.id,
                  nodes.1.label, edges.0, edges.0.source, edges.1.target, edges.1.label}'::text[]) path,
         unnest(ARRAY[NULL, 'null', 'false', '1', '-1e300', '""', '"b"', '"\")\n"', '[]', '[[{}]]', '{}',
                      '{"id": 1}']::jsonb[]) value)
SELECT DISTINCT outcome(mutated(mutated('(a:x)-[:y]->(b)-->(a)'::graph::jsonb, a.path, a.value), b.path, b.value))
FROM mutations a, mutations b
WHERE cardinality(a.path) >= cardinality(b.path)
ORDER BY 1;

DROP FUNCTION outcome, mutated;
