# Input just past each of the main limits in doc/limits.md is refused, and input at it is taken.
use strict;
use warnings;

use Ggpm;
use Test::More;

my $node = start_server('limits');

$node->safe_psql(
    'postgres', q{
    CREATE FUNCTION path(edges integer) RETURNS graph RETURN (
        SELECT graph_agg(i, i::text, '', i - 1, (i - 1)::text) FROM generate_series(1, edges) i)});

# The limit, the error's SQLSTATE, and an expression in which N is the size.
for (
    [ 65535, 54000, q{format('(:%s)', repeat('x', N))::graph} ],
    [ 65535, 54000, q{format('(%s)', repeat('x', N))::graph} ],
    [ 65535, 54000, q{graph_agg(1, '', repeat('x', N), 2, '')} ],
    [ 65535, 54000, q{repeat('x', N)::taxonomy} ],
    [ 65535, 54000, q{read_gspan(E't # 1\nv 0 ' || repeat('x', N))} ],
    [ 16 << 20, 54000, q{read_gspan(rpad('t # 1', N))} ],
    [ 16 << 20, 54000, q{taxonomy_from_obo(E'[Term]\nid: a\n' || rpad('comment: x', N))} ],
    [ 10000, 54000,
        q{read_sdf(E'\n\n\n  0  0\nM  END\n' || string_agg(format(E'> <%s>\nx\n\n', i), '')) FROM generate_series(1, N) i} ],
    [ 256, 54000, q{read_graphml('<graphml>' || repeat('<a>', N - 1) || repeat('</a>', N - 1) || '</graphml>')} ],
    [ 256, 54000, q{mine_frequent('SELECT path(N)', 1, min_edges => 256)} ],
    [ 256, 22023, q{mine_frequent('SELECT path(1)', 1, max_edges => N)} ],
    [ 256, 54000, q{graph_contains_minor(path(1), path(N))} ],
    [ 256, 54000, q{rank_patterns(ARRAY[path(N)], 'SELECT path(3)')} ],
    [ 64, 22023, q{mine_topological('SELECT path(3)', 1, max_inner => N)} ],
    [ 65536, 22023, q{mine_frequent('SELECT path(3)', 1, part => 1, parts => N)} ],
    [ 2000, 54000, q{graph_to_svg(graph_agg(i, '', '', NULL, '')) FROM generate_series(1, N) i} ],
    [ 10000, 54000, q{pattern_report('SELECT NULL::graph, generate_series(1, N)')} ],
    [ 256, 22023, q{set_config('ggpm.threads', N::text, true) FROM edge_count('')} ])
{
    my ($limit, $sqlstate, $expression) = @$_;
    my ($at, $past) = map { 'SELECT count(*) FROM (SELECT ' . ($expression =~ s/(?<![\\\w])N\b/$_/gr) . ') s (v) WHERE v::text <> \'\'' }
      $limit, $limit + 1;

    run_script($node, 'postgres', $at, "$limit: $expression");
    fails_like($node, $past, qr/^$sqlstate/, 'and one more');
}

fails_like($node, q{SELECT (repeat('(),', 10000000) || '()')::graph}, qr/^54000: a graph can have at most 10000000 vertices/);

done_testing();
