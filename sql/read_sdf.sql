-- SDF and molfiles
\pset format unaligned
\pset tuples_only on
SELECT 'formyl chloride
  ggpm      01012600002D

  3  2  0  0  0  0  0  0  0  0999 V2000
    0.0000    0.0000    0.0000 C   0  0  0  0  0  0
-1234.5678-1234.5678    0.0000 O   0  0
   -1.2000   -0.5000    0.0000 Cl
  1  2  2  0
  1  3  1
M  END
' AS mol, '


  0  0  0     0  0            999 V3000
M  V30 BEGIN CTAB
M  V30 COUNTS 3 2 0 0 0
M  V30 BEGIN ATOM
M  V30 1 C 0 0 0 0
M  V30 2 NOT [N,O] 1.5 0 0 0
M  V30 7 B-
M  V30 r 3 0 0 0 CHG=-1
M  V30 END ATOM
M  V30 BEGIN BOND
M  V30 1 4 1 2
M  V30 2 9 2 7
M  V30 END BOND
M  V30 END CTAB
M  END
' AS v3000, E'$$$$\n' AS stop \gset

SELECT graph_from_molfile(:'mol'), graph_from_molfile(:'v3000'::bytea);

-- Fields of every kind, a blank title, and no last $$$$
SELECT * FROM read_sdf(:'mol' || '> <IC50>
>100

>  25  <two words> (7)
first
second

paragraph
> <empty>

> DT12
é

' || :'stop' || :'v3000');

-- As people save them
SELECT name, graph::text, count(*)
FROM unnest(ARRAY[
    replace(:'mol', E'\n', E'\r\n'), replace(:'mol', E'\n', E'\r'), replace(:'mol', E'\n', E'\n\n'),
    regexp_replace(:'mol', '  +', E'\t', 'g'), regexp_replace(:'mol', ' +', ' ', 'g'),
    replace(:'mol', E'\n\n', E'\n'), E'\n\n\n\n' || :'mol', E'# a\n# b\n' || :'mol',
    replace(:'mol', 'Cl', 'CL'), lower(:'mol'), replace(:'mol', '.', ','),
    replace(:'mol', ' V2000', ''), replace(:'mol', 'M  END', '')]) AS content,
    read_sdf(content || :'stop' || content || :'stop' || E'\n\n')
GROUP BY 1, 2 ORDER BY 1;
SELECT name = '', edge_count(graph) FROM read_sdf(ltrim(:'mol', 'formyl chloride'));
SELECT name = '', edge_count(graph) FROM read_sdf(substr(:'mol', 17));

-- Numbers that run together
SELECT vertex_count(g), edge_count(g), graph_shape(g)
FROM graph_from_molfile(E'\n\n\n120119  0\n' || repeat(E'0 0 0 C\n', 120) ||
    (SELECT string_agg(format(E'%3s%3s  1\n', n, n + 1), '') FROM generate_series(1, 119) n)) g;

-- A bad record costs only itself
SELECT :'mol' || :'stop' || left(:'mol', 130) || E'\n' || :'stop' ||
       replace(:'mol', '1  3  1', '1  4  1') || :'stop' || :'v3000' AS mixed \gset
SELECT id, vertex_count(graph) FROM read_sdf(:'mixed', on_error => 'skip');
SELECT id FROM read_sdf(:'mixed');
SELECT id FROM read_sdf(:'mixed', on_error => 'ignore');

SELECT read_sdf(replace(:'mol', '  3  2  0', '  4  2  0'));
SELECT read_sdf(replace(:'mol', '  3  2  0', '  2  2  0'));
SELECT read_sdf(replace(:'mol', '  3  2  0', '  3  1  0'));
SELECT read_sdf(replace(:'mol', '  3  2  0', '  x  2  0'));
SELECT read_sdf(replace(:'mol', '1  3  1', '1  3 11'));
SELECT read_sdf(:'mol' || 'text');
SELECT read_sdf(:'mol' || E'> <a>\n1\n\n' || :'mol');
SELECT read_sdf(:'mol' || repeat(E'> <a>\n', 10001));
SELECT read_sdf(replace(:'v3000', 'COUNTS 3', 'COUNTS 4'));
SELECT read_sdf(replace(:'v3000', '2 9 2 7', '2 9 2 3'));
SELECT read_sdf(replace(:'v3000', 'V30 7 B', 'V30 1 B'));
SELECT read_sdf(replace(:'v3000', E'M  V30 END CTAB\n', ''));
SELECT graph_from_molfile(:'mol' || :'stop' || :'mol');
SELECT graph_from_molfile(E'\n\n');
