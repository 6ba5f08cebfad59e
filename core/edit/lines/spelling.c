#include "core/edit/lines/spelling.h"

#include "core/base/error.h"
#include "core/document/expression.h"
#include "core/edit/lines/shift.h"

char *cp_name_spell(const char *name)
{
    static const char *const keywords[] = {"before", "by", "discount", "end",       "for",   "from", "in",
                                           "once",   "or", "stay",     "threshold", "until", "when", NULL};
    g_autofree char *lower = g_ascii_strdown(name, -1);
    return g_strv_contains(keywords, lower) ? g_strdup_printf("\"%s\"", name) : cp_name_quote(name);
}

char *cp_range_spell(const CpRangeSyntax *range)
{
    if (!range->from.text)
        return g_strdup("");
    return g_strconcat(range->from.text, range->has_dots ? ".." : "", range->to.text, NULL);
}

char *cp_family_spell(const CpFamilySyntax *family)
{
    if (!family->index.text)
        return g_strdup("");
    g_autofree char *index = cp_name_quote(family->index.text), *range = cp_range_spell(&family->range);
    return g_strconcat(index, " in ", range, NULL);
}

char *cp_event_spell(const CpEventSyntax *event)
{
    GString *text = g_string_new(NULL);
    for (guint i = 0; i < event->n_parts; i++) {
        const CpEventPartSyntax *part = &event->parts[i];
        g_string_append_printf(text, "%s%s", i > 0 ? " or " : "", part->n_states == 0 ? "*" : "");
        for (guint k = 0; k < part->n_states; k++)
            cp_append_name(g_string_append(text, k > 0 ? ", " : ""), part->states[k].text);
        g_autofree char *range = cp_range_spell(&part->range);
        if (*range)
            g_string_append_printf(text, " when %s", range);
    }
    return g_string_free(text, FALSE);
}

char *cp_typed_text(const char *typed)
{
    return g_strstrip(g_strdup(typed != NULL ? typed : ""));
}

/* The ends of a range; NULL where it has none. */
typedef struct {
    char *from, *to;
} Ends;

static void ends_clear(Ends *ends)
{
    g_free(ends->from);
    g_free(ends->to);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Ends, ends_clear)

/* Takes in "counter SIGN number", or with `is_turned` "number SIGN counter". */
static gboolean take_comparison(Ends *ends, const char *sign, const char *number, gboolean is_turned,
                                GError **error)
{
    if (!cp_expression_check(number, error))
        return FALSE;
    const gboolean is_equal = sign[0] == '=';
    const gboolean is_upper = (sign[0] == '<' || g_str_equal(sign, "≤")) != is_turned;
    cp_auto_fmpz(step);
    fmpz_set_si(step, is_equal || sign[1] != '\0' ? 0 : is_upper ? -1 : 1);
    if (((is_equal || is_upper) && ends->to) || ((is_equal || !is_upper) && ends->from))
        return cp_refuse(error, "a range has one lower and one upper end");
    if (is_equal || is_upper)
        ends->to = cp_expression_shift(number, step, NULL);
    if (is_equal || !is_upper)
        ends->from = cp_expression_shift(number, step, NULL);
    return TRUE;
}

static gboolean names_counter(const CpDocument *document, const char *word)
{
    return *word == '\0' || g_str_equal(word, "counter") ||
           g_str_equal(word, cp_document_counter_name(document));
}

/* `words` has the signs at its odd places. */
static gboolean read_comparisons(Ends *ends, const CpDocument *document, char **words, GError **error)
{
    const guint count = g_strv_length(words);
    for (guint i = 0; i < count; i++)
        g_strstrip(words[i]);
    if (count == 3 && names_counter(document, words[0]))
        return take_comparison(ends, words[1], words[2], FALSE, error);
    if (count <= 5 && names_counter(document, words[2]))
        return take_comparison(ends, words[1], words[0], TRUE, error) &&
               (count == 3 || take_comparison(ends, words[3], words[4], FALSE, error));
    return cp_refuse(error, "write a range as 2..9, or as %s < 10", cp_document_counter_name(document));
}

static gboolean read_end(char **end, const char *typed, GError **error)
{
    g_autofree char *text = cp_typed_text(typed);
    if (*text && !cp_expression_check(text, error))
        return FALSE;
    *end = *text ? g_steal_pointer(&text) : NULL;
    return TRUE;
}

char *cp_typed_range(const CpDocument *document, const char *typed, GError **error)
{
    g_auto(Ends) ends = {0};
    g_auto(GStrv) words =
        g_regex_split_simple("(<=|>=|==|[<>=≤≥])(?=(?:[^\"]*\"[^\"]*\")*[^\"]*$)", typed, 0, 0);
    g_auto(GStrv) sides = g_strsplit(typed, "..", 2);
    if (g_strv_length(words) >= 3) {
        if (!read_comparisons(&ends, document, words, error))
            return NULL;
        if (g_strcmp0(ends.from, ends.to) == 0)
            return g_strdup(ends.from);
    } else if (!read_end(&ends.from, sides[0], error) || (sides[0] && !read_end(&ends.to, sides[1], error))) {
        return NULL;
    } else if (!sides[0] || !sides[1]) {
        return cp_typed_text(ends.from);
    }
    const char *lowest = cp_document_stays(document, CP_LINE_FLOOR) ? "0" : "1";
    return g_strconcat(ends.from ? ends.from : lowest, "..", ends.to, NULL);
}

const CpLine *cp_typed_line(const char *text, GError **error)
{
    g_autoptr(CpFaults) faults = cp_faults_new();
    g_autofree char *trimmed = cp_typed_text(text);
    const CpLine *line = cp_line_parse(trimmed, CP_NO_LINE, 1, faults);
    if (line && line->text[line->code_end] == '\0')
        return line;
    g_set_error_literal(error, CP_ERROR, CP_ERROR_INVALID,
                        line ? "A name with “#” in it needs double quotes"
                             : cp_faults_get(faults, 0)->message);
    cp_line_unref(line);
    return NULL;
}

const char *cp_document_counter_name(const CpDocument *document)
{
    const CpLine *line = cp_document_first(document, CP_LINE_COUNTER);
    return line ? line->counter.name.text : "counter";
}

gboolean cp_document_is_continuous(const CpDocument *document)
{
    const CpLine *line = cp_document_first(document, CP_LINE_TIME);
    return line && line->is_continuous;
}

gboolean cp_document_stays(const CpDocument *document, CpLineKind end)
{
    const CpLine *line = cp_document_first(document, end);
    return line && line->stays;
}
