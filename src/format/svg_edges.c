/*
 * Draws edges, their arrows and their labels.
 *
 * Every edge is a cubic Bezier curve between the centers of its ends, which are painted over it.
 * Edges with the same ends bow apart, and a loop leaves its vertex where the other edges are
 * farthest. A label slides along its edge to where it covers least.
 */
#include "base/sort.h"
#include "format/figure.h"
#include "format/markup.h"

#define BOW_SPACING 15.0
#define BOND_SPACING 4.0
#define LOOP_DIRECTIONS 24
#define LOOP_REACH 24.0
#define MOST_EDGES_TO_SLIDE 1000 /* sliding labels takes quadratic time */

typedef struct Curve {
    Point p[4];
} Curve;

static Point point_on(const Curve *curve, double t)
{
    double s = 1 - t;

    return s * s * (s * curve->p[0] + 3 * t * curve->p[1]) +
           t * t * (3 * s * curve->p[2] + t * curve->p[3]);
}

Point edge_label_reach(const Figure *figure, uint32_t edge)
{
    uint32_t label = figure->graph->edges[edge].label;

    if (figure->strokes[label] != STROKE_LABELLED)
        return 0;
    work_poll(figure->work, 256);
    return markup_width(figure->graph->labels[label], SHOWN_CHARACTERS) * EDGE_FONT / 2 + 2 +
           (EDGE_FONT / 2 + 1) * I;
}

/* How far a box reaches to either side of a line through its center. */
static double half_breadth(Point reach, Point normal)
{
    return creal(reach) * fabs(creal(normal)) + cimag(reach) * fabs(cimag(normal));
}

/* `bundle` has edges in its low halves. */
static void bow_edges(const Figure *figure, const uint64_t *bundle, uint32_t count, Curve *curves)
{
    Edge first = figure->graph->edges[(uint32_t)bundle[0]];
    Point along = figure->at[first.target] - figure->at[first.source];
    Point normal = direction_of(along) * I;
    double spacing = BOW_SPACING;

    for (uint32_t i = 0; i < count; i++)
        spacing = fmax(spacing,
                       2 * half_breadth(edge_label_reach(figure, (uint32_t)bundle[i]), normal) + 3);
    /* Wide labels slide past each other before a bundle gets much wider than long. */
    spacing = fmin(spacing, fmax(4 * BOW_SPACING, length_of(along)) / count);
    for (uint32_t i = 0; i < count; i++) {
        Edge edge = figure->graph->edges[(uint32_t)bundle[i]];
        Point from = figure->at[edge.source];
        Point to = figure->at[edge.target];
        Point bow = normal * spacing * (i - (count - 1) / 2.0) * 4 / 3;

        curves[(uint32_t)bundle[i]] =
            (Curve){{from, (2 * from + to) / 3 + bow, (from + 2 * to) / 3 + bow, to}};
    }
}

static Point loop_direction(int index)
{
    return -I * heading(FULL_TURN * index / LOOP_DIRECTIONS);
}

static void add_pressure(double pressures[LOOP_DIRECTIONS], Point direction, double weight)
{
    for (int i = 0; i < LOOP_DIRECTIONS; i++)
        pressures[i] += weight * exp(4 * dot(direction, loop_direction(i)));
}

static void curl_loops(const Figure *figure, const uint64_t *loops, uint32_t count, Curve *curves)
{
    const Graph *graph = figure->graph;
    uint32_t vertex = graph->edges[(uint32_t)loops[0]].source;
    Point center = figure->at[vertex];
    double pressures[LOOP_DIRECTIONS] = {0};
    double sizes[LOOP_DIRECTIONS] = {0};

    for (uint32_t i = figure->incidence.start[vertex]; i < figure->incidence.start[vertex + 1];
         i++) {
        uint32_t other = edge_other_end(graph->edges[figure->incidence.edges[i]], vertex);

        if (other != vertex)
            add_pressure(pressures, direction_of(figure->at[other] - center), 1);
        work_poll(figure->work, 256);
    }
    for (uint32_t i = 0; i < count; i++) {
        int best = 0;

        for (int j = 1; j < LOOP_DIRECTIONS; j++)
            if (pressures[j] < pressures[best] - TINY)
                best = j;

        Point out = loop_direction(best);
        double reach = half_breadth(figure->reaches[vertex] - VERTEX_RADIUS * (1 + I), out) +
                       VERTEX_RADIUS + LOOP_REACH + sizes[best];
        Point tip = center + out * reach * 4 / 3;
        Point side = out * I * (LOOP_REACH * 1.4 + sizes[best] / 2);

        curves[(uint32_t)loops[i]] = (Curve){{center, tip - side, tip + side, center}};
        add_pressure(pressures, out, 1);
        sizes[best] += BOW_SPACING;
        work_poll(figure->work, 256);
    }
}

