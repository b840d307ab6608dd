-- Calls that take long, for the test of stopping and for the benchmark that measures its delay.
-- The setting slow.size is the number of items in the inputs of those that do end.

CREATE FUNCTION size() RETURNS integer STABLE RETURN current_setting('slow.size')::integer;

CREATE FUNCTION clique(n integer, labels integer DEFAULT 1) RETURNS graph RETURN (
    SELECT graph_agg(a, (a % labels)::text, '', b, (b % labels)::text)
    FROM generate_series(1, n) a, generate_series(a + 1, n) b);

CREATE FUNCTION star(leaves integer, labels integer DEFAULT 1) RETURNS graph RETURN (
    SELECT graph_agg(0, 'hub', '', i, (i % labels)::text) FROM generate_series(1, leaves) i);

-- A 6-regular multipede: a random system of parity equations, which colour refinement cannot solve.
-- The salt changes only the keys.
CREATE FUNCTION multipede(n integer, salt text) RETURNS graph RETURN (
    WITH uses AS (SELECT place, variable,
                         row_number() OVER (PARTITION BY place ORDER BY md5(place || ' ' || variable)) AS equation
                  FROM generate_series(0, 2) place, generate_series(1, n) variable),
         solutions (bits) AS (VALUES (0), (3), (5), (6)),
         edges (a, b) AS (
             SELECT equation || '/' || bits, variable || '=' || (bits >> place & 1) FROM uses, solutions
             UNION ALL
             SELECT equation || '/' || x.bits, equation || '/' || y.bits
             FROM generate_series(1, n) equation, solutions x, solutions y WHERE x.bits < y.bits)
    SELECT graph_agg(md5(salt || a), '', '', md5(salt || b), '' ORDER BY md5(salt || a || b)) FROM edges);

CREATE TABLE cliques AS SELECT n AS id, clique(n) AS g, n % 2 = 0 AS active FROM generate_series(40, 43) n;
CREATE TABLE stars AS SELECT i AS id, star(10000, 50) AS g FROM generate_series(1, 2) i;
CREATE TABLE regular AS SELECT multipede(1000, 'a') AS a, multipede(1000, 'b') AS b;

-- Random graphs, in which no pattern stands out.
CREATE TABLE noise AS
SELECT id, graph_simple(graph_agg(a, '', '', b, '')) AS g, id % 2 = 0 AS active
FROM generate_series(1, 200) id, generate_series(1, 30) a, generate_series(a + 1, 30) b
WHERE md5(id || ' ' || a || ' ' || b) < '3' GROUP BY id;

CREATE TABLE large AS
SELECT g, g::text AS text, g::jsonb AS json, t, t::text AS t_text
FROM (SELECT graph_agg(i, (i % 7)::text, 'e', j, (j % 7)::text)
      FROM generate_series(0, size() - 1) i, LATERAL (VALUES (i / 2), (i::bigint * 7919 % size())) v (j)) g (g),
     (SELECT taxonomy_agg(i, (i - 1) / 2) FROM generate_series(1, size()) i) t (t);

CREATE TABLE files AS SELECT
    repeat(E't # 1\nv 0 a\nv 1 b\ne 0 1 c\n', size()) AS gspan,
    repeat(E'n 1 a\nn 2 b\ne 1 2 c\ng name\nx 1\n\n', size()) AS nel,
    repeat(E'name\n\n\n  1  0\n    0.0000    0.0000    0.0000 C\nM  END\n$$$$\n', size()) AS sdf,
    '<graphml>' || repeat('<graph><node id="a"/></graph>', size()) || '</graphml>' AS graphml,
    string_agg(i || ', ' || i % size() + 1, E'\n') AS tu_edges,
    repeat(E'1\n', size()) AS tu_indicator,
    string_agg(format(E'[Term]\nid: %s\nis_a: %s\n', i, i / 2), E'\n') AS obo
FROM generate_series(1, size()) i;

-- Labels 0 to 49, each at the foot of a chain of its own under one root.
CREATE TABLE chains AS
SELECT taxonomy_agg(label || repeat('^', level), CASE WHEN level < 9 THEN label || repeat('^', level + 1) ELSE 'top' END) AS t
FROM generate_series(0, 49) label, generate_series(0, 9) level;

