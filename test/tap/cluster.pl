# Replicas, shards and foreign partitions give the rows of one server, on two servers and on four.
use strict;
use warnings;

use Ggpm;
use GgpmCluster;
use JSON::PP;
use PostgreSQL::Test::Cluster;
use Test::More;

# ggpm has a schema of its own, which is on no remote search path, and ggpm_cluster has another.
my @nodes = map { start_member("shard$_", 'graph tools') } 0 .. 3;
my $coordinator = $nodes[0];
my $path = 'SET search_path = public, "graph tools", far;';

# Which shard of each layout holds a graph.
my %layouts = (
    halves => [ 'two', 'id % 2' ],
    skewed => [ 'four', 'CASE WHEN id = 7 THEN 0 WHEN id > 130 THEN 1 ELSE 3 END' ],
    quarters => [ 'four', '(id - 1) / 41' ]);

for my $shard (keys @nodes)
{
    $nodes[$shard]->safe_psql(
        'postgres', qq{$path
        -- Directed, with loops, parallel edges and labels that need quotes.
        CREATE TABLE orders AS
        SELECT id, graph_agg(a, (ARRAY['x', 'y "1"', 'zü'])[1 + (a + id / 50) % 3],
                             (ARRAY['e', 'f,{}'])[1 + (hashint4(100 * id + n) & 1)],
                             b, (ARRAY['x', 'y "1"', 'zü'])[1 + (b + id / 50) % 3], true) AS g
        FROM generate_series(1, 160) id, generate_series(1, 7) n,
             abs(hashint4(1000 * id + n) % 5) a, abs(hashint4(-1000 * id - n) % 5) b
        GROUP BY id;
        CREATE FUNCTION parity(vertices text[], edges text[]) RETURNS text
            RETURN CASE WHEN cardinality(edges) % 2 = 0 THEN 'even' ELSE 'odd' END;});
    for my $table ('molecules', 'orders')
    {
        $nodes[$shard]->safe_psql('postgres',
            "CREATE VIEW ${table}_$_ AS SELECT id, g FROM $table WHERE $layouts{$_}[1] = $shard")
          for keys %layouts;
    }
}
$coordinator->safe_psql('postgres',
    'CREATE SCHEMA far; CREATE EXTENSION plproxy; CREATE EXTENSION ggpm_cluster SCHEMA far');
create_cluster($coordinator, 'two', @nodes[ 0, 1 ]);
create_cluster($coordinator, 'four', @nodes);
create_cluster($coordinator, 'padded', @nodes[ 0, 0, 1, 2, 1 ]);

$coordinator->backup('base');
my $standby = PostgreSQL::Test::Cluster->new('standby');
$standby->init_from_backup($coordinator, 'base', has_streaming => 1);
$standby->append_conf('postgresql.conf', "listen_addresses = '127.0.0.1'");
$standby->start;
create_cluster($coordinator, 'pair', $coordinator, $standby);
$coordinator->wait_for_catchup($standby);

is( $standby->safe_psql(
        'postgres', q{SET search_path = '';
        SELECT count(*) FROM far.mine_replicated('pair', 'mine_frequent', 'molecules', '{"min_support": 0.5}')}),
    $standby->safe_psql('postgres', q{SELECT count(*) FROM "graph tools".mine_frequent('molecules', 0.5)}),
    'a standby coordinates, with an empty search path');
local $ENV{PGOPTIONS} = '-c search_path=public,"graph\\ tools",far';

my $elements = 'F < halogen, Cl < halogen, Br < halogen, N < hetero, O < hetero, Cl < heavy, S < heavy';
my $bonds = 'single < bond, double < bond';
my $kinds = 'x < any, "y ""1""" < any, "zü" < any, any < top, x < top, x < other';
my $rules = [ { from_label => 'N', inner_labels => 'C( C)?' }, { inner_labels => '' } ];
my @cases = (
    [ frequent => molecules => min_support => 0.3, max_edges => 9 ],
    [ frequent => molecules => min_count => 120, keep => 'closed', min_edges => 3 ],
    [ frequent => molecules => min_support => 0.2, keep => 'maximal', max_edges => 6, with_ids => 'false' ],
    [ frequent => molecules => top_k => 40, min_edges => 2 ],
    [ frequent => molecules => top_k => 15, keep => 'closed', max_edges => 8 ],
    [ frequent => molecules => top_k => 5, keep => 'maximal', min_count => 30, max_edges => 5 ],
    [ frequent => orders => top_k => 5, keep => 'maximal', max_edges => 2 ],
    [ frequent => orders => top_k => 100000, max_edges => 2 ],
    [ frequent => orders => min_count => 6, keep => 'closed' ],
    [ taxogram => molecules => taxonomy => $elements, min_support => 0.3, max_edges => 5 ],
    [   taxogram => molecules => taxonomy => $elements, edge_taxonomy => $bonds,
        min_count => 60, max_edges => 3, keep => 'closed'
    ],
    [ taxogram => molecules => taxonomy => $elements, top_k => 60, max_edges => 4 ],
    [ taxogram => orders => taxonomy => $kinds, min_support => 0.3, max_edges => 2 ],
    [   taxogram => orders => taxonomy => $kinds, edge_taxonomy => 'e < link, "f,{}" < link',
        min_support => 0.4, max_edges => 2, keep => 'maximal'
    ],
    [ generalized => molecules => taxonomy => $elements, edge_taxonomy => $bonds, min_count => 50, max_edges => 3 ],
    [ generalized => orders => taxonomy => $kinds, method => 'bottom_up', top_k => 50, max_edges => 2 ],
    [ topological => molecules => min_support => 0.5, max_edges => 3 ],
    [   topological => molecules => taxonomy => $elements, relabel => 'length', min_inner => 1,
        min_count => 70, max_edges => 2
    ],
    [ topological => molecules => relabel => 'chain', max_inner => 3, min_support => 0.3, max_edges => 4, keep => 'closed' ],
    [ topological => molecules => rules => $rules, min_support => 0.3, max_edges => 3, keep => 'maximal' ],
    [ topological => orders => relabel_with => 'parity(text[], text[])', min_support => 0.1 ],
    [ topological => orders => taxonomy => $kinds, top_k => 30, max_edges => 2, keep => 'closed' ]);

