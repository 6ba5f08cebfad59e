#include "ui/session/meaning.h"

#include <string.h>

#include "core/edit/drawing/looks.h"

/* The next line from `*index` on that the analysis depends on, or NULL. */
static const CpLine *next_meaningful(const CpDocument *document, guint *index)
{
    while (*index < cp_document_n_lines(document)) {
        const CpLine *line = cp_document_line(document, (*index)++);
        if (line->kind != CP_LINE_BLANK && line->kind != CP_LINE_TITLE && line->kind != CP_LINE_NOTE &&
            line->kind != CP_LINE_VIEW)
            return line;
    }
    return NULL;
}

static gboolean lines_mean_the_same(const CpLine *a, const CpLine *b)
{
    if (a->id != b->id || a->kind != b->kind)
        return FALSE;
    if (a->kind == CP_LINE_STATE)
        return g_str_equal(a->state.name.text, b->state.name.text);
    return a->code_end == b->code_end && memcmp(a->text, b->text, a->code_end) == 0;
}

gboolean cp_models_mean_the_same(const CpModel *a, const CpModel *b)
{
    /* A position is an expression too, and can be at fault. */
    if (cp_model_is_sound(a) != cp_model_is_sound(b))
        return FALSE;
    for (guint index_a = 0, index_b = 0;;) {
        const CpLine *line_a = next_meaningful(a->document, &index_a);
        const CpLine *line_b = next_meaningful(b->document, &index_b);
        if (line_a == NULL || line_b == NULL)
            return line_a == line_b;
        if (line_a != line_b && !lines_mean_the_same(line_a, line_b))
            return FALSE;
    }
}

/* Whether its position, if it has one, can have no fault. */
static gboolean is_plainly_placed(const CpLine *state)
{
    double x, y;
    return state->state.x.text == NULL || cp_state_position(state, NULL, &x, &y);
}

gboolean cp_documents_compile_alike(const CpDocument *a, const CpDocument *b)
{
    for (guint index_a = 0, index_b = 0;;) {
        const CpLine *line_a = next_meaningful(a, &index_a), *line_b = next_meaningful(b, &index_b);
        if (line_a == NULL || line_b == NULL)
            return line_a == line_b;
        /* Faults tell their line numbers. */
        if (index_a != index_b)
            return FALSE;
        if (line_a != line_b && !(line_a->kind == CP_LINE_STATE && lines_mean_the_same(line_a, line_b) &&
                                  is_plainly_placed(line_a) && is_plainly_placed(line_b)))
            return FALSE;
    }
}

char *cp_problem_text(const CpDocument *document, gboolean includes_ask)
{
    GString *text = g_string_new(NULL);
    for (guint i = 0; i < cp_document_n_lines(document); i++) {
        const CpLine *line = cp_document_line(document, i);
        if (line->kind == CP_LINE_STATE)
            g_string_append_printf(text, "%s\n", line->state.name.text);
        else if ((line->kind >= CP_LINE_CONST && line->kind <= CP_LINE_OBJECTIVE) ||
                 (line->kind >= CP_LINE_TIME && (includes_ask || line->kind != CP_LINE_ASK)))
            g_string_append_printf(text, "%.*s\n", (int)line->code_end, line->text);
    }
    return g_string_free(text, FALSE);
}
