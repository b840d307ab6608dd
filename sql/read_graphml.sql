-- GraphML
\pset format unaligned
\pset tuples_only on

-- Defaults, edges before nodes, several graphs
SELECT '
<?xml version="1.0"?>
<!DOCTYPE graphml SYSTEM "graphml.dtd">
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
  <key id="d0" for="node" attr.name="kind"><default>plain</default></key>
  <key id="d1" for="edge" attr.name="kind"/>
  <key id="d2" for="graph" attr.name="name"/>
  <graph id="G" edgedefault="directed">
    <edge source="b" target="a"><data key="d1">x &amp; <![CDATA[<y>]]></data></edge>
    <node id="a"><data key="d0">
      caf&#xe9;
    </data></node>
    <node id="b"><port name="north"/></node>
  </graph>
  <graph id="H" edgedefault="directed">
    <data key="d2">named</data>
    <node id="0"/><edge source="0" target="0" directed="false"/>
  </graph>
  <graph/>
</graphml>' AS file \gset
SELECT * FROM read_graphml(:'file', 'kind', 'kind');
SELECT * FROM read_graphml(:'file'::bytea, vertex_label => 'd0', edge_label => NULL);
SELECT graph FROM read_graphml(:'file') LIMIT 1;
SELECT * FROM read_graphml(:'file', 'colour');
SELECT count(*) FROM read_graphml(NULL);

-- In the manner of Gephi
SELECT * FROM read_graphml('<graphml>
<key attr.name="Edge Label" attr.type="string" for="edge" id="edgelabel"/>
<key attr.name="weight" attr.type="double" for="edge" id="weight"/>
<graph edgedefault="undirected">
<node id="0"><data key="label">Myriel</data><data key="size">10.0</data></node>
<node id="1"><data key="label">Napoleon</data></node>
<edge source="1" target="0"><data key="edgelabel">meets</data><data key="weight">1.0</data></edge>
</graph></graphml>');

-- In the manner of yEd, with a group
SELECT * FROM read_graphml('<graphml xmlns:y="http://www.yworks.com/xml/graphml">
<key for="node" attr.name="description" id="d5"/>
<key for="node" id="d6" yfiles.type="nodegraphics"/>
<key for="edge" id="d10" yfiles.type="edgegraphics"/>
<graph edgedefault="directed" id="G">
  <node id="n0" yfiles.foldertype="group">
    <data key="d6"><y:ProxyAutoBoundsNode><y:Realizers active="0">
      <y:GroupNode><y:NodeLabel>Open</y:NodeLabel></y:GroupNode>
      <y:GroupNode><y:NodeLabel>Folded</y:NodeLabel></y:GroupNode>
    </y:Realizers></y:ProxyAutoBoundsNode></data>
    <graph edgedefault="directed" id="n0:">
      <node id="n0::n0"><data key="d5"/><data key="d6"><y:ShapeNode><y:NodeLabel hasText="false"/>
        <y:NodeLabel>Start<y:LabelModel><y:SmartNodeLabelModel distance="4.0"/></y:LabelModel>
        </y:NodeLabel></y:ShapeNode></data></node>
    </graph>
  </node>
  <edge source="n0::n0" target="n0"><data key="d10">
    <y:PolyLineEdge><y:EdgeLabel>in</y:EdgeLabel></y:PolyLineEdge></data></edge>
</graph><data key="d7"><y:Resources/></data></graphml>');

-- Bytes are in the encoding that they declare; text has been decoded already
\set cat '<?xml version="1.0" encoding="windows-1251"?><graphml><graph id="кот"/></graphml>'
SELECT name FROM read_graphml(convert_to(:'cat', 'WIN1251'));
SELECT name FROM read_graphml(:'cat');

CREATE FUNCTION pg_temp.in_graph(body text) RETURNS bigint
RETURN (SELECT count(*) FROM read_graphml(E'<graphml><graph>\n' || body || '</graph></graphml>'));
\set VERBOSITY terse
SELECT pg_temp.in_graph(E'<node id="a"/>\n<edge source="a" target="b"/>\n');
SELECT pg_temp.in_graph(E'<node id="a"/>\n<node id="a"/>');
SELECT pg_temp.in_graph('<node/>');
SELECT pg_temp.in_graph('<node id="a"><node id="b"/></node>');
SELECT pg_temp.in_graph('<node id="a">');
SELECT pg_temp.in_graph('<hyperedge/>');
SELECT pg_temp.in_graph('<edge source="a" target="a"/><edge source="a" target="a" directed="true"/>');
SELECT pg_temp.in_graph('<edge source="a" target="a" directed="maybe"/>');
SELECT pg_temp.in_graph('&nbsp;');
SELECT pg_temp.in_graph(repeat('<a>', 254) || repeat('</a>', 254));
SELECT pg_temp.in_graph(repeat('<a>', 255) || repeat('</a>', 255));
SELECT pg_temp.in_graph('<!--' || repeat('x', 2000000) || '-->' || repeat('text ', 2000000));
SELECT pg_temp.in_graph('<!--' || repeat('x', 10000000) || '-->');
SELECT read_graphml('<!DOCTYPE graphml [<!ENTITY e SYSTEM "entity.txt">]><graphml>&e;</graphml>');
SELECT read_graphml('<!DOCTYPE graphml SYSTEM "graphml.dtd"><graphml>&e;</graphml>');
SELECT read_graphml('<gexf/>');
SELECT read_graphml('<graphml><graph/><key id="late"/></graphml>');
SELECT read_graphml('graph.graphml');
SELECT read_graphml('');

-- Expat's memory counts: it remembers each name
SET ggpm.max_memory = '4MB';
SELECT pg_temp.in_graph(repeat('<a/>', 200000));
SELECT pg_temp.in_graph(string_agg('<a' || n || '/>', '')) FROM generate_series(1, 200000) n;
