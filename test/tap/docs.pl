# Runs the SQL examples of each page in order, in one session, in a fresh copy of the demo's database.
use strict;
use warnings;

use Ggpm;
use PostgreSQL::Test::Utils;
use Test::More;

my $node = start_server('docs');

$node->safe_psql('postgres', 'CREATE DATABASE demo');
load_demo($node, 'demo');

for my $page (glob('*.md doc/*.md'))
{
    my %elsewhere = map { $_ => 1 } slurp_file($page) =~ /^ *```sql +(.*)$/mg;

    for my $name (sort keys %elsewhere)
    {
        my $script = "test/tap/$name.pl";

        ok(-f $script && slurp_file($script) =~ /doc_blocks\('\Q$page\E', '\Q$name\E'\)/,
            "$script runs the blocks that $page leaves to it");
    }

    my @blocks = doc_blocks($page) or next;

    # A page that begins by installing the extension gets an empty database.
    my $template = $blocks[0] =~ /^CREATE EXTENSION ggpm;/m ? 'template0' : 'demo';

    $node->safe_psql('postgres', "CREATE DATABASE page TEMPLATE $template");
    run_script($node, 'page', join('', map { "\\warn block " . ($_ + 1) . "\n$blocks[$_]" } keys @blocks),
        "$page: " . @blocks . ' blocks');
    $node->safe_psql('postgres', 'DROP DATABASE page');
}

done_testing();
