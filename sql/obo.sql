\pset null NULL

CREATE TABLE file AS SELECT $$
format-version: 1.4
default-namespace: food
! a comment

[Term]
id: F:1
name: food

[Term]
id: F:2
name: pâté \{fine\} {source="a ! b"} ! a comment
alt_id: F:20
alt_id: F:21
def: "Long, \
and continued." []
is_a: F:1 {inferred="true"} ! food
is_a: F:20

[Term]
name: pie {raised}
is_a: F:21
is_a: F:9
id: F:3
relationship: part_of M:1 ! lunch

[Term]
id: M:1
namespace: meal
is_a: BFO:1

[Term]
id: F:9
is_a: F:1
alt_id: F:90
is_obsolete: true

[Term]
id: F:21
is_obsolete: true

[Typedef]
id: part_of
is_a: overlaps
$$::text AS content;

SELECT t.* FROM file, read_obo_terms(content) t;
SELECT t.* FROM file, read_obo_terms(content, with_alt_ids => true) t;
SELECT taxonomy_from_obo(content) FROM file;
SELECT taxonomy_from_obo(content, relations => '{part_of}') FROM file;
SELECT taxonomy_from_obo(content, '{is_a,part_of}', namespace => 'food') FROM file;
SELECT taxonomy_from_obo(content, '{partof}', 'meal') FROM file;
SELECT taxonomy_from_obo(content, namespace => 'drink') FROM file;
SELECT taxonomy_from_obo(content, '{NULL}') FROM file;

-- An alt_id generalizes like its term
SELECT taxonomy_is_a(t, 'F:20', 'F:2'), taxonomy_is_a(t, 'F:20', 'F:1')
FROM file, taxonomy_from_obo(content) t;

-- As people save files
SELECT taxonomy_from_obo(saved) = taxonomy_from_obo(content) AS same_taxonomy,
       ARRAY(SELECT read_obo_terms(saved)) = ARRAY(SELECT read_obo_terms(content)) AS same_terms
FROM file, unnest(ARRAY[
    '\xefbbbf' || convert_to(replace(content, E'\n', E'\r\n'), 'UTF8'),
    convert_to(replace(replace(content, E'\n', E'\r'), ': ', E' :\t'), 'UTF8'),
    convert_to(replace(replace(trim(content, E'\n'), '[Term]', ' [TERM] '), 'is_a', 'IS_A'), 'UTF8'),
    convert_to(content, 'WIN1252')]) saved;

-- Stanzas with one id add up
SELECT taxonomy_from_obo(content), read_obo_terms(content)
FROM (VALUES (E'[Term]\nid: a\\:1\nname: x\nis_a: b\n[Term]\nid: a:1\nis_a: c')) v(content);
SELECT taxonomy_from_obo('') AS empty, taxonomy_from_obo(NULL::text) AS nothing;

SELECT taxonomy_from_obo('go.obo');
SELECT taxonomy_from_obo('C:\data\go.obo');
SELECT taxonomy_from_obo('<?xml version="1.0"?>');
SELECT taxonomy_from_obo('\x1f8b0800'::bytea);
SELECT taxonomy_from_obo(E'[Term]\nid: a\n\n[Term]\nname: b\n');
SELECT taxonomy_from_obo(E'[Term]\nid: a\n\nid: b\n');
SELECT taxonomy_from_obo(E'id: a\nis_a: b\n');
SELECT taxonomy_from_obo(E'[Term\nid: a\n');
SELECT taxonomy_from_obo(E'[Term]\nid: a\nis_a: ! b\n');
SELECT taxonomy_from_obo(E'[Term]\nid: a\nis_a: b c\n');
SELECT taxonomy_from_obo(E'[Term]\nid: a\nis_a GO:1\n');
SELECT taxonomy_from_obo(E'[Term]\nid: a\nrelationship: part_of\n');
SELECT taxonomy_from_obo(E'[Term]\nid: a\nis_obsolete: maybe\n');
SELECT taxonomy_from_obo(E'[Term]\nid: ' || repeat('a', 65536));
SELECT taxonomy_from_obo(E'[Term]\nid: a\nis_a: b\n[Term]\nid: b\nis_a: a\n');

DROP TABLE file;
