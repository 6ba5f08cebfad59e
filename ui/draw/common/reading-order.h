/* Names in Hebrew or Arabic, set among words and signs that run from left to right. */
#pragma once

#include <glib.h>

/* The text with invisible marks that keep its parts in their order on screen, while each such name reads
 * from right to left. Controls that would turn the rest of the line round are left out. Other text comes
 * back unchanged. It is for showing only: not for prose that the user wrote, nor for text to be edited. */
char *cp_reading_order(const char *text);
