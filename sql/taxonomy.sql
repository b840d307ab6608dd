\pset null NULL

-- The text form: the same for equal values, and read back as it was written
SELECT t, t::text::taxonomy = t AS reads_back
FROM unnest(ARRAY[
    'Cl < halogen < atom, F < halogen',
    E' F<halogen,halogen<atom ,\n Cl < halogen, Cl < halogen, F',
    'd < b < a, d < c < a, d < a, lone',
    '"GO:1" < "say ""hi""" < "", é < e',
    '']::taxonomy[]) t;
SELECT 'a < b,'::taxonomy;
SELECT 'a < < b'::taxonomy;
SELECT 'a > b'::taxonomy;
SELECT 'GO:1 < GO:2'::taxonomy;
SELECT 'a < "b'::taxonomy;
SELECT 'a < x < y < z < x, z < top'::taxonomy;
SELECT taxonomy_agg(i, (i + 1) % 1000) FROM generate_series(0, 999) i;
SELECT taxonomy_agg(1, 1);
SELECT taxonomy_agg(repeat('x', 65536), NULL);

-- Aggregates
SELECT taxonomy_agg(child, parent)
FROM (VALUES ('Cl', 'halogen'), ('Cl', 'halogen'), ('C', NULL), (NULL, 'metal'), (NULL, NULL))
    AS v(child, parent);
SELECT taxonomy_agg('a', 'b') IS NULL AS no_rows WHERE false;
SELECT taxonomy_agg('a'::char(5), 'b'::varchar), taxonomy_agg(2::bigint, 1.5);
SELECT taxonomy_agg(i, i / 2) OVER (ORDER BY i) FROM generate_series(1, 3) i;
SELECT taxonomy_path_agg(path)
FROM unnest(ARRAY['Employee.Sales.Alice', 'Employee.Sales.Bob', 'Customer', '', NULL]) path;
SELECT taxonomy_path_agg('/usr/bin', '/'), taxonomy_path_agg('a::b:c::d', '::'),
       taxonomy_path_agg('a→b', '→');
SELECT taxonomy_path_agg('a.b', '');
SELECT taxonomy_path_agg('a.b', NULL);
CREATE EXTENSION ltree;
SELECT taxonomy_path_agg('Top.Science.Astronomy'::ltree);
DROP EXTENSION ltree;

-- Repeated rows take no memory
SET ggpm.max_memory = '1MB';
SELECT taxonomy_agg(i % 3, 'n') FROM generate_series(1, 300000) i;
SELECT taxonomy_agg(i, 'n') FROM generate_series(1, 300000) i;
RESET ggpm.max_memory;

-- Union and trimming: d is on the third level, although a root is its parent too
SELECT 'a < b, lone'::taxonomy || 'b < c, x < y';
SELECT 'a < b'::taxonomy || 'b < a';
SELECT levels, taxonomy_trim('d < b < a, d < c < a, d < a, e < d, lone', levels)
FROM generate_series(0, 4) levels;
SELECT taxonomy_trim('a < b', -1);

-- Inspection
\set t '''d < b < a, d < c < a, lone'''
SELECT * FROM taxonomy_edges(:t);
SELECT taxonomy_agg(child, parent) = :t AS round_trip FROM taxonomy_edges(:t);
SELECT label, ARRAY(SELECT taxonomy_ancestors(:t, label)) AS ancestors,
       ARRAY(SELECT taxonomy_descendants(:t, label)) AS descendants,
       taxonomy_is_a(:t, label, 'b') AS is_a_b, taxonomy_is_a(:t, label, label) AS is_itself
FROM unnest('{a,b,c,d,lone,unknown}'::text[]) label;

-- Indexes store these bytes, hashes and this order: they must never change
CREATE TABLE pinned (t taxonomy PRIMARY KEY);
INSERT INTO pinned VALUES (''), ('a'), ('a, b'), ('a < b'), ('b < a'), ('é < ""'),
    ('Cl < halogen < atom, F < halogen, C < atom, Cl < atom');
INSERT INTO pinned VALUES ('b, a < b');
CREATE CAST (taxonomy AS bytea) WITHOUT FUNCTION;
SELECT t, taxonomy_send(t), t::bytea = sha256(taxonomy_send(t)) || taxonomy_send(t) AS stored,
       taxonomy_hash(t), taxonomy_hash_extended(t, 0)::bit(32)::int AS seed_0,
       taxonomy_hash_extended(t, 7) AS seed_7