-- A phase is given for the miners that stay in it for good.
CREATE TABLE slow_calls (name text, phase text, query text);
INSERT INTO slow_calls VALUES
    ('reading the input', 'reading', $$SELECT FROM mine_frequent(
        'SELECT CASE WHEN i <= 100 THEN (SELECT g FROM stars WHERE id = 1) END
         FROM (SELECT generate_series(1, 1e15::bigint)) v (i)', 1)$$),
    ('contracting paths', 'preparing', $$SELECT FROM mine_topological('cliques', 1, min_inner => 45, max_inner => 45)$$),
    ('searching cliques', 'searching', $$SELECT FROM mine_frequent('cliques', 1, max_edges => 200)$$),
    ('searching stars', 'searching', $$SELECT FROM mine_frequent('stars', 1, min_edges => 200, max_edges => 200)$$),
    ('closed patterns', 'searching', $$SELECT FROM mine_frequent('noise', 0.5, keep => 'closed')$$),
    ('minors', 'searching', $$SELECT FROM mine_topological('noise', 0.5)$$),
    ('Taxogram', 'searching', $$SELECT FROM mine_taxogram('stars', (TABLE chains), 1, max_edges => 200)$$),
    ('LEAP', 'searching', $$SELECT FROM leap_best('noise', top_k => 1000000)$$),
    ('writing rows', 'searching', $$SELECT FROM mine_frequent('SELECT clique(20, 20)', 1)$$),
    ('counting support', 'counting', $$SELECT FROM pattern_support(
        array_fill(clique(14), '{100}'), 'crowded')$$);
INSERT INTO slow_calls
SELECT 'specializing ' || method, 'searching', format($$SELECT FROM mine_generalized(
    'SELECT star(12, 50)', (TABLE chains), 1, min_edges => 12, method => %L)$$, method)
FROM unnest('{top_down,bottom_up,path_substitution,jcan}'::text[]) method;

-- Has no clique of 14, and very many of 13.
CREATE TABLE crowded AS
SELECT graph_agg(a, '0', '', b, '0') AS g FROM generate_series(1, 130) a, generate_series(a + 1, 130) b
WHERE a % 13 <> b % 13 AND md5(a || ' ' || b) < 'f';

INSERT INTO slow_calls (name, query) VALUES
    ('preparing a large input', $$SELECT FROM mine_taxogram('SELECT g FROM large', (SELECT t FROM large), 1, max_edges => 1)$$),
    ('top_k', $$SELECT FROM mine_frequent('noise', top_k => 100000000)$$),
    ('leap_features', $$SELECT FROM leap_features('noise', sigma => 0)$$),
    ('= on regular graphs', 'SELECT a = b FROM regular'),
    ('ORDER BY on regular graphs', 'SELECT FROM regular, LATERAL (VALUES (a), (b)) v (g) ORDER BY g'),
    ('@>', 'SELECT g @> clique(14) FROM crowded'),
    ('graph_count', 'SELECT graph_count(star(10000), star(10))'),
    ('graph_matches', 'SELECT FROM graph_matches(star(10000), star(10))'),
    ('graph_features', 'SELECT graph_features(g, ARRAY[clique(14)]) FROM crowded'),
    ('graph_contains_minor', 'SELECT graph_contains_minor(g, clique(14), max_inner => 0) FROM crowded'),
    ('graph_minor_matches', 'SELECT FROM graph_minor_matches(clique(20), clique(6))'),
    ('rank_patterns', $$SELECT FROM rank_patterns(ARRAY[clique(6)], 'crowded')$$),
    ('graph input', 'SELECT text::graph FROM large'),
    ('graph output', 'SELECT length(g::text) FROM large'),
    ('graph_send', 'SELECT length(graph_send(g)) FROM large'),
    ('graph_hash', 'SELECT graph_hash(g) FROM large'),
    ('graph_agg', $$SELECT graph_agg(i, '', '', i / 2, '') FROM (SELECT generate_series(1, size())) v (i)$$),
    ('graph_edges', 'SELECT count(*) FROM large, graph_edges(g)'),
    ('graph_simple', 'SELECT graph_simple(g) FROM large'),
    ('graph_relabel', $$SELECT graph_relabel(g, '{"1": "2"}') FROM large$$),
    ('graph_rewire', 'SELECT graph_rewire(g, 1) FROM large'),
    ('GIN keys', 'CREATE INDEX ON large USING gin (g)'),
    ('taxonomy input', 'SELECT t_text::taxonomy FROM large'),
    ('taxonomy output', 'SELECT length(t::text) FROM large'),
    ('taxonomy ||', $$SELECT t || '1 < x' FROM large$$),
    ('taxonomy_descendants', $$SELECT count(*) FROM large, taxonomy_descendants(t, '0')$$),
    ('read_gspan', 'SELECT count(*) FROM files, read_gspan(gspan)'),
    ('read_nel', 'SELECT count(*) FROM files, read_nel(nel)'),
    ('read_sdf', 'SELECT count(*) FROM files, read_sdf(sdf)'),
    ('read_graphml', 'SELECT count(*) FROM files, read_graphml(graphml)'),
    ('read_tudataset', 'SELECT count(*) FROM files, read_tudataset(tu_edges, tu_indicator, directed => true)'),
    ('taxonomy_from_obo', 'SELECT taxonomy_from_obo(obo) FROM files'),
    ('graph to JSON', 'SELECT g::jsonb FROM large'),
    ('JSON to graph', 'SELECT json::graph FROM large'),
    ('graph_to_gspan', 'SELECT graph_to_gspan(g, 1) FROM large'),
    ('graph_to_dot', 'SELECT graph_to_dot(g) FROM large'),
    ('graph_to_svg', $$SELECT graph_to_svg(multipede(330, ''))$$),
    ('pattern_report', $$SELECT pattern_report('SELECT g FROM noise, generate_series(1, 50)')$$);