static Curve *shape_edges(const Figure *figure)
{
    const Graph *graph = figure->graph;
    Curve *curves = NEW(figure->work, Curve, graph->edge_count);
    uint64_t *sorted = NEW(figure->work, uint64_t, graph->edge_count);

    for (uint32_t e = 0; e < graph->edge_count; e++) {
        Edge edge = graph->edges[e];
        uint64_t ends = (uint64_t)LEAST(edge.source, edge.target) * graph->vertex_count +
                        GREATEST(edge.source, edge.target);

        sorted[e] = ends << 32 | e;
    }
    sort_words(figure->work, sorted, graph->edge_count);
    for (uint32_t start = 0, end = 0; start < graph->edge_count; start = end) {
        Edge edge = graph->edges[(uint32_t)sorted[start]];

        while (end < graph->edge_count && sorted[end] >> 32 == sorted[start] >> 32)
            end++;
        (edge.source == edge.target ? curl_loops : bow_edges)(figure, sorted + start, end - start,
                                                              curves);
    }
    return curves;
}

static bool is_straight(const Curve *curve)
{
    return length_of(3 * curve->p[1] - 2 * curve->p[0] - curve->p[3]) < 0.01;
}

static void draw_curve(Figure *figure, const Curve *curve, Point shift, const char *attributes)
{
    Work *work = figure->work;
    bool straight = is_straight(curve);

    buffer_add(work, &figure->body, TEXT("<path d=\""));
    for (int i = 0; i < 4; i += straight ? 3 : 1)
        buffer_printf(work, &figure->body, "%c%.1f %.1f", (straight ? "M  L" : "MC  ")[i],
                      creal(curve->p[i] + shift), cimag(curve->p[i] + shift));
    buffer_printf(work, &figure->body, "\"%s/>\n", attributes);
    for (int i = 1; i < 16 && !straight; i++)
        box_include(&figure->box, point_on(curve, i / 16.0) + shift, 1 + I);
    work_poll(work, 512);
}

/* `normal` or its opposite: the side with more neighbors of the ends, so the inside of a ring. */
static Point inner_side(const Figure *figure, Edge edge, Point normal)
{
    double balance = 0;

    for (int end = 0; end < 2; end++) {
        uint32_t v = end ? edge.target : edge.source;
        uint32_t start = figure->incidence.start[v];

        for (uint32_t i = start; i < LEAST(figure->incidence.start[v + 1], start + 8); i++) {
            Edge next = figure->graph->edges[figure->incidence.edges[i]];

            if (next.label == edge.label)
                balance += dot(normal, figure->at[edge_other_end(next, v)] - figure->at[v]);
        }
    }
    return balance < -TINY ? -normal : normal;
}

static void draw_lines(Figure *figure, Edge edge, const Curve *curve)
{
    Stroke stroke = figure->strokes[edge.label];
    Point step = direction_of(curve->p[2] - curve->p[1]) * I * BOND_SPACING;
    int count = stroke == STROKE_TRIPLE ? 3 : stroke == STROKE_DOUBLE ? 2 : 1;

    if (stroke == STROKE_AROMATIC) {
        step = inner_side(figure, edge, step);
        draw_curve(figure, curve, step, " stroke-dasharray=\"2.5 2\"");
    }
    for (int i = 0; i < count; i++)
        draw_curve(figure, curve, step * (i - (count - 1) / 2.0), "");
}

/* The point of a curve's second half that is so far outside its target. */
static Point before_target(const Figure *figure, const Curve *curve, uint32_t target, double gap)
{
    double flat = creal(figure->reaches[target]) - VERTEX_RADIUS;
    double outside = 0.4;
    double inside = 1;

    for (int i = 0; i < 16; i++) {
        double t = (outside + inside) / 2;
        Point offset = point_on(curve, t) - figure->at[target];

        offset -= fmax(-flat, fmin(flat, creal(offset)));
        *(length_of(offset) > VERTEX_RADIUS + gap ? &outside : &inside) = t;
    }
    return point_on(curve, outside);
}

static void draw_arrow(Figure *figure, const Curve *curve, uint32_t target)
{
    Point tip = before_target(figure, curve, target, 1.5);
    Point back = direction_of(before_target(figure, curve, target, ARROW_LENGTH) - tip);
    Point left = tip + back * ARROW_LENGTH * (0.8 + 0.32 * I);
    Point right = tip + back * ARROW_LENGTH * (0.8 - 0.32 * I);

    buffer_printf(figure->work, &figure->body,
                  "<polygon points=\"%.1f,%.1f %.1f,%.1f %.1f,%.1f\" fill=\"" LINE_COLOR "\"/>\n",
                  creal(tip), cimag(tip), creal(left), cimag(left), creal(right), cimag(right));
}

