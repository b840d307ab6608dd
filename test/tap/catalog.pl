# Every object of both extensions has a comment, and dropping them leaves nothing.
use strict;
use warnings;

use Ggpm;
use Test::More;

my $node = start_server('catalog');
my $members = q{
    FROM pg_depend d JOIN pg_extension e ON e.oid = refobjid
    WHERE refclassid = 'pg_extension'::regclass AND deptype = 'e' AND extname LIKE 'ggpm%'};

$node->safe_psql('postgres', 'CREATE EXTENSION ggpm_cluster CASCADE');
cmp_ok($node->safe_psql('postgres', "SELECT count(*) $members"), '>', 100, 'the members are found');

# Array types and the like come with another object, and newer versions list them as members.
is( $node->safe_psql(
        'postgres', "SELECT pg_describe_object(classid, objid, 0) $members
        AND NOT EXISTS (SELECT FROM pg_description WHERE (classoid, objoid) = (d.classid, d.objid))
        AND NOT EXISTS (SELECT FROM pg_depend WHERE (classid, objid, deptype) = (d.classid, d.objid, 'i'))"),
    '', 'each has a comment');
is( $node->safe_psql(
        'postgres', q{DROP EXTENSION ggpm_cluster, plproxy, ggpm;
        SELECT count(*) FROM pg_depend WHERE refobjid = 'public'::regnamespace AND refclassid = 'pg_namespace'::regclass}),
    '0', 'nothing outlives them');

done_testing();
