# Bad arguments, data that does not fit together, and servers that fail.
use strict;
use warnings;

use Ggpm;
use GgpmCluster;
use Test::More;

my $coordinator = start_member('coordinator');
my @nodes = map { start_member("server$_") } 0, 1;

$coordinator->safe_psql('postgres', 'CREATE EXTENSION ggpm_cluster CASCADE');
create_cluster($coordinator, 'two', @nodes);
for my $shard (keys @nodes)
{
    $nodes[$shard]->safe_psql(
        'postgres', qq{
        CREATE TABLE shard AS SELECT id, g FROM molecules WHERE id % 2 = $shard;

        -- At its n-th call in a session, it leaves the lock 100 + n as a mark and waits for the lock 1.
        CREATE FUNCTION gate(n integer) RETURNS boolean LANGUAGE plpgsql AS \$\$
        DECLARE
            -- Counted by locks, since an input query can neither write nor keep a setting.
            calls integer := 1 + count(*) FROM pg_locks
                WHERE locktype = 'advisory' AND pid = pg_backend_pid() AND objid > 200;
        BEGIN
            PERFORM pg_advisory_lock_shared(200 + calls);
            IF calls = n THEN
                PERFORM pg_advisory_lock_shared(100 + n), pg_advisory_xact_lock_shared(1);
            END IF;
            RETURN true;
        END \$\$});
}

sub call
{
    my ($kind, $graphs, $options, $miner, $cluster) = @_;

    return sprintf 'SELECT count(*) FROM mine_%s($a$%s$a$, $a$%s$a$, $a$%s$a$, $a$%s$a$)', $kind,
      $cluster // 'two', $miner // 'mine_frequent', $graphs, $options // '{"min_support": 0.5}';
}

my $rows = $coordinator->safe_psql('postgres', q{SELECT count(*) FROM mine_frequent('molecules', 0.5)});

# Arguments
for my $case (
    [ qr/^22023: miner must be 'mine_frequent', /, undef, 'leap_best' ],
    [ qr/^22023: miner must be/, undef, 'mine_frequent(NULL); DROP TABLE shard; --' ],
    [ qr/^22023: options must be a JSON object/, '[0.5]' ],
    [ qr/^22023: options must have min_support, min_count or top_k/, '{}' ],
    [ qr/^22023: mine_frequent has no option "minsup"\nHINT:  It has min_support, /, '{"minsup": 1}' ],
    [ qr/^22023: mine_frequent has no option "graphs"/, '{"top_k": 1, "graphs": "shard"}' ],
    [ qr/^22023: mine_frequent has no option "top_k => 1\); --"/, '{"top_k => 1); --": 1}' ],
    [ qr/^22023: mine_generalized has no option "keep"/, '{"top_k": 1, "keep": "all"}', 'mine_generalized' ],
    [ qr/^22023: keep must be .*, not 'all'\); --'/, q{{"top_k": 1, "keep": "all'); --"}} ],
    [ qr/^22P02: invalid input syntax for type integer.*option "top_k"/s, '{"top_k": 1.5}' ],
    [ qr/^22023: top_k must be a string, a number or a boolean/, '{"top_k": [1]}' ],
    [ qr/^22023: min_support must be a fraction.*use min_count/s, '{"min_support": 5}' ],
    [ qr/^22023: give min_support or min_count, not both/, '{"min_support": 0.5, "min_count": 3}' ],
    [ qr/^0A000: part and parts cannot be given/, '{"min_support": 0.5, "part": 1, "parts": 2}' ],
    [ qr/^22023: path_rule has no field "form"/, '{"top_k": 1, "rules": [{"form": "C"}]}', 'mine_topological' ],
    [ qr/^22023: rules must be an array of objects/, '{"top_k": 1, "rules": ["C"]}', 'mine_topological' ],
    [ qr/^22023: server p\d: method must be/, '{"top_k": 1, "method": "fast"}', 'mine_generalized' ],
    [   qr/^42883: server p\d: function "f\(text\[\]\)" does not exist/,
        '{"top_k": 1, "relabel_with": "f(text[])"}', 'mine_topological'
    ],
    [ qr/^42704: server "three" does not exist/, undef, undef, 'three' ])
{
    my ($expected, @arguments) = @$case;

    fails_like($coordinator, call('sharded', 'shard', @arguments), $expected);
}
fails_like($coordinator, q{SELECT mine_sharded('two', 'mine_frequent', NULL, '{}')}, qr/^22004: graphs must not be NULL/);
fails_like($coordinator, call('replicated', 'nowhere'), qr/^42P01: server p\d: relation "nowhere" does not exist/);
fails_like($coordinator, call('sharded', 'DELETE FROM shard RETURNING *'), qr/^22023: server p\d: graphs must be the name/);
fails_like(
    $coordinator,
    'CREATE ROLE guest; SET ROLE guest; ' . call('sharded', 'shard'),
    qr/^42501: permission denied for foreign server two/);
is($coordinator->safe_psql('postgres', 'GRANT USAGE ON FOREIGN SERVER two TO guest; SET ROLE guest; ' . call('sharded', 'shard')),
    $rows, 'the right to the cluster is enough');

$nodes[1]->safe_psql('postgres', 'CREATE SCHEMA aside; ALTER EXTENSION ggpm SET SCHEMA aside');
fails_like($coordinator, call('sharded', 'shard'), qr/^42883: server p1: .*needs the extension ggpm/s);
$nodes[1]->safe_psql('postgres', 'ALTER EXTENSION ggpm SET SCHEMA public');

# Data that does not fit together
my $on_second = '(inet_server_port() = ' . $nodes[1]->port . ')';
my $differ = '^22000: the data differs between the replicas p0 and p1\nDETAIL:  ';
fails_like($coordinator, call('replicated', 'shard', $_), qr/${differ}One input has 81 graphs, and the other 82/)
  for '{"min_support": 0.5}', '{"top_k": 3}';