for my $case (@cases)
{
    my ($miner, $table, %options) = @$case;
    my $json = JSON::PP->new->canonical->encode(\%options);
    my $arguments = join ', ', map {
        ref $options{$_}
          ? "$_ => ARRAY(SELECT jsonb_populate_recordset(NULL::path_rule, '$json'::jsonb->'$_'))"
          : "$_ => '$options{$_}'"
    } keys %options;
    my $call = sub { "SELECT * FROM mine_$_[0]('$_[1]', 'mine_$miner', '$_[2]', '$json')" };

    same_rows(
        $coordinator, "mine_$miner $table $json",
        "SELECT * FROM mine_$miner('$table', $arguments)",
        (map { ("replicas $_" => $call->('replicated', $_, $table)) } 'pair', 'four'),
        (map { ("shards $_" => $call->('sharded', $layouts{$_}[0], "${table}_$_")) } keys %layouts));
}

my $half = q{'{"min_support": 0.5}'};
same_rows(
    $coordinator, 'the text of patterns',
    q{SELECT pattern::text FROM mine_frequent('molecules', 0.5)},
    'partitions that share a server' =>
      "SELECT pattern::text FROM mine_replicated('padded', 'mine_frequent', 'molecules', $half)");
same_rows(
    $coordinator, 'the text of sharded patterns',
    "SELECT pattern::text FROM mine_sharded('two', 'mine_frequent', 'molecules_halves', $half)",
    'another layout' => "SELECT pattern::text FROM mine_sharded('four', 'mine_frequent', 'molecules_skewed', $half)");
same_rows(
    $coordinator, 'no id column',
    q{SELECT * FROM mine_frequent('molecules', 0.5, with_ids => false)},
    shards => q{SELECT * FROM mine_sharded('two', 'mine_frequent', 'SELECT g FROM molecules_halves',
                                           '{"min_support": 0.5, "with_ids": false}')},
    'replicas in any order' =>
      q{SELECT * FROM mine_replicated('two', 'mine_frequent', 'SELECT g FROM molecules ORDER BY random()',
                                      '{"min_support": 0.5, "with_ids": false}')});

# 0.07 of 100 graphs is 7, though not in floating point.
same_rows(
    $coordinator, 'an exact fraction',
    q{SELECT * FROM mine_frequent('SELECT * FROM orders WHERE id <= 100', min_count => 7)},
    shards => q{SELECT * FROM mine_sharded('four', 'mine_frequent',
                    'SELECT * FROM orders_quarters WHERE id <= 100', '{"min_support": 0.07}')});

$nodes[1]->safe_psql('postgres', 'UPDATE orders SET g = g::text::graph');
same_rows(
    $coordinator, 'a restored dump',
    q{SELECT * FROM mine_frequent('orders', 0.1)},
    replicas => q{SELECT * FROM mine_replicated('two', 'mine_frequent', 'orders', '{"min_support": 0.1}')});

for my $function ('mine_replicated', 'mine_sharded')
{
    is( $coordinator->safe_psql(
            'postgres', qq{
            SELECT count(*) FROM (VALUES ('LIMIT 0', '{"min_support": 0.1}'), ('LIMIT 0', '{"top_k": 3}'),
                                         ('', '{"min_count": 10000000000}')) AS calls(tail, options),
                $function('two', 'mine_topological',
                          'SELECT * FROM molecules@{[ $function =~ /sharded/ ? "_halves" : "" ]} ' || tail,
                          options::jsonb)}),
        0,
        "$function: no rows without graphs, or above their number");
}

# The manual's examples, in a database of their own.
$nodes[$_]->safe_psql('postgres',
    "CREATE TABLE molecules_shard AS SELECT id, g FROM molecules WHERE id % 2 = $_; CREATE INDEX ON molecules_shard USING gin (g)")
  for 0, 1;
$coordinator->safe_psql('postgres', 'CREATE DATABASE manual');
$coordinator->safe_psql('manual', 'CREATE SCHEMA "graph tools"; CREATE EXTENSION ggpm SCHEMA "graph tools"');
load_demo($coordinator, 'manual');

my $output = run_page_blocks($coordinator, 'manual', \@nodes, doc_blocks('doc/cluster.md', 'cluster'));
is(scalar(() = $output =~ /Remote SQL: SELECT id FROM public.molecules_shard WHERE .*OPERATOR\("graph tools".@>\)/g),
    2, '@> is pushed down to both shards');
unlike($output, qr/Filter:/, 'and is not applied here');

my $chlorinated = q{WHERE g @> '(:C)-[:single]-(:Cl)'};
for my $call ('mine_frequent(%s, 0.5, max_edges => 6)', "mine_taxogram(%s, '$elements', 0.5, max_edges => 3)",
    "mine_generalized(%s, '$elements', 0.5, max_edges => 3)", 'mine_topological(%s, 0.5, max_edges => 3)')
{
    my ($whole, $partitioned) = map {
        $coordinator->safe_psql('manual', sprintf "SELECT * FROM $call ORDER BY pattern", "\$\$SELECT id, g FROM $_ $chlorinated\$\$")
    } 'molecules', 'compounds';

    ok($whole && $partitioned eq $whole, "foreign partitions: $call");
}

done_testing();
