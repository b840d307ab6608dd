/*
 * Draws a graph: chooses how each edge label is shown, enlarges the layout until vertices and
 * labels have room, and writes the edges and then the vertices on a white ground.
 *
 * The picture has no ids, styles or scripts, so any number of them can stand in one page.
 */
#include "format/svg.h"

#include "base/hash.h"
#include "format/figure.h"
#include "format/layout.h"
#include "format/markup.h"

#define VERTEX_FONT 12.0
#define SHORTEST_EDGE 34.0 /* between centers */
#define SHORTEST_LINE 13.0 /* what shows of an edge */
#define NEAREST_PLACES 0.4 /* vertices that the layout puts nearer than this may overlap */
#define MARGIN 6.0
#define ENLARGEMENT 1.15 /* while edge labels collide */
#define MOST_ENLARGEMENTS 4
#define MOST_REDRAWN_EDGES 300
#define MOST_REPEATS 12 /* of an edge label, before it moves to the caption */

static const struct {
    const char *label;
    Stroke stroke;
} bonds[] = {{"single", STROKE_PLAIN},
             {"double", STROKE_DOUBLE},
             {"triple", STROKE_TRIPLE},
             {"aromatic", STROKE_AROMATIC}};

/* The colors that chemists know, paled. */
static const struct {
    const char *label;
    const char *color;
} elements[] = {{"", "#ffffff"},   {"C", "#e6e9ed"},  {"H", "#ffffff"}, {"N", "#a9cdff"},
                {"O", "#ffb3ad"},  {"S", "#ffe27a"},  {"P", "#ffc48c"}, {"F", "#c9f0b4"},
                {"Cl", "#9be3a5"}, {"Br", "#e3b599"}, {"I", "#d9b8f5"}};

static const char *const palette[] = {"#bcd9ff", "#ffd3a8", "#b7ebc0", "#ffc2cf",
                                      "#d9ccff", "#fbe99a", "#aee8e6", "#f3c6f0",
                                      "#d8e8a6", "#e6d2bd", "#c5cffa"};

static const char *color_of(Text label)
{
    for (size_t i = 0; i < sizeof elements / sizeof *elements; i++)
        if (text_equal(label, text_of(elements[i].label)))
            return elements[i].color;
    return palette[hash_bytes(label.bytes, LEAST(label.length, 256)) %
                   (sizeof palette / sizeof *palette)];
}

/*
 * A plain line has one meaning in a picture: no label, a single bond, or else the commonest label
 * if there is much of it. Returns the label in that last case, and otherwise NONE.
 */
static uint32_t choose_strokes(Figure *figure)
{
    const Graph *graph = figure->graph;
    uint32_t *uses = NEW_ZERO(figure->work, uint32_t, graph->label_count);
    uint32_t commonest = NONE;
    bool plain_taken = false;

    figure->strokes = NEW_ZERO(figure->work, Stroke, graph->label_count);
    for (uint32_t e = 0; e < graph->edge_count; e++) {
        uint32_t label = graph->edges[e].label;

        if (++uses[label] > (commonest == NONE ? MOST_REPEATS : uses[commonest]))
            commonest = label;
        if (graph->labels[label].length == 0) {
            figure->strokes[label] = STROKE_PLAIN;
            plain_taken = true;
        }
    }
    if (plain_taken)
        return NONE;
    for (uint32_t label = 0; label < graph->label_count && !graph->directed; label++) {
        for (size_t i = 0; i < sizeof bonds / sizeof *bonds; i++) {
            if (uses[label] && text_equal(graph->labels[label], text_of(bonds[i].label))) {
                figure->strokes[label] = bonds[i].stroke;
                commonest = NONE;
            }
        }
    }
    if (commonest != NONE)
        figure->strokes[commonest] = STROKE_PLAIN;
    return commonest;
}

static uint32_t triple_bond(const Figure *figure)
{
    for (uint32_t label = 0; label < figure->graph->label_count; label++)
        if (figure->strokes[label] == STROKE_TRIPLE)
            return label;
    return NONE;
}