FROM pinned ORDER BY t;
DROP CAST (taxonomy AS bytea);
SELECT count(*) FILTER (WHERE a.t = b.t) AS eq, count(*) FILTER (WHERE a.t <> b.t) AS ne,
       count(*) FILTER (WHERE a.t < b.t) AS lt, count(*) FILTER (WHERE a.t <= b.t) AS le,
       count(*) FILTER (WHERE a.t > b.t) AS gt, count(*) FILTER (WHERE a.t >= b.t) AS ge
FROM pinned a, pinned b;
CREATE TABLE hashed AS TABLE pinned;
CREATE INDEX ON hashed USING hash (t);
SET enable_seqscan = off;
SELECT * FROM hashed WHERE t = 'b, a';
RESET enable_seqscan;

-- The binary form, through a file in the server's data directory
SELECT current_setting('data_directory') || '/ggpm_taxonomy.copy' AS file \gset
CREATE FUNCTION received(bytes bytea, file text) RETURNS taxonomy LANGUAGE plpgsql AS $$
BEGIN
    TRUNCATE hashed;
    EXECUTE format('COPY (SELECT %L::bytea) TO %L (FORMAT binary)', bytes, file);
    EXECUTE format('COPY hashed FROM %L (FORMAT binary)', file);
    RETURN (TABLE hashed);
END $$;
\set VERBOSITY terse
SELECT bool_and(received(taxonomy_send(t), :'file') = t) FROM pinned;
SELECT received('\x020000', :'file');
SELECT received('\x0101000001', :'file');
SELECT received('\x01000000', :'file');
SELECT received('\x0102000001620001610000', :'file');
SELECT received('\x01020200016100016201010100', :'file');
SELECT received('\x0101010001610101', :'file');
SELECT received('\x0101000001ff00', :'file');
SELECT received('\x01010000010000', :'file');
\set VERBOSITY default
SET client_encoding = 'WIN1252';
SELECT taxonomy_send(t), received(taxonomy_send(t), :'file') = t AS reads_back
FROM (SELECT taxonomy_agg(U&'\00e9'::text, U&'\20ac'::text)) v(t);
RESET client_encoding;

-- Large values that differ in one link: x is below the one whose number it is
CREATE TABLE large AS
SELECT n, taxonomy_agg(i, i / 2) || format('x < n%s', n)::taxonomy AS t
FROM generate_series(1, 20) n, generate_series(1, 5000) i GROUP BY n;
CREATE FUNCTION in_plpgsql(t taxonomy, n int) RETURNS boolean LANGUAGE plpgsql
    AS $$ BEGIN RETURN taxonomy_is_a(t, 'x', 'n' || n); END $$;
SELECT count(*) FILTER (WHERE taxonomy_is_a(t, 'x', 'n' || m) = (m = n)) AS toasted,
       count(*) FILTER (WHERE in_plpgsql(t, m) = (m = n)) AS parameter,
       count(*) FILTER (WHERE taxonomy_is_a((SELECT t || '' FROM large l WHERE l.n = large.n),
                                            'x', 'n' || m) = (m = n)) AS in_memory
FROM large, generate_series(1, 3) m;

-- A value is decoded once: later rows succeed although there is no memory to decode it again
CREATE TABLE chain AS SELECT taxonomy_agg(i, i - 1) AS t FROM generate_series(1, 100000) i;
SELECT bool_and(taxonomy_is_a(t, i::text, (i - 1)::text)
                AND set_config('ggpm.max_memory', '1MB', i > 0) IS NOT NULL) AS decoded_once
FROM chain, generate_series(1, 1000) i;
SET ggpm.max_memory = '1MB';
SELECT taxonomy_is_a(t, '2', '1') FROM chain;
RESET ggpm.max_memory;
SELECT count(*) AS decoded_after_the_query FROM pg_backend_memory_contexts WHERE name = 'ggpm work';

-- Depth is no problem
SELECT taxonomy_is_a(t, '100000', '0'), t::text::taxonomy = t AS reads_back,
       taxonomy_trim(t, 99999), (SELECT count(*) FROM taxonomy_descendants(t, '0')) AS below
FROM chain;

DROP TABLE pinned, hashed, large, chain;
DROP FUNCTION received, in_plpgsql;
