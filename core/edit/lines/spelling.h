/* Parts of a line as text, and what people type in their place. */
#pragma once

#include "core/document/document.h"

/* As cp_name_quote(), but also in quotes where it might read as a keyword among other names. */
char *cp_name_spell(const char *name);

/* "2..goal-1"; "" where the range is absent. */
char *cp_range_spell(const CpRangeSyntax *range);
/* "a in 1..50"; "" where there is no family. */
char *cp_family_spell(const CpFamilySyntax *family);
/* "idle when 0 or busy"; "" where the event is absent. */
char *cp_event_spell(const CpEventSyntax *event);

/* What was typed without the blanks around it. NULL counts as "". */
char *cp_typed_text(const char *typed);
/* A range in the format's spelling, from that or from "counter < 990", ">= 3" or "2 <= jobs < k". Blank text
 * gives "". */
char *cp_typed_range(const CpDocument *document, const char *typed, GError **error);
/* Parses a line that holds typed text, which must not start a comment. Release it with cp_line_unref(). */
const CpLine *cp_typed_line(const char *text, GError **error);

/* What the document says, whether or not it compiles. */
const char *cp_document_counter_name(const CpDocument *document);
gboolean cp_document_is_continuous(const CpDocument *document);
gboolean cp_document_stays(const CpDocument *document, CpLineKind end);
