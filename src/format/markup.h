/*
 * UTF-8 text in SVG and HTML. What is written is ASCII, so it means the same in every encoding, and
 * it is safe both between tags and in an attribute.
 */
#ifndef GGPM_FORMAT_MARKUP_H
#define GGPM_FORMAT_MARKUP_H

#include "base/text.h"

#define ELLIPSIS "&#8230;"

void markup_add(Work *work, TextBuffer *out, Text text);

/* As markup_add, but ends with an ellipsis after `most` characters. */
void markup_add_start(Work *work, TextBuffer *out, Text text, size_t most);

/* The first `count` characters. */
Text first_characters(Text text, size_t count);

/* An estimate of how wide markup_add_start's text is in a sans-serif font of size 1. */
double markup_width(Text text, size_t most);

/* The character itself, or a visible stand-in for one that XML forbids or that would not show. */
uint32_t visible_character(uint32_t code);

#endif
