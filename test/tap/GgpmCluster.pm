# What the tests of more than one server share.
package GgpmCluster;

use strict;
use warnings;

use Exporter 'import';
use Ggpm;
use Test::More;

our @EXPORT = qw(start_member address create_cluster same_rows run_page_blocks);

# A server on loopback with the demo's molecules. ggpm is in the given schema, if any.
sub start_member
{
    my ($name, $schema) = @_;
    my $node = start_server($name, "listen_addresses = '127.0.0.1'", 'ggpm.threads = 2');

    load_demo($node);
    $node->safe_psql('postgres', qq{CREATE SCHEMA "$schema"; ALTER EXTENSION ggpm SET SCHEMA "$schema"})
      if $schema;
    return $node;
}

sub address
{
    my ($node) = @_;

    return 'host=127.0.0.1 port=' . $node->port;
}

sub create_cluster
{
    my ($coordinator, $name, @nodes) = @_;
    my $partitions = join ', ', map { "p$_ '" . address($nodes[$_]) . " dbname=postgres'" } keys @nodes;

    $coordinator->safe_psql(
        'postgres', qq{
        CREATE SERVER $name FOREIGN DATA WRAPPER plproxy OPTIONS (modular_mapping '1', $partitions);
        CREATE USER MAPPING FOR PUBLIC SERVER $name OPTIONS (user 'postgres')});
    return;
}

# Asserts that each of the queries gives the rows of the first, of which there must be some.
sub same_rows
{
    my ($node, $name, $expected, %queries) = @_;
    my @names = sort keys %queries;
    my $script = "CREATE TEMP TABLE expected AS $expected; SELECT count(*) FROM expected;";

    $script .= qq{
        WITH found AS ($queries{$_})
        SELECT count(*) FROM ((TABLE found EXCEPT ALL TABLE expected)
                              UNION ALL (TABLE expected EXCEPT ALL TABLE found)) AS different;}
      for @names;
    my (undef, $output, $errors) = $node->psql('postgres', $script);
    my ($rows, @differences) = split /\n/, $output;

    local $Test::Builder::Level = $Test::Builder::Level + 1;
    ok($rows, "$name: has rows") or diag($errors);
    is($differences[$_], 0, "$name: $names[$_]") or diag($errors) for keys @names;
    return;
}

# Runs a page's blocks with db1, db2, ... replaced by these servers.
sub run_page_blocks
{
    my ($coordinator, $database, $nodes, @blocks) = @_;
    my $script = join '', @blocks;

    $script =~ s/host=db(\d)/address($nodes->[$1 - 1])/ge;
    $script =~ s/host 'db(\d)'/"host '127.0.0.1', port '" . $nodes->[$1 - 1]->port . "'"/ge;
    $script =~ s/'miner'/'postgres'/g;
    $script =~ s/dbname([= ]'?)lab/dbname${1}postgres/g;
    die 'the page names another host' if $script =~ /host(=| ')(?!127\.0\.0\.1)/;
    return run_script($coordinator, $database, $script, 'the examples of the manual');
}

1;
