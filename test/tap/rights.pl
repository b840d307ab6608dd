# What the input query may and may not do, and the extension in a schema of its own.
use strict;
use warnings;

use Ggpm;
use Test::More;

my $node = start_server('rights');

$node->safe_psql(
    'postgres', q{
    CREATE TABLE graphs (id integer, g graph, owner name);
    INSERT INTO graphs VALUES (1, '(:a)--(:b)', 'ann'), (2, '(:a)--(:b)--(:c)', 'ann'),
                              (3, '(:x)--(:y)', 'bob');
    CREATE TABLE written (n integer);
    CREATE SEQUENCE counter;
    CREATE FUNCTION run(command text) RETURNS boolean VOLATILE LANGUAGE plpgsql
        AS 'BEGIN EXECUTE command; RETURN true; END';
    CREATE ROLE ann;
    CREATE ROLE bob});

sub literal { return "'" . ($_[0] =~ s/'/''/gr) . "'" }
sub mining  { return 'SELECT count(*) FROM mine_frequent(' . literal($_[0]) . ', min_count => 1)' }
sub running { return 'SELECT id, g FROM graphs WHERE ' . join(' AND ', map { 'run(' . literal($_) . ')' } @_) }

sub gives
{
    my ($script, $expected, $name) = @_;

    local $Test::Builder::Level = $Test::Builder::Level + 1;
    return is($node->safe_psql('postgres', $script), $expected, $name);
}

note 'Statements other than one SELECT';
fails_like($node, mining($_), qr/^22023: graphs must be the name of a table or view, or one SELECT/, $_)
  for 'SELECT g FROM graphs; SELECT g FROM graphs', 'TABLE graphs; DROP TABLE graphs',
  'DELETE FROM graphs RETURNING g',
  'SELECT g INTO copied FROM graphs', 'EXPLAIN ANALYZE DELETE FROM graphs', '';
fails_like($node, mining('graphs; DROP TABLE graphs'), qr/^42601/, 'a name and a statement');

note 'Writes';
fails_like($node, mining($_), qr/^25006/, $_)
  for 'WITH gone AS (DELETE FROM graphs RETURNING g) SELECT g FROM gone',
  'SELECT g FROM graphs FOR UPDATE', 'SELECT g FROM (SELECT g FROM graphs FOR SHARE) locked',
  'SELECT g INTO copied FROM graphs UNION SELECT g FROM graphs',
  q{SELECT nextval('counter'), g FROM graphs}, 'SELECT g, lo_create(0) FROM graphs',
  running('INSERT INTO written VALUES (1)'), running('CREATE TABLE made ()'), running('TRUNCATE written');
fails_like($node, 'CREATE TEMP TABLE own (n integer); ' . mining(running('INSERT INTO own VALUES (1)')),
    qr/^25006/, 'a temporary table');
fails_like($node, mining(running('SET transaction_read_only = off', 'INSERT INTO written VALUES (1)')),
    qr/^25001/, 'read-only mode cannot be set off');
fails_like($node, mining(running('RESET transaction_read_only', 'INSERT INTO written VALUES (1)')),
    qr/^(25006|0A000)/, 'nor be reset');
fails_like($node, $_, qr/^25006/)
  for map { sprintf $_, literal(running('INSERT INTO written VALUES (1)')) } 'SELECT pattern_report(%s)',
  q{SELECT * FROM pattern_support('{(a)--(b)}', %s)};
gives(
    'SELECT (SELECT count(*) FROM graphs), (SELECT count(*) FROM written), (SELECT is_called FROM counter),
            (SELECT count(*) FROM pg_largeobject_metadata)', '3|0|f|0', 'nothing was written');
gives('BEGIN; INSERT INTO written ' . mining(running('SELECT 1')) . '; INSERT INTO written '
      . mining('graphs') . '; TABLE written; ROLLBACK',
    "4\n4", 'the caller can write before, around and after');
gives(
    'DO $$ BEGIN PERFORM * FROM mine_frequent(\'SELECT 1 / 0, g FROM graphs\', 1);
           EXCEPTION WHEN division_by_zero THEN SET ROLE postgres; CREATE TEMP TABLE after (); END $$;
     SELECT count(*) FROM after', '0', 'also after a failed call');

note 'Settings and snapshots';
gives(
    mining(q{SELECT g, set_config('work_mem', '77kB', false) FROM graphs})
      . q{; SELECT current_setting('work_mem') <> '77kB'},
    "4\nt", 'what the query sets is undone');
fails_like($node, 'SET ROLE ann; ' . mining("SELECT '()'::graph, set_config('$_', 'postgres', true)"),
    qr/^42501/, "the query cannot set $_")
  for 'role', 'session_authorization';
gives(q{BEGIN; INSERT INTO graphs VALUES (4, '(:p)--(:q)'); } . mining('graphs') . '; ROLLBACK',
    '5', "the transaction's own rows are seen");
{
    my $session = open_session($node);

    attempt($session, 'BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT 1');
    $node->safe_psql('postgres', q{INSERT INTO graphs VALUES (4, '(:p)--(:q)')});
    is(attempt($session, mining('graphs')), '4', "rows that are newer than the caller's snapshot are not");
    $session->quit;
    $node->safe_psql('postgres', 'DELETE FROM graphs WHERE id = 4');
}

note 'Privileges';
fails_like($node, 'SET ROLE ann; ' . mining($_), qr/^42501: permission denied/, "no privilege: $_")
  for 'graphs', 'SELECT g FROM graphs';
$node->safe_psql(
    'postgres', q{
    GRANT SELECT (id, g) ON graphs TO ann;
    GRANT SELECT ON graphs TO bob;
    CREATE FUNCTION secret_label(text[], text[]) RETURNS text RETURN 'x';
    CREATE FUNCTION secret_score(float8, float8, float8, float8) RETURNS float8 RETURN $1;
    REVOKE EXECUTE ON FUNCTION secret_label, secret_score FROM PUBLIC});
gives('SET ROLE ann; ' . mining('SELECT id, g FROM graphs'), '4', 'columns that were granted');
fails_like($node, 'SET ROLE ann; ' . mining('SELECT g, owner FROM graphs'), qr/^42501/, 'one that was not');
fails_like($node, "SET ROLE bob; SELECT * FROM $_", qr/^42501: permission denied for function/)
  for q{mine_topological('graphs', 1, relabel_with => 'secret_label(text[], text[])')},
  q{leap_best('SELECT g, id = 1 FROM graphs', objective_with => 'secret_score'::regproc)};

$node->safe_psql('postgres',
    'ALTER TABLE graphs ENABLE ROW LEVEL SECURITY; CREATE POLICY own ON graphs USING (owner = current_user)');
gives(q{SET ROLE bob; SELECT graph_ids FROM mine_frequent('graphs', min_count => 1)},
    '{3}', 'row-level security hides rows');
gives(q{SET ROLE bob; SELECT support FROM pattern_support('{(:a)--(:b)}', 'graphs')}, '0', 'from pattern_support too');
fails_like($node, 'SET ROLE bob; SET row_security = off; ' . mining('graphs'),
    qr/^42501: query would be affected by row-level security/, 'and cannot be turned off');

note 'Miners within miners';
gives(
    q{SELECT pattern = '(:a)--(:b)', support FROM mine_frequent(
          $$SELECT pattern FROM mine_taxogram('SELECT g FROM graphs WHERE id < 3', min_count => 1)$$, top_k => 1)
      WHERE pattern @> '(:a)'},
    't|2', "a miner's input calls a miner");
gives(
    q{SET ggpm.threads = 3;
      CREATE FUNCTION mined_score(p float8, q float8, m float8, n float8) RETURNS float8
          RETURN (SELECT count(*) FROM mine_frequent('graphs', min_count => 1)) * abs(p / m - q / n);
      SELECT score FROM leap_best('SELECT g, id < 3 FROM graphs', objective_with => 'mined_score'::regproc)},
    '4', "a miner's objective calls a miner");
fails_like(
    $node,
    q{CREATE VIEW circular AS SELECT pattern FROM mine_frequent('circular', 1); TABLE circular},
    qr/^54001: stack depth/, 'a view that mines itself');

note 'A schema of its own';
$node->safe_psql('postgres', 'CREATE DATABASE apart');
$node->safe_psql(
    'apart', q{
    CREATE SCHEMA "first one"; CREATE SCHEMA second;
    CREATE EXTENSION ggpm SCHEMA "first one";
    CREATE TYPE public.graph AS (); CREATE TYPE public.taxonomy AS ();
    CREATE TABLE t (id integer, g "first one".graph, active boolean);
    CREATE INDEX ON t USING gin (g);
    INSERT INTO t VALUES (1, '(:a)--(:b)', true), (2, '(:a)--(:c)', false)});

my $tour = q{
    SET search_path = '';
    SELECT count(*) FROM @.mine_frequent('public.t', 0.5);
    SELECT count(*) FROM @.mine_taxogram('public.t', 'b < x, c < x', 1);
    SELECT count(*) FROM @.mine_generalized('public.t', (SELECT @.taxonomy_agg('b'::text, 'x'::text)), 0.5);
    SELECT count(*) FROM @.mine_topological('public.t', 0.5, rules => ARRAY[('a', 'b', '')]::@.path_rule[]);
    SELECT positives FROM @.leap_best('public.t', favor => 'positive');
    SELECT support FROM @.pattern_support('{(:a)--(:b)}', 'public.t');
    SELECT count(*) FROM public.t, @.graph_minor_matches(g, '(:a)--(:b)');
    SELECT count(*) FROM public.t, @.graph_matches(g, '(:a)--(:x)', 'b < x');
    SELECT count(DISTINCT g) FROM public.t WHERE g OPERATOR(@.@>) '(:a)';
    SELECT count(*) FROM public.t WHERE g::jsonb::@.graph OPERATOR(@.=) g;
    SELECT @.edge_count(graph) FROM @.read_gspan(E't # 1\nv 0 a\nv 1 b\ne 0 1 c');
    SELECT @.pattern_report('public.t') LIKE '%<svg%';
    SELECT @.ggpm_last_run() ->> 'miner'};

for my $schema ('"first one"', 'second')
{
    $node->safe_psql('apart', "ALTER EXTENSION ggpm SET SCHEMA $schema");
    is(join(' ', split /\n/, $node->safe_psql('apart', $tour =~ s/@\./$schema./gr)),
        '2 1 3 1 1 1 1 1 2 2 1 t leap_best', "everything works in schema $schema with an empty search_path");
}
is( $node->safe_psql(
        'apart', q{
    SELECT string_agg(p.oid::regprocedure::text, ', ')
    FROM pg_proc p JOIN pg_language l ON l.oid = prolang
    WHERE pronamespace = 'second'::regnamespace
      AND (prosecdef OR lanname NOT IN ('c', 'internal') AND prosqlbody IS NULL)}),
    '', "no function runs with its owner's rights, or finds names through the search_path");

done_testing();
