-- What all readers share, and gSpan, NEL and TUDataset
\pset format unaligned
\pset tuples_only on
\set clean 't # 0\nv 0 é\nv 1 O\ne 0 1 x\n'

-- Text, a variable and bytea all resolve
SELECT * FROM read_gspan(:'clean');
SELECT * FROM read_gspan(convert_to(:'clean', 'UTF8'), directed => true);
SELECT count(*) FROM read_gspan('');
SELECT count(*) FROM read_gspan(NULL);
SELECT read_gspan('t # 4');

-- Encodings: each is "t 1", "v 0 é"
SELECT * FROM read_gspan('\xefbbbf7420310a76203020c3a9'::bytea);
SELECT * FROM read_gspan(U&'\FEFFt 1\000Av 0 é\000A\FEFFt 2');
SELECT * FROM read_gspan('\xfffe7400200031000a007600200030002000e900'::bytea);
SELECT * FROM read_gspan('\x007400200031000a007600200030002000e9'::bytea);
SELECT * FROM read_gspan('\x7420310a76203020e980'::bytea);
SELECT * FROM read_gspan('\x7420310a76203020c3a9c3a9e9'::bytea);
SELECT * FROM read_gspan('\x7420310a7620302081'::bytea);
SELECT * FROM read_gspan('\x7420310a7620302000'::bytea);
SELECT * FROM read_gspan('\xfffe74000a0000d8'::bytea);
SELECT * FROM read_gspan('\x1f8b0800'::bytea);
SELECT * FROM read_gspan('\x504b0304'::bytea);
SELECT * FROM read_gspan('graphs.gspan');

-- As people save them
SELECT bool_and(graph::text = '(0:"é")-[:x]-(1:O)'), count(*)
FROM unnest(ARRAY[
    replace(:'clean', E'\n', E'\r\n'), replace(:'clean', E'\n', E'\r'),
    replace(:'clean', E'\n', E'\r\r\n'), replace(:'clean', ' ', E'\t'),
    replace(:'clean', ' ', '   '), replace(:'clean', E'\n', E' \n\n  '),
    replace(:'clean', E'\n', E' # note\n% note\n// note\n'), translate(:'clean', 'tve', 'TVE'),
    rtrim(:'clean', E'\n'), :'clean' || chr(26), :'clean' || 't # -1']) AS content,
    read_gspan(content);

-- gSpan: other miners' output, gaps, and labels that are missing, quoted or #
SELECT * FROM read_gspan('
t # 3 * 12
parent : -1
v 1 C
v 5 "a ""b"""
v 9
e 1 5
e 5 9 #
e 9 9 # no label
x: 0 4 7
Support: 12
-----------------
t # -1
t#70
v a N');

-- Edges are merged only if the whole file lists them both ways
\set both 't # 0\nv 0\nv 1\ne 0 1 a\ne 1 0 a\ne 1 0 b\ne 0 1 b\ne 1 1 c\n'
SELECT id, edge_count(graph) FROM read_gspan(:'both' || 't # 1');
SELECT id, edge_count(graph) FROM read_gspan(:'both', directed => true);
SELECT id, edge_count(graph) FROM read_gspan(:'both' || 'e 0 1 a');
SELECT id, edge_count(graph) FROM read_gspan(:'both' || E'e 0 1 d\ne 1 0 e');
SELECT id, edge_count(graph) FROM read_gspan(:'both' || E't # 1\nv 0\nv 1\ne 0 1');

SELECT * FROM read_gspan(E'\nv 0 C');
SELECT * FROM read_gspan(E't # first\nv 0');
SELECT * FROM read_gspan(E't # 0\nv');
SELECT * FROM read_gspan(E't # 0\nv 0\nv 0');
SELECT * FROM read_gspan(E't # 0\nv 0\ne 0');
SELECT * FROM read_gspan(E't # 0\rv 0\re 0 1');
SELECT * FROM read_gspan(E't # 0\nv 0 New York');
SELECT * FROM read_gspan(E't # 0\nv 0 "New York');
SELECT * FROM read_gspan(E't # 0\nn 0');
SELECT * FROM read_gspan(E't # 0\nv 0 ' || repeat('x', 65536));
SELECT * FROM read_gspan(E't # 0\n' || repeat(' ', 17000000));

-- NEL
SELECT * FROM read_nel(E'n 1 C\nn 2 N\ne 1 2 #\ng two words\nx -1.5\n\nV 1 O\nG\ns 1 0\ng empty\nx 2');
SELECT * FROM read_nel(E'n 1\nn 2\nd 2 1\ng a'::bytea, directed => true);
SELECT * FROM read_nel(E'n 1\nn 2\nd 2 1\ng a');
SELECT * FROM read_nel(E'n 1\ng a\nn 1');
SELECT * FROM read_nel(E'n 1\ng a\nx 1,5');
SELECT * FROM read_nel(E'n 1\ng a\nx 1\nx 2');
SELECT * FROM read_nel(E'n 1\nt # 0');

-- TUDataset
SELECT * FROM read_tudataset(E'1, 2\n2, 1\n3, 4\n4, 3\n4, 4', E'1\n1\n2\n2', E'6\n8\n6\n7',
                             E'1\n1\n2\n2\n3', E'1\n-1');
SELECT * FROM read_tudataset(E'"1";"3";\r\n;;\r\n3.0\t1e0'::bytea, E'5\n2\n5'::bytea);
SELECT * FROM read_tudataset('2,1', E'1\n1');
SELECT * FROM read_tudataset(E'1,2\n2,1\n3,2', E'1\n1\n1', directed => true);
SELECT count(*) FROM read_tudataset(NULL, '1');
SELECT * FROM read_tudataset(E'1,2\n2,1\n3,2', E'1\n1\n1');
SELECT * FROM read_tudataset(E'1,2\n0,1', E'1\n1');
SELECT * FROM read_tudataset(E'1,1\n1,2', E'1\n2');
SELECT * FROM read_tudataset('', E'1\n1.5');
SELECT * FROM read_tudataset('', E'1\n1\n1', node_labels => E'a\nb');
SELECT * FROM read_tudataset('1,1', '1', edge_labels => E'a\nb');
SELECT * FROM read_tudataset('', E'1\n2', graph_labels => E'1\nyes');
