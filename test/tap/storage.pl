# Stored values and indexes survive a dump, binary COPY, replication and a crash.
use strict;
use warnings;

use Ggpm;
use PostgreSQL::Test::Utils;
use Test::More;

my $primary = start_server('primary', 'shared_preload_libraries = ggpm');

# The standby gets all that follows through the write-ahead log.
$primary->backup('base');
my $standby = PostgreSQL::Test::Cluster->new('standby');
$standby->init_from_backup($primary, 'base', has_streaming => 1);
$standby->start;

load_demo($primary);
$primary->safe_psql(
    'postgres', q{
    CREATE EXTENSION amcheck;
    CREATE TABLE stored (id serial, g graph, t taxonomy);
    CREATE INDEX ON stored USING gin (g);
    CREATE UNIQUE INDEX ON stored (g);
    CREATE INDEX ON stored USING hash (g);
    CREATE INDEX ON stored (t);
    CREATE INDEX ON stored USING hash (t);
    INSERT INTO stored (g, t) VALUES
        ('', ''), (NULL, NULL), ('(a:"x ""y""")-[:"tab\t"]->(a)<--(b)<--(a), (lone)', '"a b" < "c,d", lone'),
        (E'("line\nbreak":"back\\\\slash")', E'"line\nbreak" < top'),
        (U&'("\00e9":"\20ac")-[:"\00df"]-(z)'::text::graph, U&'"\00e9" < "\20ac", z < "\00df"'::text::taxonomy);
    INSERT INTO stored (g, t)
    SELECT pattern, (SELECT taxonomy_agg(key, label) FROM graph_vertices(pattern))
    FROM mine_frequent('molecules', 0.6);
    CREATE TABLE parted (g graph) PARTITION BY HASH (g);
    CREATE TABLE part_0 PARTITION OF parted FOR VALUES WITH (MODULUS 2, REMAINDER 0);
    CREATE TABLE part_1 PARTITION OF parted FOR VALUES WITH (MODULUS 2, REMAINDER 1);
    INSERT INTO parted SELECT g FROM stored;
    CREATE TABLE toasted AS
    SELECT graph_agg(i, md5(i::text), '', i / 2, NULL) AS g, taxonomy_agg(md5(i::text), i / 9) AS t
    FROM generate_series(1, 20000) i;
    CREATE VIEW mined AS SELECT * FROM mine_taxogram('public.molecules', 'F < halogen, Cl < halogen', 0.7);
    CREATE MATERIALIZED VIEW kept AS TABLE mined});

# Sums up the data as text and by hashes, and what each index and each miner finds.
my $summary = q{
    SELECT count(*), md5(string_agg(concat(g, t, graph_hash(g), taxonomy_hash(t)), '' ORDER BY g)) FROM stored;
    SELECT md5(g::text), md5(t::text) FROM toasted;
    SELECT count(*) FROM part_0;
    SELECT count(*), sum(support) FROM kept;
    SELECT count(*), sum(support) FROM mined;
    SELECT count(*), sum(support) FROM mine_topological('molecules', 0.9, max_edges => 3);
    SELECT score FROM leap_best('molecules', max_edges => 4);
    SET enable_seqscan = off; SET enable_hashjoin = off; SET enable_mergejoin = off;
    SELECT count(*) FROM stored WHERE g @> '(:C)-[:double]-(:N)';
    SELECT count(*) FROM stored a JOIN stored b USING (g);
    SELECT count(*) FROM stored a JOIN stored b USING (t)};
my $amcheck = q{
    SELECT count(bt_index_check(c.oid, heapallindexed => true)) FROM pg_class c JOIN pg_am a ON a.oid = relam
    WHERE amname = 'btree' AND relname LIKE 'stored%'};

sub in_utf8 { return "SET client_encoding = UTF8; $_[0]" }

