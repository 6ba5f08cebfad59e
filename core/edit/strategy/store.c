#include "core/edit/strategy/store.h"

#include "core/document/folding.h"
#include "core/edit/strategy/strategy-table.h"

/* How the user wrote the two sides of a cut. They are kept together, so that they move together. */
typedef struct {
    const char *end_below, *start;
} CutSpelling;

static void note_cut(CutSpelling *cuts, const CpModel *model, const CpPartition *partition,
                     const CpRangeSyntax *below, const CpRangeSyntax *above)
{
    const char *end_text = below->has_dots ? below->to.text : below->from.text;
    cp_auto_fmpz(end);
    cp_auto_fmpz(start);
    if (end_text == NULL || !cp_expression_integer(end, end_text, model->constants, NULL) ||
        !cp_expression_integer(start, above->from.text, model->constants, NULL))
        return;
    fmpz_add_ui(end, end, 1);
    const guint interval = cp_partition_locate(partition, start);
    if (interval > 0 && fmpz_equal(end, start) && fmpz_equal(partition->starts + interval, start) &&
        cuts[interval].start == NULL)
        cuts[interval] = (CutSpelling){end_text, above->from.text};
}

/* An entry for each interval, about the cut at its start; empty where the document does not spell it. */
static CutSpelling *find_spellings(const CpModel *model, const CpPartition *partition)
{
    CutSpelling *cuts = g_new0(CutSpelling, partition->n_intervals + 1);
    const CpLine *line = cp_document_first(model->document, CP_LINE_PARTITION);
    for (guint i = 1; line != NULL && i < line->partition.n_ranges; i++)
        note_cut(cuts, model, partition, &line->partition.ranges[i - 1], &line->partition.ranges[i]);
    const CpRangeSyntax *below = NULL;
    for (guint i = 0; i < cp_document_n_lines(model->document); i++) {
        line = cp_document_skim(model->document, i);
        if (line->kind != CP_LINE_ROW)
            continue;
        if (below != NULL)
            note_cut(cuts, model, partition, below, &line->row.range);
        below = &line->row.range;
    }
    return cuts;
}

static char *spell(const char *typed, const fmpz_t number)
{
    return typed != NULL ? g_strdup(typed) : cp_expression_of_integer(number);
}

char *cp_mix_text(const CpMix *mix, const CpState *state)
{
    GString *text = g_string_new(NULL);
    for (guint i = 0; i < mix->n_picks; i++) {
        if (mix->n_picks > 1) {
            g_autofree char *probability = cp_fmpq_text(mix->picks[i].probability);
            g_string_append_printf(text, "%s%s: ", i > 0 ? ", " : "", probability);
        }
        cp_append_action(text, &state->actions[mix->picks[i].action]);
    }
    return g_string_free(text, FALSE);
}

static char *row_text(const CpModel *model, const CpStrategy *strategy, const CutSpelling *cuts,
                      guint interval)
{
    GString *text = g_string_new("  ");
    g_autofree char *from = spell(cuts[interval].start, strategy->partition->starts + interval);
    cp_append_row_start(text, from);
    cp_auto_fmpz(end);
    g_autofree char *to = cp_partition_end(end, strategy->partition, interval)
                              ? spell(cuts[interval + 1].end_below, end)
                              : g_strdup("");
    if (!g_str_equal(from, to))
        g_string_append_printf(text, "..%s", to);
    g_string_append_c(text, ':');

    const char *separator = " ";
    for (guint state = 0; state < model->n_states; state++) {
        const CpMix *mix = cp_strategy_mix(strategy, interval, state);
        if (mix->n_picks == 0)
            continue;
        g_autofree char *picks = cp_mix_text(mix, &model->states[state]);
        g_string_append(text, separator);
        cp_append_name(text, model->states[state].name);
        g_string_append_printf(text, " -> %s", picks);
        separator = "; ";
    }
    return g_string_free(text, FALSE);
}

/* Removes every strategy of this name but for the first one's heading, which it gives. */
static CpLineId empty_strategy(CpDraft *draft, const CpDocument *document, const char *name)
{
    CpLineId heading = CP_NO_LINE;
    gboolean is_inside = FALSE;
    for (guint i = 0; i < cp_document_n_lines(document); i++) {
        const CpLine *line = cp_document_skim(document, i);
        if (line->kind == CP_LINE_STRATEGY)
            is_inside = g_str_equal(line->name.text, name);
        if (is_inside && heading == CP_NO_LINE)
            heading = line->id;
        else if (is_inside && (line->kind == CP_LINE_STRATEGY || line->kind == CP_LINE_ROW ||
                               line->kind == CP_LINE_REPEAT))
            cp_draft_remove(draft, line->id);
    }
    return heading;
}

CpDocument *cp_edit_store_strategy(const CpModel *model, const char *name, const CpStrategy *strategy,
                                   GError **error)
{
    g_autoptr(CpDraft) draft = cp_draft_new(model->document);
    cp_draft_use_strategy(draft, name);

    CpLineId last = empty_strategy(draft, model->document, name);
    if (last == CP_NO_LINE) {
        /* Only the draft knows where a strategy goes, so the blank line above it starts out as the heading.
         */
        g_autofree char *quoted = cp_name_quote(name);
        g_autofree char *heading = g_strconcat("strategy ", quoted, NULL);
        const CpLineId blank = cp_draft_add(draft, heading);
        cp_draft_replace(draft, blank, "");
        last = cp_draft_insert_after(draft, blank, heading);
    }
    const CpPartition *partition = strategy->partition;
    g_autofree CutSpelling *cuts = find_spellings(model, partition);
    for (guint i = 0; i < partition->n_intervals; i++) {
        g_autofree char *row = row_text(model, strategy, cuts, i);
        last = cp_draft_insert_after(draft, last, row);
    }
    if (partition->repeats) {
        g_autofree char *from =
            spell(cuts[partition->repeat_index].start, partition->starts + partition->repeat_index);
        g_autofree char *repeat = g_strconcat("  repeat from ", from, NULL);
        cp_draft_insert_after(draft, last, repeat);
    }
    return cp_draft_finish(draft, error);
}
