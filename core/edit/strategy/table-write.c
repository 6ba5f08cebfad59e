/* Writing a table back into a document. */
#include "core/edit/strategy/strategy-table.h"

void cp_append_row_start(GString *out, const char *expression)
{
    g_autofree char *text = g_strconcat(expression, ":", NULL);
    const CpLine *line = cp_line_parse(text, CP_NO_LINE, 1, NULL);
    g_string_append_printf(out, line != NULL && line->kind == CP_LINE_ROW ? "%s" : "(%s)", expression);
    cp_line_unref(line);
}

static void append_range_end(GString *out, const CpTableRow *row)
{
    if (g_strcmp0(row->from_text, row->to_text) != 0)
        g_string_append_printf(out, "..%s", row->to_text ? row->to_text : "");
}

static void append_action(GString *out, const CpModel *model, const char *state, const char *name)
{
    const guint owner = cp_model_find_state(model, state);
    const guint action =
        owner != CP_NO_INDEX ? cp_state_find_action(&model->states[owner], name) : CP_NO_INDEX;
    if (action != CP_NO_INDEX)
        cp_append_action(out, &model->states[owner].actions[action]);
    else
        cp_append_name(out, name);
}

static void append_choice(GString *out, const CpModel *model, const CpTableChoice *choice)
{
    if (choice->spelling) {
        g_string_append(out, choice->spelling);
        return;
    }
    cp_append_name(out, choice->state);
    for (guint i = 0; i < choice->picks->len; i++) {
        const CpTablePick *pick = &g_array_index(choice->picks, CpTablePick, i);
        g_string_append(out, i == 0 ? " -> " : ", ");
        if (pick->probability)
            g_string_append_printf(out, "%s: ", pick->probability);
        append_action(out, model, choice->state, pick->action);
    }
}

/* Indented, as a new line is; a line that is replaced keeps its own indentation. */
static char *row_text(const CpModel *model, const CpTableRow *row)
{
    GString *out = g_string_new("  ");
    cp_append_row_start(out, row->from_text);
    append_range_end(out, row);
    g_string_append_c(out, ':');
    for (guint i = 0; i < row->choices->len; i++) {
        g_string_append(out, i == 0 ? " " : "; ");
        append_choice(out, model, row->choices->pdata[i]);
    }
    return g_string_free(out, FALSE);
}

/* The row that starts the period, or NULL. */
static const CpTableRow *repeat_row(const CpStrategyTable *table)
{
    for (guint i = table->rows->len; table->repeats && i-- > 0;) {
        const CpTableRow *row = table->rows->pdata[i];
        if (fmpz_equal(row->from, table->repeat_from))
            return row;
    }
    return NULL;
}

static void write_repeat(const CpStrategyTable *table, CpDraft *draft, const CpLine *old, CpLineId after)
{
    const CpTableRow *row = repeat_row(table);
    cp_auto_fmpz(old_from);
    if (old && row && !row->is_changed &&
        cp_expression_integer(old_from, old->expression.text, table->model->constants, NULL) &&
        fmpz_equal(old_from, row->from))
        return;
    g_autofree char *text = row ? g_strconcat("  repeat from ", row->from_text, NULL) : NULL;
    if (old && text)
        cp_draft_replace(draft, old->id, g_strchug(text));
    else if (old)
        cp_draft_remove(draft, old->id);
    else if (text)
        cp_draft_insert_after(draft, after, text);
}

void cp_table_write(const CpStrategyTable *table, CpDraft *draft)
{
    const CpLineId heading = table->model->strategies[table->strategy].line_id;
    g_autoptr(GHashTable) kept = g_hash_table_new(NULL, NULL);
    CpLineId last = heading;
    for (guint i = 0; i < table->rows->len; i++) {
        const CpTableRow *row = table->rows->pdata[i];
        g_autofree char *text = row->is_changed ? row_text(table->model, row) : NULL;
        if (row->line_id != CP_NO_LINE && text)
            cp_draft_replace(draft, row->line_id, g_strchug(text));
        last = row->line_id != CP_NO_LINE ? row->line_id : cp_draft_insert_after(draft, last, text);
        g_hash_table_add(kept, GUINT_TO_POINTER(last));
    }

    const CpLine *repeat = NULL;
    g_autoptr(GPtrArray) lines = cp_strategy_lines(table->model->document, heading);
    for (guint i = 0; i < lines->len; i++) {
        const CpLine *line = lines->pdata[i];
        if (line->kind == CP_LINE_REPEAT && i + 1 == lines->len)
            repeat = line;
        else if (!g_hash_table_contains(kept, GUINT_TO_POINTER(line->id)))
            cp_draft_remove(draft, line->id);
    }
    write_repeat(table, draft, repeat, last);
}

void cp_draft_use_strategy(CpDraft *draft, const char *name)
{
    g_autoptr(GString) text = g_string_new("use ");
    cp_append_name(text, name);
    cp_draft_set(draft, CP_LINE_USE, text->str);
}

CpLineId cp_draft_add_strategy(CpDraft *draft, const char *stem)
{
    g_autofree char *name = g_strdup(stem);
    for (guint number = 2; cp_document_declaration(cp_draft_peek(draft), CP_LINE_STRATEGY, name); number++) {
        g_free(name);
        name = g_strdup_printf("%s%u", stem, number);
    }
    const CpDocument *document = cp_draft_peek(draft);
    if (cp_document_first(document, CP_LINE_STRATEGY) || cp_document_first(document, CP_LINE_USE))
        cp_draft_use_strategy(draft, name);
    g_autoptr(GString) text = g_string_new("strategy ");
    cp_append_name(text, name);
    return cp_draft_add(draft, text->str);
}

void cp_table_write_new(const CpStrategyTable *table, const char *stem, CpDraft *draft)
{
    CpLineId last = cp_draft_add_strategy(draft, stem);
    for (guint i = 0; i < table->rows->len; i++) {
        g_autofree char *text = row_text(table->model, table->rows->pdata[i]);
        last = cp_draft_insert_after(draft, last, text);
    }
    write_repeat(table, draft, NULL, last);
}

void cp_table_write_partition(const CpStrategyTable *table, CpDraft *draft)
{
    g_autoptr(GString) text = g_string_new("partition");
    for (guint i = 0; i < table->rows->len; i++) {
        const CpTableRow *row = table->rows->pdata[i];
        g_string_append_printf(text, "%s%s", i == 0 ? " " : ", ", row->from_text);
        append_range_end(text, row);
    }
    const CpTableRow *repeat = repeat_row(table);
    if (repeat)
        g_string_append_printf(text, " repeat from %s", repeat->from_text);
    cp_draft_set(draft, CP_LINE_PARTITION, text->str);
}
