# What the TAP tests share. They run from the top of a copy of the source tree: see test/tap/run.
package Ggpm;

use strict;
use warnings;

use Exporter 'import';
use PostgreSQL::Test::Cluster;
use PostgreSQL::Test::Utils;
use Test::More;

our @EXPORT = qw(start_server load_demo run_script fails_like doc_blocks
  open_session attempt begin_query wait_until load_slow_calls slow_call process_status);

# A running server with the extension in the database postgres. Arguments after the name are lines
# of postgresql.conf. It allows standbys, and listens on a private socket only.
sub start_server
{
    my ($name, @settings) = @_;
    my $node = PostgreSQL::Test::Cluster->new($name);

    $ENV{PGUSER} = 'postgres';    # whoever runs the tests
    $node->init(allows_streaming => 1, extra => [ '--encoding=UTF8', '--no-locale', '--username=postgres' ]);
    $node->append_conf('postgresql.conf', $_)
      for 'log_statement = none', 'max_connections = 30', 'shared_buffers = 32MB', @settings;
    $node->start;
    $node->safe_psql('postgres', 'CREATE EXTENSION ggpm');
    return $node;
}

# Creates the table molecules(id, name, g, activity, active).
sub load_demo
{
    my ($node, $database) = @_;

    $node->safe_psql($database // 'postgres', slurp_file('doc/demo/load.sql'));
    return;
}

# Asserts that a psql script succeeds, and returns its output.
sub run_script
{
    my ($node, $database, $script, $name) = @_;
    my ($status, $output, $errors) = $node->psql($database, $script);

    local $Test::Builder::Level = $Test::Builder::Level + 1;
    is($status, 0, $name) or diag($errors);
    return $output;
}

# Asserts that a script fails, with an error that matches when written as "SQLSTATE: message".
sub fails_like
{
    my ($node, $script, $expected, $name) = @_;
    my (undef, undef, $errors) = $node->psql('postgres', "\\set VERBOSITY verbose\n$script");
    my ($error) = $errors =~ /ERROR:  (.*)/s;

    local $Test::Builder::Level = $Test::Builder::Level + 1;
    return like($error // "no error: $errors", $expected, $name // $script);
}

# The blocks of a page that open with ```sql, or with ```sql NAME if a name is given. The first
# are run by docs.pl. The others need more than one plain server, and test/tap/NAME.pl runs them.
sub doc_blocks
{
    my ($page, $name) = @_;
    my $opening = defined $name ? "sql $name" : 'sql';

    return slurp_file($page) =~ /^ *```\Q$opening\E\n(.*?)^ *```$/msg;
}

# A psql that stays connected and goes on after errors. Its backend's process id is in {pid}.
sub open_session
{
    my ($node, @options) = @_;
    my $session = $node->background_psql('postgres', on_error_stop => 0, @options);

    $session->set_query_timer_restart;
    $session->{pid} = $session->query_safe('SELECT pg_backend_pid()');
    return $session;
}

# Runs statements in a session, after any that begin_query began. Returns the output, and in list
# context also the errors and notices.
sub attempt
{
    my ($session, $statements) = @_;
    my ($output) = $session->query($statements);
    my $messages = $session->{stderr};

    $session->{stderr} = '';
    return wantarray ? ($output, $messages) : $output;
}

# Sends a statement and does not wait for its end.
sub begin_query
{
    my ($session, $statement) = @_;

    $session->query_until(qr/begun/, "\\echo begun\n$statement;\n");
    return;
}

# Waits until a query returns true.
sub wait_until
{
    my ($node, $query) = @_;

    $node->poll_query_until('postgres', $query) or die "timed out waiting for: $query";
    return;
}

# Creates the table slow_calls and its inputs.
sub load_slow_calls
{
    my ($node) = @_;

    $node->safe_psql('postgres', 'ALTER DATABASE postgres SET slow.size = 30000');
    $node->safe_psql('postgres', slurp_file('test/tap/slow_calls.sql'));
    return;
}

sub slow_call
{
    my ($node, $name) = @_;

    return $node->safe_psql('postgres', "SELECT query FROM slow_calls WHERE name = '$name'");
}

# What Linux says of a session's backend: Threads, or a size in kB such as RssAnon.
sub process_status
{
    my ($session, $field) = @_;

    slurp_file("/proc/$session->{pid}/status") =~ /^$field:\s*(\d+)/m or die "no $field";
    return $1;
}

1;
