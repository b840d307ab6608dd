# The manual's recipe for a nightly job, run by pg_cron.
use strict;
use warnings;

use Ggpm;
use Test::More;

my $node = start_server('cron', q{shared_preload_libraries = 'pg_cron, ggpm'}, 'cron.use_background_workers = on');
my ($set_up, $schedule, $news, $history) = doc_blocks('doc/operations.md', 'cron');

load_demo($node);
run_script($node, 'postgres', $set_up, 'the view and the procedure');
run_script($node, 'postgres', $schedule, 'the schedule');
is($node->safe_psql('postgres', $news), '', 'nothing is new at first');

# Fifty rare molecules make three patterns frequent, and some others infrequent.
$node->safe_psql(
    'postgres', q{INSERT INTO molecules (id, g)
                  SELECT 1000 + i, '(:Xe)-[:single]-(:Kr)-[:single]-(:Ar)' FROM generate_series(1, 100) i});

# Night comes at once: an @reboot job runs when the server starts.
$node->safe_psql('postgres', q{SELECT cron.alter_job(jobid, schedule => '@reboot') FROM cron.job});

sub pass_a_night
{
    my ($night) = @_;

    $node->restart;
    wait_until($node, "SELECT count(*) = $night FROM cron.job_run_details WHERE status IN ('succeeded', 'failed')");
    like($node->safe_psql('postgres', $history), qr/\A[^\n]*succeeded/, "night $night: the job succeeded");
    return;
}

pass_a_night(1);
my @new = split /\n/, $node->safe_psql('postgres', $news);
is(scalar(@new), 3, 'three patterns are new');
is(scalar(grep { /Kr.*\|100$/ } @new), 3, 'namely those of the new molecules');
is( $node->safe_psql(
        'postgres', q{SELECT count(*) FROM patterns FULL JOIN mine_frequent('molecules', 0.3, max_edges => 8)
                      fresh USING (pattern) WHERE patterns.support IS DISTINCT FROM fresh.support}),
    '0', 'the view is up to date');

pass_a_night(2);
is($node->safe_psql('postgres', $news), '', 'nothing is new after a quiet day');

done_testing();