/* The area that a box shares with others. */
static double covered(Point center, Point reach, const Point *centers, const Point *reaches,
                      uint32_t count)
{
    double area = 0;

    for (uint32_t i = 0; i < count; i++) {
        double wide = creal(reach + reaches[i]) - fabs(creal(center - centers[i]));
        double high = cimag(reach + reaches[i]) - fabs(cimag(center - centers[i]));

        if (wide > 0 && high > 0 && creal(reaches[i]) > 0)
            area += wide * high;
    }
    return area;
}

/* How many straight edges run through a box, in which a label could be taken for theirs. */
static uint32_t lines_through(const Figure *figure, const Curve *curves, Point center, Point reach)
{
    uint32_t count = 0;

    for (uint32_t e = 0; e < figure->graph->edge_count; e++) {
        Point from = curves[e].p[0] - center;
        Point to = curves[e].p[3] - center;

        count += dot(from, to) < 0 &&
                 fabs(cross(from, to)) < half_breadth(reach, (to - from) * I) &&
                 is_straight(&curves[e]);
    }
    return count;
}

/* Sets centers[edge], given those of the edges before it. Returns false if the label hides more
 * than lines. */
static bool place_label(const Figure *figure, const Curve *curves, Point *centers,
                        const Point *reaches, uint32_t edge)
{
    static const double stops[] = {0.5, 0.42, 0.58, 0.34, 0.66, 0.26, 0.74};
    const Graph *graph = figure->graph;
    const Curve *curve = &curves[edge];
    bool loop = graph->edges[edge].source == graph->edges[edge].target;
    size_t tries = loop ? 1 : sizeof stops / sizeof *stops;
    Point out = direction_of(point_on(curve, 0.5) - curve->p[0]);
    Point shift = loop ? out * (half_breadth(reaches[edge], out) + 1) : 0;
    Point with_arrows = reaches[edge] + graph->directed * ARROW_LENGTH * (1 + I);
    double least = INFINITY;

    centers[edge] = point_on(curve, 0.5) + shift;
    for (size_t i = 0; i < tries && graph->edge_count <= MOST_EDGES_TO_SLIDE; i++) {
        Point center = point_on(curve, stops[i]) + shift;
        double cost =
            covered(center, reaches[edge] + 1 + I, centers, reaches, edge) +
            covered(center, with_arrows, figure->at, figure->reaches, graph->vertex_count) +
            0.01 * lines_through(figure, curves, center, reaches[edge]);

        if (cost < least - TINY) {
            least = cost;
            centers[edge] = center;
        }
        work_poll(figure->work, 2 * graph->edge_count + graph->vertex_count);
    }
    return least < 1;
}

static void draw_label(Figure *figure, Text label, Point center, Point reach)
{
    Work *work = figure->work;
    TextBuffer *out = &figure->body;

    buffer_add(work, out, TEXT("<g>"));
    if (first_characters(label, SHOWN_CHARACTERS).length < label.length) {
        buffer_add(work, out, TEXT("<title>"));
        markup_add(work, out, label);
        buffer_add(work, out, TEXT("</title>"));
    }
    buffer_printf(work, out,
                  "<rect x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.0f\" rx=\"4\" "
                  "fill=\"#fff\"/>",
                  creal(center - reach), cimag(center - reach), 2 * creal(reach), 2 * cimag(reach));
    draw_text(figure, center, EDGE_FONT, "", label);
    buffer_add(work, out, TEXT("</g>\n"));
    box_include(&figure->box, center, reach);
}

static bool draw_labels(Figure *figure, const Curve *curves)
{
    const Graph *graph = figure->graph;
    Point *centers = NEW_ZERO(figure->work, Point, graph->edge_count);
    Point *reaches = NEW(figure->work, Point, graph->edge_count);
    bool clear = true;

    for (uint32_t e = 0; e < graph->edge_count; e++) {
        reaches[e] = edge_label_reach(figure, e);
        if (creal(reaches[e]) > 0) {
            clear &= place_label(figure, curves, centers, reaches, e);
            draw_label(figure, graph->labels[graph->edges[e].label], centers[e], reaches[e]);
        }
    }
    return clear;
}

bool draw_edges(Figure *figure)
{
    const Graph *graph = figure->graph;
    const Curve *curves = shape_edges(figure);

    buffer_add(figure->work, &figure->body,
               TEXT("<g fill=\"none\" stroke=\"" LINE_COLOR "\" stroke-width=\"1.4\">\n"));
    for (uint32_t e = 0; e < graph->edge_count; e++) {
        draw_lines(figure, graph->edges[e], &curves[e]);
        if (graph->directed)
            draw_arrow(figure, &curves[e], graph->edges[e].target);
    }
    buffer_printf(figure->work, &figure->body, "</g>\n<g font-size=\"%.0f\" fill=\"#0a4b96\">\n",
                  EDGE_FONT);
    bool clear = draw_labels(figure, curves);
    buffer_add(figure->work, &figure->body, TEXT("</g>\n"));
    return clear;
}