/* Its label, or its key if it has none. */
static Text vertex_text(const Graph *graph, uint32_t vertex, char digits[KEY_DIGITS])
{
    Text label = graph_vertex_label(graph, vertex);

    return label.length ? label : graph_key(graph, vertex, digits);
}

static void measure_vertices(Figure *figure)
{
    char digits[KEY_DIGITS];

    figure->reaches = NEW(figure->work, Point, figure->graph->vertex_count);
    for (uint32_t v = 0; v < figure->graph->vertex_count; v++) {
        double half =
            markup_width(vertex_text(figure->graph, v, digits), SHOWN_CHARACTERS) * VERTEX_FONT / 2;

        figure->reaches[v] = (half < 7 ? VERTEX_RADIUS : ceil(half + 4)) + VERTEX_RADIUS * I;
    }
}

/* How far a box reaches from its center in a direction. */
static double reach_towards(Point reach, Point direction)
{
    return fmin(creal(reach) / (fabs(creal(direction)) + TINY),
                cimag(reach) / (fabs(cimag(direction)) + TINY));
}

static double needed_length(const Figure *figure, uint32_t e, Point direction)
{
    Edge edge = figure->graph->edges[e];
    Point label = edge_label_reach(figure, e);
    double length = SHORTEST_LINE + figure->graph->directed * ARROW_LENGTH * 2;

    for (int end = 0; end < 2; end++) {
        Point reach = figure->reaches[end ? edge.target : edge.source];

        length += fmin(creal(reach), reach_towards(reach, direction));
        if (creal(label) > 0)
            length += reach_towards(label + reach, direction) - reach_towards(reach, direction) +
                      SHORTEST_LINE / 3;
    }
    return length;
}

/* Pixels per unit of the layout. */
static double needed_scale(const Figure *figure)
{
    const Graph *graph = figure->graph;
    double scale = SHORTEST_EDGE;

    for (uint32_t e = 0; e < graph->edge_count; e++) {
        Point along = figure->at[graph->edges[e].target] - figure->at[graph->edges[e].source];

        if (graph->edges[e].source == graph->edges[e].target)
            scale = fmax(scale, 2 * SHORTEST_EDGE);
        else
            scale = fmax(scale, needed_length(figure, e, direction_of(along)) /
                                    fmax(length_of(along), 2 * NEAREST_PLACES));
    }
    for (uint32_t a = 0; a < graph->vertex_count; a++) {
        for (uint32_t b = 0; b < a; b++) {
            Point apart = figure->at[b] - figure->at[a];
            Point both = figure->reaches[a] + figure->reaches[b] + 6 + 4 * I;

            if (fabs(cimag(apart)) * scale < cimag(both))
                scale = fmax(scale, reach_towards(both, direction_of(apart)) /
                                        fmax(length_of(apart), NEAREST_PLACES));
        }
        work_poll(figure->work, a);
    }
    return scale;
}

/* Wipes what was drawn. */
static void enlarge(Figure *figure, double factor)
{
    for (uint32_t v = 0; v < figure->graph->vertex_count; v++)
        figure->at[v] *= factor;
    figure->body.count = 0;
    figure->box = NO_BOX;
}

void draw_text(Figure *figure, Point center, double size, const char *attributes, Text text)
{
    buffer_printf(figure->work, &figure->body, "<text x=\"%.1f\" y=\"%.1f\"%s>", creal(center),
                  cimag(center) + 0.35 * size, attributes);
    markup_add_start(figure->work, &figure->body, text, SHOWN_CHARACTERS);
    buffer_add(figure->work, &figure->body, TEXT("</text>"));
}

