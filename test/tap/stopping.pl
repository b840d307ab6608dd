# Every function can be stopped, in every phase, and leaves nothing behind. How long that takes is
# for the benchmark to say.
use strict;
use warnings;

use Ggpm;
use PostgreSQL::Test::Utils;
use Test::More;

$ENV{MALLOC_ARENA_MAX} = 1;    # see memory_in_use
my $node = start_server('stopping', 'shared_preload_libraries = ggpm', 'ggpm.threads = 3');

load_slow_calls($node);
my $session = open_session($node);

sub is_clean
{
    my ($name) = @_;
    my $left = attempt(
        $session, q{SELECT (SELECT count(*) FROM ggpm_progress),
                           (SELECT count(*) FROM pg_backend_memory_contexts WHERE name = 'ggpm work')});

    local $Test::Builder::Level = $Test::Builder::Level + 1;
    return is(process_status($session, 'Threads') . "|$left", '1|0|0', "$name: no thread, call or work is left");
}

# PostgreSQL notices a timeout after any function has returned, so the error alone proves nothing.
# The backtrace tells whether the library took the interrupt. The call is repeated until the timeout,
# and the timeout until it strikes while the library runs.
sub stops_from_within
{
    my ($query, $timeout) = @_;

    for my $try (1 .. 100)
    {
        my $offset = -s $node->logfile;
        my (undef, $error) = attempt(
            $session, "BEGIN; SET LOCAL statement_timeout = " . ($timeout + 7 * $try) . ";
            DO \$do\$ BEGIN LOOP EXECUTE \$query\$$query\$query\$; END LOOP; END \$do\$;
            ROLLBACK");

        if ($error !~ /canceling statement due to statement timeout/)
        {
            diag($error);
            return 0;
        }
        return 1 if slurp_file($node->logfile, $offset) =~ /BACKTRACE:.*\n(.*\n)?.*ggpm\.so/;
    }
    return 0;
}

attempt($session, q{SET backtrace_functions = 'ProcessInterrupts'});
for my $name (split /\n/, $node->safe_psql('postgres', 'SELECT name FROM slow_calls'))
{
    ok(stops_from_within(slow_call($node, $name), 80), "$name: stopped by statement_timeout");
    is_clean($name);
}
attempt($session, 'RESET backtrace_functions');

# Begins a miner, and waits until it is in its phase.
sub begin_phase
{
    my ($runner, $name) = @_;

    begin_query($runner, slow_call($node, $name));
    wait_until(
        $node, "SELECT true FROM ggpm_progress p, slow_calls c
                WHERE pid = $runner->{pid} AND name = '$name' AND p.phase = c.phase");
    return;
}

my @phases = ('reading the input', 'contracting paths', 'searching cliques', 'specializing top_down',
    'writing rows', 'counting support');

for my $name (@phases)
{
    begin_phase($session, $name);
    $node->safe_psql('postgres', "SELECT pg_cancel_backend($session->{pid})");
    like((attempt($session, ''))[1], qr/canceling statement due to user request/, "$name: cancelled");
    is_clean($name);

    my $victim = open_session($node);

    begin_phase($victim, $name);
    is($node->safe_psql('postgres', "SELECT pg_terminate_backend($victim->{pid}, 180000)"), 't', "$name: terminated");
    $victim->{run}->kill_kill;
    is_clean($name);
}

note 'A client that goes away';
{
    my $victim = open_session($node);

    attempt($victim, 'SET client_connection_check_interval = 20');
    begin_phase($victim, 'searching cliques');
    $victim->{run}->kill_kill;
    wait_until($node, "SELECT NOT EXISTS (SELECT FROM pg_stat_activity WHERE pid = $victim->{pid})");
    is_clean('lost client');
}

note 'A thousand calls that are cancelled, and a thousand that fail';
attempt(
    $session, q{
    CREATE FUNCTION failing_score(p float8, q float8, m float8, n float8) RETURNS float8
        RETURN CASE WHEN p + q < m + n THEN 1 / (m - m) ELSE 0 END;
    CREATE TABLE few AS SELECT * FROM noise WHERE id <= 10});

my @cancelled = map { "SET statement_timeout = 3; $_; RESET statement_timeout;" }
  q{SELECT FROM mine_frequent('few', 0.5)}, q{SELECT FROM mine_topological('few', 0.5)},
  q{SELECT FROM mine_generalized('SELECT star(12, 50)', (TABLE chains), 1, min_edges => 12)},
  'SELECT a = b FROM regular', 'SELECT graph_count(g, star(10)) FROM stars';
my @failing = (
    q{SELECT FROM mine_frequent('SELECT 1 / (10 - id), g FROM few', 1);},
    q{SELECT FROM leap_best('few', objective_with => 'failing_score'::regproc);},
    q{SET ggpm.max_memory = '300kB'; SELECT FROM mine_frequent('few', 0.5); RESET ggpm.max_memory;},
    q{SELECT FROM read_graphml('<graphml><graph><node id="a"/></graphml>');},
    q{SELECT ('(a)--(b)--(' || random())::graph;});

# In kB. How much free memory malloc holds depends on when calls were cancelled. A large call makes
# it give that back, and all of it if the threads share one arena.
sub memory_in_use
{
    attempt(
        $session, q{RESET statement_timeout; SET ggpm.max_memory = '40MB';
        SELECT FROM mine_frequent('SELECT g, generate_series(1, 1000) FROM stars', 1); RESET ggpm.max_memory});
    return process_status($session, 'RssAnon');
}

for ([ cancelled => @cancelled ], [ failed => @failing ])
{
    my ($kind, @calls) = @$_;
    my $round = join("\n", @calls, '');

    attempt($session, $round x 40);
    my $before = memory_in_use();
    my (undef, $errors) = attempt($session, $round x 200);

    cmp_ok(scalar(() = $errors =~ /ERROR:/g), '>=', 1000, "a thousand calls were $kind");
    my $growth = memory_in_use() - $before;
    cmp_ok($growth, '<', 1024, "and the backend has grown by only $growth kB");
    is_clean("$kind calls");
}
$session->quit;

note 'A fast shutdown';
my @running = map { open_session($node) } 0 .. @phases;
begin_query($running[-1], slow_call($node, '= on regular graphs'));
begin_phase($running[$_], $phases[$_]) for keys @phases;
$node->stop('fast');
$_->{run}->kill_kill for @running;
command_like([ 'pg_controldata', $node->data_dir ], qr/cluster state:\s+shut down$/m, 'the shutdown is clean');
unlike(slurp_file($node->logfile), qr/terminated by signal|WARNING|PANIC/, 'no backend crashed or leaked');

done_testing();