fails_like(
    $coordinator,
    call('replicated', qq{SELECT id, CASE WHEN id = 9 AND $on_second THEN graph_without(g, '{O,N}') ELSE g END FROM molecules}),
    qr/${differ}Both inputs have 163 graphs, but not the same/);
fails_like(
    $coordinator,
    call('replicated', "SELECT CASE WHEN $on_second THEN 164 - id ELSE id END, g FROM molecules"),
    qr/${differ}Both inputs have the same graphs, under different ids/);
fails_like(
    $coordinator,
    call('sharded', 'molecules', '{"min_support": 0.5, "with_ids": false}'),
    qr/^22000: the shards p0 and p1 both have a graph with the id 1\nHINT:.*mine_replicated/);
fails_like(
    $coordinator,
    call('sharded', 'SELECT CASE id WHEN 51 THEN 50 ELSE id END, g FROM shard'),
    qr/^22000: the shards p0 and p1 both have a graph with the id 50/);
fails_like($coordinator, call('sharded', 'SELECT g FROM shard'), qr/^22000: .* the id 1\nHINT:  Without an id column/);
fails_like(
    $coordinator,
    call('sharded', "SELECT id, CASE WHEN $on_second THEN '(:C)-->(:C)' ELSE g END FROM shard"),
    qr/^22000: the graphs of shard p1 are directed, and those of p0 undirected/);

# The first server's data changes while the second is held in the census, or in the first pass.
my $holder = open_session($nodes[1]);
my $serving = q{FROM pg_stat_activity WHERE state = 'active' AND query ~ 'ggpm_serve' AND pid <> pg_backend_pid()};
my $all_idle = "SELECT count(*) = 0 $serving";
for my $step (1, 2)
{
    my $session = open_session($coordinator);
    my $swap = q{UPDATE shard SET g = graph_relabel(g, '{"C": "N", "N": "C"}', '{}') WHERE id = 2};

    attempt($holder, 'SELECT pg_advisory_lock(1)');
    begin_query($session, call('sharded', "SELECT * FROM shard WHERE (SELECT gate($step))"));
    wait_until($nodes[1], "SELECT count(*) = 1 $serving AND wait_event = 'advisory'");
    wait_until($nodes[0], "SELECT count(*) = 1 FROM pg_locks WHERE locktype = 'advisory' AND objid = 100 + $step");
    wait_until($nodes[0], $all_idle);
    $nodes[0]->safe_psql('postgres', $swap);
    attempt($holder, 'SELECT pg_advisory_unlock(1)');

    my ($output, $messages) = attempt($session, '\echo :LAST_ERROR_SQLSTATE');
    like($messages, qr/the data on server p0 changed between the passes/, "a change after step $step");
    is($output, '40001', 'gives no rows, and asks for another try');
    $nodes[0]->safe_psql('postgres', $swap);
    $session->quit;
}
$holder->quit;

# Each fault strikes a search that would not end, and no server may go on with it.
my $endless = '{"min_count": 1, "keep": "maximal", "max_inner": 4, "min_edges": 200}';
my $session = open_session($coordinator);

sub strike
{
    my ($name, $kind, $fault, $expected, @survivors) = @_;

    begin_query($session, call($kind, $kind eq 'sharded' ? 'shard' : 'molecules', $endless, 'mine_topological'));
    wait_until($_, "SELECT count(*) = 1 $serving AND clock_timestamp() > query_start + '0.2 s'") for @nodes;
    $fault->();

    my ($output, $messages) = attempt($session, '');
    like($messages, $expected, "$name: the error");
    is($output, '', "$name: no rows");
    ok($_->poll_query_until('postgres', $all_idle), "$name: " . $_->name . ' stops') for @survivors;
    return;
}

for my $kind ('replicated', 'sharded')
{
    strike("$kind, cancelled", $kind, sub { $coordinator->safe_psql('postgres', "SELECT pg_cancel_backend($session->{pid})") },
        qr/canceling statement due to user request/, @nodes);
    strike("$kind, cancelled remotely", $kind, sub { $nodes[1]->safe_psql('postgres', "SELECT pg_cancel_backend(pid) $serving") },
        qr/ERROR:  server p1: canceling statement/, @nodes);
    strike("$kind, a backend ended", $kind, sub { $nodes[0]->safe_psql('postgres', "SELECT pg_terminate_backend(pid) $serving") },
        qr/ERROR:  lost the connection to a server of cluster "two"/, @nodes);
    strike("$kind, a server dies", $kind, sub { $nodes[1]->stop('immediate') },
        qr/ERROR:  server p1 of cluster "two" is down/, $nodes[0]);
    fails_like($coordinator, call($kind, 'shard'), qr/^08006: server p1 of cluster "two" is down.*\nDETAIL:.*port @{[ $nodes[1]->port ]}/);
    $nodes[1]->start;
    is(attempt($session, call('sharded', 'shard')), $rows, "$kind: the session works again");
}

fails_like(
    $coordinator,
    q{SET ggpm.max_memory = '1MB'; } . call('sharded', 'shard', '{"min_support": 0.2}'),
    qr/^53200: /, "the coordinator's memory is capped");

begin_query($session, call('replicated', 'molecules', $endless, 'mine_topological'));
wait_until($_, "SELECT count(*) = 1 $serving AND clock_timestamp() > query_start + '0.2 s'") for @nodes;
$coordinator->stop('immediate');
ok($_->poll_query_until('postgres', $all_idle), 'the coordinator dies: ' . $_->name . ' stops') for @nodes;
$session->{run}->kill_kill;

done_testing();