static void draw_vertex(Figure *figure, uint32_t vertex)
{
    Work *work = figure->work;
    TextBuffer *out = &figure->body;
    Text label = graph_vertex_label(figure->graph, vertex);
    Point reach = figure->reaches[vertex];
    Point corner = figure->at[vertex] - reach;
    char digits[KEY_DIGITS];

    buffer_add(work, out, TEXT("<g><title>"));
    markup_add(work, out, graph_key(figure->graph, vertex, digits));
    buffer_add(work, out, label.length ? TEXT(": ") : TEXT(""));
    markup_add(work, out, label);
    buffer_printf(work, out,
                  "</title><rect x=\"%.1f\" y=\"%.1f\" width=\"%.0f\" height=\"%.0f\" rx=\"%.0f\" "
                  "fill=\"%s\" stroke=\"#8c959f\"/>",
                  creal(corner), cimag(corner), 2 * creal(reach), 2 * cimag(reach), VERTEX_RADIUS,
                  color_of(label));
    draw_text(figure, figure->at[vertex], VERTEX_FONT,
              label.length ? "" : " fill=\"#6e7781\" font-style=\"italic\"",
              vertex_text(figure->graph, vertex, digits));
    buffer_add(work, out, TEXT("</g>\n"));
    box_include(&figure->box, figure->at[vertex], reach);
}

static void draw_caption(Figure *figure, Text label)
{
    TextBuffer caption = {0};
    Point center = (figure->box.left + figure->box.right) / 2 + (figure->box.bottom + 14) * I;

    buffer_add(figure->work, &caption, TEXT("plain lines: "));
    buffer_add(figure->work, &caption, label);
    draw_text(figure, center, VERTEX_FONT, " fill=\"" LINE_COLOR "\"", buffer_text(&caption));
    box_include(&figure->box, center,
                (markup_width(buffer_text(&caption), SHOWN_CHARACTERS) + I) * VERTEX_FONT / 2);
}

static void write_frame(const Figure *figure, TextBuffer *out)
{
    Box box = figure->graph->vertex_count ? figure->box : (Box){0};
    long left = lround(box.left - MARGIN);
    long top = lround(box.top - MARGIN);
    long width = lround(box.right + MARGIN) - left;
    long height = lround(box.bottom + MARGIN) - top;

    buffer_printf(
        figure->work, out,
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%ld\" height=\"%ld\" "
        "viewBox=\"%ld %ld %ld %ld\" font-family=\"Helvetica,Arial,sans-serif\" "
        "font-size=\"%.0f\" text-anchor=\"middle\" fill=\"#1f2328\">\n"
        "<rect x=\"%ld\" y=\"%ld\" width=\"%ld\" height=\"%ld\" rx=\"6\" fill=\"#fff\"/>\n",
        width, height, left, top, width, height, VERTEX_FONT, left, top, width, height);
    buffer_add(figure->work, out, buffer_text(&figure->body));
    buffer_add(figure->work, out, TEXT("</svg>"));
}

void svg_write(Work *work, const Graph *graph, TextBuffer *out)
{
    if (!svg_can_draw(graph))
        work_fail_hint(work, FAIL_LIMIT, "Use graph_to_dot and Graphviz for larger graphs.",
                       "a picture can have at most %d vertices and %d edges, and the graph has %u "
                       "and %u",
                       MAX_DRAWN_VERTICES, MAX_DRAWN_EDGES, graph->vertex_count, graph->edge_count);

    Figure figure = {.work = work, .graph = graph};
    uint32_t captioned = choose_strokes(&figure);

    figure.incidence = incidence_of(work, graph->vertex_count, graph->edges, graph->edge_count);
    figure.at = layout_graph(work, graph, triple_bond(&figure));
    measure_vertices(&figure);
    enlarge(&figure, needed_scale(&figure));
    int enlargements = graph->edge_count <= MOST_REDRAWN_EDGES ? MOST_ENLARGEMENTS : 0;

    while (!draw_edges(&figure) && enlargements-- > 0)
        enlarge(&figure, ENLARGEMENT);
    for (uint32_t v = 0; v < graph->vertex_count; v++)
        draw_vertex(&figure, v);
    if (captioned != NONE)
        draw_caption(&figure, graph->labels[captioned]);
    write_frame(&figure, out);
    VECTOR_FREE(work, figure.body);
}
