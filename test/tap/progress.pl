# Progress notices, and the view ggpm_progress.
use strict;
use warnings;

use Ggpm;
use PostgreSQL::Test::Utils qw(pump_until);
use Test::More;

my $node = start_server('progress', 'ggpm.threads = 2');

load_slow_calls($node);

sub cancel
{
    my ($session) = @_;

    $node->safe_psql('postgres', "SELECT pg_cancel_backend($session->{pid})");
    attempt($session, '');
    return;
}

note 'Without shared_preload_libraries';
fails_like($node, 'TABLE ggpm_progress', qr/^55000: ggpm_progress needs ggpm in shared_preload_libraries/);

my $session = open_session($node);
attempt($session, 'SET ggpm.progress_interval = 10');
for (
    [ 'reading the input', qr/mine_frequent: \d+ s, reading, [1-9]\d* graphs, \d+ MB/ ],
    [ 'contracting paths', qr/mine_topological: \d+ s, preparing, 4 graphs, \d+ MB/ ],
    [ 'writing rows', qr/mine_frequent: \d+ s, searching, 1 graphs, [1-9]\d* patterns grown, [1-9]\d* rows, \d+ MB/ ],
    [ 'LEAP', qr/leap_best: \d+ s, searching, 200 graphs/ ],
    [ 'counting support', qr/pattern_support: \d+ s, counting, 1 graphs/ ])
{
    my ($name, $notice) = @$_;

    begin_query($session, slow_call($node, $name));
    ok(pump_until($session->{run}, $session->{timeout}, \$session->{stderr}, $notice), "$name: a notice");
    cancel($session);
}
unlike(
    (attempt($session, 'SET ggpm.progress_interval = 0; SET statement_timeout = 100; ' . slow_call($node, 'LEAP')))[1],
    qr/NOTICE/, 'an interval of 0 turns them off');
$session->quit;

note 'With it';
$node->append_conf('postgresql.conf', 'shared_preload_libraries = ggpm');
$node->restart;
$node->safe_psql(
    'postgres', q{
    CREATE ROLE ann LOGIN; CREATE ROLE boss IN ROLE ann; CREATE ROLE watcher IN ROLE pg_monitor; CREATE ROLE bob;
    GRANT bob TO ann;
    GRANT SELECT ON ALL TABLES IN SCHEMA public TO ann, bob});

sub shown { return $node->safe_psql('postgres', 'SELECT miner, phase FROM ggpm_progress') }

is(shown(), '', 'the view is empty at first');
$session = open_session($node, extra_params => [ '-d', $node->connstr('postgres') . ' user=ann' ]);
attempt($session, 'SET ROLE bob');
begin_query($session, slow_call($node, 'writing rows'));
wait_until($node, 'SELECT patterns > 0 AND topologies > 0 FROM ggpm_progress');
is( $node->safe_psql(
        'postgres', 'SELECT pid, datname, usename, miner, phase, threads, graphs, memory > 0, call_start < now()
                     FROM ggpm_progress'),
    "$session->{pid}|postgres|ann|mine_frequent|searching|2|1|t|t", 'a running call');
run_script($node, 'postgres', $_, "the manual's query") for doc_blocks('doc/operations.md', 'progress');
cancel($session);

begin_query($session, slow_call($node, 'contracting paths'));
wait_until($node, q{SELECT phase = 'preparing' FROM ggpm_progress});
for ([ ann => 1 ], [ boss => 1 ], [ watcher => 1 ], [ bob => 0 ])
{
    my ($role, $rows) = @$_;

    is( $node->safe_psql(
            'postgres', "SET ROLE $role;
            SELECT (SELECT count(*) FROM ggpm_progress), (SELECT count(*) FROM ggpm_running_calls()),
                   (SELECT count(state) FROM pg_stat_activity WHERE pid = $session->{pid})"),
        "$rows|$rows|$rows", "$role sees what pg_stat_activity shows");
}
cancel($session);
$session->quit;

note 'Every way out clears the slot';
$session = open_session($node);
my $failing = q{SELECT FROM mine_frequent('SELECT 1 / (2 - id), g FROM stars', 1)};
for (
    [ 'success', q{SELECT FROM mine_frequent('cliques', 1, max_edges => 2)} ],
    [ 'an error', $failing ],
    [ 'an error in a transaction', "BEGIN; $failing" ],
    [ 'an exception handler', "BEGIN; DO \$\$ BEGIN EXECUTE \$q\$$failing\$q\$; EXCEPTION WHEN OTHERS THEN END \$\$" ],
    [ 'a cursor that stays open', "BEGIN; DECLARE c CURSOR FOR $failing; SAVEPOINT s; FETCH c; ROLLBACK TO s" ],
    [ 'a nested call', "SELECT FROM mine_frequent(\$\$SELECT g FROM cliques, ($failing) f\$\$, 1)" ])
{
    attempt($session, $_->[1]);
    is(shown(), '', $_->[0]);
    attempt($session, 'ROLLBACK');
}

is( attempt(
        $session, q{SELECT pattern FROM mine_frequent(
            $$SELECT graph_agg(1, miner, '', 2, phase) FROM ggpm_progress
              WHERE (SELECT count(*) FROM mine_topological('cliques', 1, max_inner => 0, max_edges => 1)) > 0$$, 1)
        WHERE pattern = '(:mine_frequent)--(:reading)'}) ne '',
    1, 'after a nested call the outer one shows again');
is( attempt(
        $session, q{SET track_activities = off;
        SELECT count(*) FROM mine_frequent($$SELECT '(a)--(b)'::graph FROM ggpm_progress$$, 1)}),
    '0', 'track_activities = off hides a call');
$session->quit;

done_testing();
