/* Points of the plane as complex numbers, so that multiplying turns and scales. */
#ifndef GGPM_FORMAT_PLANE_H
#define GGPM_FORMAT_PLANE_H

#include <complex.h>
#include <math.h>

#include "base/work.h"

typedef double complex Point;

#define FULL_TURN (2 * M_PI)
#define TINY 1e-6 /* differences below it are rounding, and must not decide anything */

static inline double dot(Point a, Point b)
{
    return creal(a) * creal(b) + cimag(a) * cimag(b);
}

static inline double cross(Point a, Point b)
{
    return creal(a) * cimag(b) - cimag(a) * creal(b);
}

static inline double length_of(Point a)
{
    return sqrt(dot(a, a));
}

/* Of length 1, even for the origin. */
static inline Point direction_of(Point a)
{
    double length = length_of(a);

    return length < TINY ? 1 : a / length;
}

static inline Point heading(double angle)
{
    return cos(angle) + sin(angle) * I;
}

typedef struct Box {
    double left, right, top, bottom;
} Box;

#define NO_BOX ((Box){INFINITY, -INFINITY, INFINITY, -INFINITY})

/* Takes in the rectangle whose half width and half height are the parts of `reach`. */
static inline void box_include(Box *box, Point center, Point reach)
{
    box->left = LEAST(box->left, creal(center - reach));
    box->right = GREATEST(box->right, creal(center + reach));
    box->top = LEAST(box->top, cimag(center - reach));
    box->bottom = GREATEST(box->bottom, cimag(center + reach));
}

#endif
