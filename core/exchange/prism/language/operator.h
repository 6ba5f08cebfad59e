/* The operator of a property: P, R, S or T with its test and its path, or the quantifier E or A. */
#pragma once

#include "core/exchange/prism/language/property.h"

/* Whether it is a sign that begins with one of these. */
gboolean cp_prism_is_among(const CpPrismToken *token, const char *signs);
/* Whether the query that begins here has square brackets, before the comma or parenthesis that ends it. */
gboolean cp_prism_has_operator(const CpPrismCursor *cursor);

void cp_prism_parse_operator(CpPrismCursor *cursor, CpPrismProperty *property);
void cp_prism_parse_quantifier(CpPrismCursor *cursor, CpPrismProperty *property);
/* Fails the context, naming what stands here. */
void cp_prism_refuse_other_query(CpPrismCursor *cursor);

/* Makes the property say that no run reaches its goal, or with `is_possible` that some run does. */
void cp_prism_ask_whether_possible(CpPrismContext *context, CpPrismProperty *property, gboolean is_possible);
