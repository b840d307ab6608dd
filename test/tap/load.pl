# Eight pgbench clients mine and match while two others write. Each reader checks its own answers
# within one snapshot, and divides by zero if they are wrong.
use strict;
use warnings;

use Ggpm;
use IPC::Run;
use PostgreSQL::Test::Utils;
use Test::More;

my $node = start_server('load', 'shared_preload_libraries = ggpm', 'ggpm.threads = 2', 'client_min_messages = warning');
my $folder = PostgreSQL::Test::Utils::tempdir;

load_demo($node);
$node->safe_psql(
    'postgres', q{
    CREATE EXTENSION amcheck;
    CREATE TABLE live AS SELECT id, g, active FROM molecules;
    ALTER TABLE live ADD PRIMARY KEY (id);
    CREATE INDEX ON live USING gin (g);
    CREATE INDEX live_order ON live (g);
    CREATE TABLE roles AS SELECT 'F < halogen, Cl < halogen, N < hetero, O < hetero'::taxonomy AS t;
    CREATE TABLE known AS SELECT pattern, support FROM mine_frequent('molecules', 0.7)});

# Every pattern that a miner finds must be in just the graphs where matching finds it.
sub agreement
{
    my ($call, $match) = @_;

    return "BEGIN ISOLATION LEVEL REPEATABLE READ;
            SET LOCAL enable_seqscan = off; SET LOCAL jit = off;
            SELECT 1 / (count(*) > 0 AND bool_and(graph_ids = ARRAY(SELECT id FROM live WHERE $match ORDER BY id)))::integer
            FROM $call;
            COMMIT;";
}

my @readers = (
    agreement(q{mine_frequent('live', 0.5, max_edges => 4)}, 'g @> pattern'),
    agreement(q{mine_taxogram('live', (TABLE roles), 0.6, max_edges => 3)}, 'graph_contains(g, pattern, (TABLE roles))'),
    agreement(q{mine_topological('live', 0.9, max_inner => 1, max_edges => 2)},
        'graph_contains_minor(g, pattern, max_inner => 1)'),
    agreement(q{leap_best('live', top_k => 3, max_edges => 5)}, 'g @> pattern'),
    q{SELECT 1 / (count(*) = 0)::integer FROM known FULL JOIN mine_frequent('molecules', 0.7) found USING (pattern)
      WHERE known.support IS DISTINCT FROM found.support;},
    'SELECT count(*) FROM ggpm_progress;');
my @writers = (
    q{\set id random(1, 250)
      \set other random(1, 163)
      INSERT INTO live SELECT :id, g, active FROM molecules WHERE id = :other
      ON CONFLICT (id) DO UPDATE SET g = excluded.g;},
    q{\set id random(100, 250)
      DELETE FROM live WHERE id = :id;});

sub pgbench_command
{
    my ($name, $scripts, @options) = @_;

    append_to_file("$folder/$name$_", "$scripts->[$_]\n") for keys @$scripts;
    return [ 'pgbench', '-n', '--random-seed=1', @options, (map { ('-f', "$folder/$name$_") } keys @$scripts),
        $node->connstr('postgres') ];
}

my $writes = q{SELECT pg_snapshot_xmax(pg_current_snapshot())};
my $writing = IPC::Run::start(pgbench_command('writer', \@writers, qw(-c 2 -R 300 -T 3600)), '>&', \my $complaints);
my $before = $node->safe_psql('postgres', $writes);

$node->command_checks_all(
    pgbench_command('reader', \@readers, qw(-c 8 -j 2 -t 30)),
    0, [qr{actually processed: 240/240}], [qr/\A(.*random seed.*\n)?\z/], 'all answers are right');
cmp_ok($node->safe_psql('postgres', $writes), '>', $before, 'there were writes meanwhile');
$writing->kill_kill;
run_script($node, 'postgres', q{SELECT bt_index_parent_check('live_order', true)}, 'the B-tree is sound');
unlike(slurp_file($node->logfile), qr/ERROR|WARNING|PANIC/, 'the server logged no error');

done_testing();