sub holds_same
{
    my ($node, $database, $name) = @_;

    local $Test::Builder::Level = $Test::Builder::Level + 1;
    is($node->safe_psql($database, in_utf8($summary)), $primary->safe_psql('postgres', in_utf8($summary)), $name);
    is($node->safe_psql($database, $amcheck), '2', "$name: amcheck");
    return;
}

is( $primary->safe_psql(
        'postgres', q{SELECT bt_index_parent_check('stored_g_idx1', true, true),
                             bt_index_parent_check('stored_t_idx', true, true),
                             pg_relation_size('stored_g_idx1') > 3 * 8192}),
    '||t', 'amcheck finds every row from the root of a B-tree with several pages');

note 'pg_dump';
my $folder = PostgreSQL::Test::Utils::tempdir;
$primary->safe_psql('postgres', "CREATE DATABASE $_") for 'plain', 'custom';
$primary->command_ok([ 'pg_dump', '-f', "$folder/plain", 'postgres' ], 'a plain dump');
run_script($primary, 'plain', "\\i $folder/plain", 'is restored');
holds_same($primary, 'plain', 'from a plain dump');
$primary->command_ok([ 'pg_dump', '-Fc', '-f', "$folder/custom", 'postgres' ], 'a custom dump');
$primary->command_ok([ 'pg_restore', '--exit-on-error', '-j2', '-d', 'custom', "$folder/custom" ], 'is restored');
holds_same($primary, 'custom', 'from a custom dump');

note 'Binary COPY, also into another encoding';
$primary->safe_psql('postgres', "\\copy stored TO '$folder/binary' (FORMAT binary)");
my $rows = q{SELECT md5(convert_to(string_agg(concat(g, (SELECT string_agg(child, ',' ORDER BY convert_to(child, 'UTF8'))
                                                         FROM taxonomy_edges(t))), '' ORDER BY id), 'UTF8')) FROM stored};
for my $encoding ('UTF8', 'WIN1252')
{
    $primary->safe_psql('postgres', "CREATE DATABASE \"$encoding\" TEMPLATE template0 ENCODING $encoding");
    $primary->safe_psql(
        $encoding, "CREATE EXTENSION ggpm; CREATE TABLE stored (id integer, g graph, t taxonomy);
        \\copy stored FROM '$folder/binary' (FORMAT binary)
        \\copy stored TO '$folder/again' (FORMAT binary)");
    is($primary->safe_psql($encoding, $rows), $primary->safe_psql('postgres', $rows), "$encoding: the same values");
    ok(slurp_file("$folder/again") eq slurp_file("$folder/binary"), "$encoding: the same bytes");
}

note 'A streaming standby';
$primary->safe_psql('postgres', 'DELETE FROM stored WHERE id % 7 = 0; VACUUM stored');
$primary->wait_for_catchup($standby);
holds_same($standby, 'postgres', 'on the standby');

# A miner must not hold up replay for longer than any query may.
$standby->append_conf('postgresql.conf', 'max_standby_streaming_delay = 0');
$standby->restart;
my $session = open_session($standby);
begin_query($session, q{SELECT FROM mine_frequent('molecules', min_count => 1, min_edges => 200)});
wait_until($standby, q{SELECT phase = 'searching' FROM ggpm_progress});
$primary->safe_psql('postgres', 'TRUNCATE molecules');
$primary->wait_for_catchup($standby);

# PostgreSQL may cancel the statement or end the session.
ok($standby->wait_for_log(qr/due to conflict with recovery/), 'a conflict with recovery stops a miner');
ok($standby->poll_query_until('postgres', 'SELECT count(*) = 0 FROM ggpm_progress'), 'and clears its slot');
$session->{run}->kill_kill;

note 'A crash';
my $before = $primary->safe_psql('custom', in_utf8($summary));
$primary->stop('immediate');
$primary->start;
is($primary->safe_psql('custom', in_utf8($summary)), $before, 'after recovery');

done_testing();
