# ggpm.max_memory bounds what the operating system sees, and results go to disk.
use strict;
use warnings;

use Ggpm;
use PostgreSQL::Test::Utils;
use Test::More;

my $node = start_server('memory', 'ggpm.threads = 2', 'ggpm.progress_interval = 0', 'log_temp_files = 0', 'jit = off');

load_demo($node);
load_slow_calls($node);
$node->safe_psql('postgres',
    q{CREATE FUNCTION spelled(v text[], e text[]) RETURNS text RETURN repeat('x', 100) || (SELECT sum(hashtext(l)) FROM unnest(v) l)});

# Runs a query in a new backend. Returns its output, its errors, and in MB how much the backend
# grew at most and in the end. Shared buffers and the library's pages are left out.
sub measured
{
    my ($limit, $query) = @_;
    my $session = open_session($node);

    attempt($session, "LOAD 'ggpm'; SET ggpm.max_memory = '$limit'");
    my $before = process_status($session, 'RssAnon');
    my ($output, $errors) = attempt($session, $query);
    my $peak = process_status($session, 'VmHWM') - process_status($session, 'RssFile')
      - process_status($session, 'RssShmem');
    my @growth = map { ($_ - $before) / 1024 } $peak, process_status($session, 'RssAnon');

    $session->quit;
    note "grew by @growth MB";
    return ($output, $errors, @growth);
}

for (
    [ 'the input', q{SELECT FROM mine_frequent('SELECT generate_series(1, 1000000), g FROM stars WHERE id = 1', 1)} ],
    [ 'paths', q{SELECT FROM mine_topological('SELECT clique(40, 40)', 1, max_inner => 8, relabel_with => 'spelled'::regproc)} ],
    [ 'specializing', q{SELECT FROM mine_taxogram('SELECT star(500, 500)',
                            (SELECT taxonomy_agg(i::text, 'leaf'::text) FROM generate_series(0, 499) i), 1, min_edges => 5)} ],
    [ "LEAP's best patterns", q{SELECT FROM leap_best(
        $$SELECT id, graph_agg(0, 'hub', '', i, i::text), id % 2 = 0
          FROM generate_series(1, 2000) id, generate_series(1, 40) i WHERE md5(id || ' ' || i) < 'e' GROUP BY id$$,
        top_k => NULL, min_score => 0)} ],
    [ 'an aggregate', q{SELECT graph_agg(i, '', '', i / 2, '') FROM (SELECT generate_series(1, 9000000)) v (i)} ])
{
    my ($name, $query) = @$_;
    my (undef, $errors, $peak, $kept) = measured('64MB', $query);

    like($errors, qr/working memory exceeds ggpm.max_memory \(65536 kB\)\nHINT:  Raise/, "$name: refused");
    cmp_ok($peak, '<', 64 + 16, "$name: the backend stays near the limit");
    cmp_ok($kept, '<', 16, "$name: and gives the memory back");
}

note 'Under any limit, a result is whole or there is none';
my $halogens = q{'F < halogen, Cl < halogen, Br < halogen, N < hetero, O < hetero'};
for my $call (
    q{mine_frequent('molecules', 0.5)}, "mine_taxogram('molecules', $halogens, 0.6)",
    q{mine_topological('molecules', 0.9, max_edges => 5)},
    q{(SELECT 0, positives, '{}'::int[] FROM leap_best('molecules', max_edges => 6)) l (pattern, support, graph_ids)})
{
    my $query = "SELECT count(*), sum(hashtext(pattern::text || support || graph_ids::text)) FROM $call";
    my $whole = $node->safe_psql('postgres', $query);
    my $outcomes = '';

    for my $kilobytes (map { 64 << $_ } 0 .. 9)
    {
        my (undef, $output, $errors) =
          $node->psql('postgres', "\\set VERBOSITY sqlstate\nSET ggpm.max_memory = $kilobytes; $query");

        $outcomes .= $output eq $whole ? '+' : $errors =~ /ERROR:  53200/ ? '-' : '?';
    }
    like($outcomes, qr/^-[-+]*\+$/, "$outcomes $call");
}

note 'Ten million rows: the stars with up to 4 of 126 different leaves';
my $offset = -s $node->logfile;
my ($rows, undef, $peak) = measured('16MB',
    q{SELECT count(*) FROM mine_frequent('SELECT star(126, 126)', 1, max_edges => 4, with_ids => false)});
is($rows, 126 + 7875 + 325500 + 10009125, 'all rows arrive');
cmp_ok($peak, '<', 32, 'in under 32 MB');
like(slurp_file($node->logfile, $offset), qr/temporary file: .* size \d{9}/, 'through a temporary file');
fails_like($node, q{SET temp_file_limit = '1MB'; } . slow_call($node, 'writing rows'),
    qr/^53400: temporary file size exceeds temp_file_limit/, 'which temp_file_limit bounds');

done_testing();
