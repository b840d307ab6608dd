/* A picture in the making: what svg.c and svg_edges.c share. Lengths are in pixels. */
#ifndef GGPM_FORMAT_FIGURE_H
#define GGPM_FORMAT_FIGURE_H

#include "format/plane.h"
#include "graph/graph.h"

#define SHOWN_CHARACTERS 32 /* of a label */
#define VERTEX_RADIUS 10.0
#define EDGE_FONT 10.0
#define ARROW_LENGTH 8.0
#define LINE_COLOR "#57606a"

/* How the edges with some label are drawn. */
typedef enum Stroke {
    STROKE_LABELLED,
    STROKE_PLAIN,
    STROKE_DOUBLE,
    STROKE_TRIPLE,
    STROKE_AROMATIC
} Stroke;

typedef struct Figure {
    Work *work;
    const Graph *graph;
    Incidence incidence;
    Stroke *strokes; /* by label */
    Point *at;
    Point *reaches; /* half the width and height of each vertex, a box with round ends */
    Box box;        /* around all that is drawn */
    TextBuffer body;
} Figure;

/* Half the width and height of an edge's label; 0 if it is not written. */
Point edge_label_reach(const Figure *figure, uint32_t edge);

/* Returns false if some label covers a vertex, an arrow or another label. */
bool draw_edges(Figure *figure);

/* Text around a center. `attributes` is empty or starts with a space. */
void draw_text(Figure *figure, Point center, double size, const char *attributes, Text text);

#endif
