/* Reading a table, and changing its rows. */
#include "core/edit/strategy/strategy-table.h"

#include "core/model/step.h"

static CpTableRow *row_new(void)
{
    CpTableRow *row = g_new0(CpTableRow, 1);
    row->choices = g_ptr_array_new_with_free_func((GDestroyNotify)cp_table_choice_free);
    return row;
}

static void row_free(gpointer data)
{
    CpTableRow *row = data;
    fmpz_clear(row->from);
    g_free(row->from_text);
    g_free(row->to_text);
    g_ptr_array_unref(row->choices);
    g_free(row);
}

static void replace_text(char **place, char *text)
{
    g_free(*place);
    *place = text;
}

static CpTableRow *last_row(const CpStrategyTable *table)
{
    return table->rows->pdata[table->rows->len - 1];
}

GPtrArray *cp_strategy_lines(const CpDocument *document, CpLineId strategy)
{
    GPtrArray *lines = g_ptr_array_new();
    gboolean is_inside = FALSE;
    for (guint i = 0; i < cp_document_n_lines(document); i++) {
        const CpLine *line = cp_document_line(document, i);
        if (line->kind == CP_LINE_STRATEGY)
            is_inside = line->id == strategy;
        else if (is_inside && (line->kind == CP_LINE_ROW || line->kind == CP_LINE_REPEAT))
            g_ptr_array_add(lines, (gpointer)line);
    }
    return lines;
}

/* Appends a row. One that does not start where the last ended is made to, so that the table stays whole. */
static CpTableRow *read_range(CpStrategyTable *table, const CpRangeSyntax *range)
{
    const CpConstants *constants = table->model->constants;
    CpTableRow *previous = table->rows->len > 0 ? last_row(table) : NULL;
    CpTableRow *row = row_new();
    g_ptr_array_add(table->rows, row);
    row->from_text = g_strdup(range->from.text);
    row->to_text = g_strdup(range->has_dots ? range->to.text : range->from.text);

    const gboolean has_from = cp_expression_integer(row->from, row->from_text, constants, NULL);
    if (!has_from || !fmpz_equal(row->from, table->end) || (previous && !previous->to_text)) {
        /* The first row follows the floor, as the last follows the bound. */
        table->runs_on &= !previous && has_from && (fmpz_is_zero(row->from) || fmpz_is_one(row->from));
        row->is_changed = TRUE;
        if (!previous || !has_from || fmpz_cmp(row->from, previous->from) <= 0) {
            fmpz_set(row->from, table->end);
            replace_text(&row->from_text, cp_expression_of_integer(row->from));
        }
        if (previous) {
            g_autofree char *text = g_strdup(row->from_text);
            cp_table_end_row(table, previous, row->from, text);
        }
    }

    const gboolean has_to = row->to_text && cp_expression_integer(table->end, row->to_text, constants, NULL);
    if (has_to)
        fmpz_add_ui(table->end, table->end, 1);
    if (!has_to || fmpz_cmp(table->end, row->from) < 0) {
        fmpz_add_ui(table->end, row->from, 1);
        if (row->to_text) {
            table->runs_on = FALSE;
            row->is_changed = TRUE;
            replace_text(&row->to_text, g_strdup(row->from_text));
        }
    }
    return row;
}

/* Under the name that the model knows: stake(goal/2) is stake(50). */
static void add_pick(CpTableChoice *choice, const CpPickSyntax *pick, const CpConstants *constants)
{
    cp_auto_fmpz(index);
    const gboolean is_member =
        pick->member.index.text && cp_expression_integer(index, pick->member.index.text, constants, NULL);
    g_autofree char *digits = is_member ? cp_fmpz_text(index) : NULL;
    g_autofree char *name = is_member ? g_strdup_printf("%s(%s)", pick->member.family.text, digits) : NULL;
    cp_table_choice_add(choice, is_member ? name : pick->action.text, pick->probability.text);
}

static void read_row(CpStrategyTable *table, const CpLine *line)
{
    CpTableRow *row = read_range(table, &line->row.range);
    row->line_id = line->id;
    for (guint i = 0; i < line->row.n_choices; i++) {
        const CpChoiceSyntax *syntax = &line->row.choices[i];
        CpTableChoice *choice = cp_table_choice_new(syntax->state.text);
        for (guint p = 0; p < syntax->n_picks; p++)
            add_pick(choice, &syntax->picks[p], table->model->constants);
        const guint end = syntax->picks[syntax->n_picks - 1].action.end;
        choice->spelling = g_strndup(line->text + syntax->state.start, end - syntax->state.start);
        g_ptr_array_add(row->choices, choice);
    }
}

/* A period that began at the old floor keeps its place on the counter when the floor moves. */
static void follow_floor(CpStrategyTable *table)
{
    CpTableRow *first = table->rows->pdata[0];
    const gboolean holds_one = table->rows->len == 1
                                   ? fmpz_cmp_ui(table->end, 1) > 0
                                   : fmpz_cmp_ui(((const CpTableRow *)table->rows->pdata[1])->from, 1) > 0;
    if (fmpz_is_one(table->repeat_from) && fmpz_is_zero(first->from) && holds_one) {
        if (first->is_changed)
            cp_table_split(table, first, table->repeat_from, NULL);
    } else if (fmpz_is_zero(table->repeat_from) && fmpz_is_one(first->from) && first->is_changed) {
        fmpz_add_ui(table->repeat_from, table->end, 1);
        cp_table_append_copy(table, first, table->repeat_from);
        fmpz_one(table->repeat_from);
    }
}

static void read_repeat(CpStrategyTable *table, const char *text)
{
    if (last_row(table)->to_text &&
        cp_expression_integer(table->repeat_from, text, table->model->constants, NULL) &&
        fmpz_cmp(table->repeat_from, table->end) < 0) {
        follow_floor(table);
        for (guint i = 0; i < table->rows->len; i++) {
            const CpTableRow *row = table->rows->pdata[i];
            table->repeats |= fmpz_equal(row->from, table->repeat_from);
        }
    }
    table->runs_on &= table->repeats;
}

CpStrategyTable *cp_table_new(const CpModel *model, guint strategy)
{
    CpStrategyTable *table = g_new0(CpStrategyTable, 1);
    table->model = cp_model_ref(model);
    table->strategy = strategy;
    table->rows = g_ptr_array_new_with_free_func(row_free);
    table->intervals = g_ptr_array_new();
    table->runs_on = TRUE;
    fmpz_init_set_ui(table->end, cp_model_lowest(model));
    fmpz_init(table->repeat_from);

    const char *repeat = NULL;
    const CpLine *partition = cp_document_first(model->document, CP_LINE_PARTITION);
    if (strategy != CP_NO_INDEX) {
        g_autoptr(GPtrArray) lines = cp_strategy_lines(model->document, model->strategies[strategy].line_id);
        for (guint i = 0; i < lines->len; i++) {
            const CpLine *line = lines->pdata[i];
            if (line->kind == CP_LINE_ROW)
                read_row(table, line);
            else
                repeat = line->expression.text;
        }
    } else if (partition) {
        for (guint i = 0; i < partition->partition.n_ranges; i++)
            read_range(table, &partition->partition.ranges[i]);
        repeat = partition->partition.repeat_from.text;
    }
    if (table->rows->len == 0)
        read_range(table, &(CpRangeSyntax){.from.text = model->floor_stays ? "0" : "1", .has_dots = TRUE})
            ->is_changed = TRUE;
    if (repeat)
        read_repeat(table, repeat);
    cp_table_index(table);
    return table;
}

static gboolean refines(const CpPartition *fine, const CpPartition *coarse)
{
    if (fine->repeats != coarse->repeats)
        return FALSE;
    if (fine->repeats &&
        !(fmpz_equal(fine->period_end, coarse->period_end) &&
          fmpz_equal(fine->starts + fine->repeat_index, coarse->starts + coarse->repeat_index)))
        return FALSE;
    for (guint i = 0; i < coarse->n_intervals; i++) {
        if (!fmpz_equal(fine->starts + cp_partition_locate(fine, coarse->starts + i), coarse->starts + i))
            return FALSE;
    }
    return TRUE;
}

CpStrategyTable *cp_table_new_drawn(const CpModel *model)
{
    CpStrategyTable *table = cp_table_new(model, model->selected);
    if (model->selected == CP_NO_INDEX || !model->partition)
        return table;
    g_autoptr(CpStrategyTable) cuts = cp_table_new(model, CP_NO_INDEX);
    if (!refines(cuts->partition, table->partition))
        return table;
    /* From the top down, so that the row of an interval still holds the next cut. */
    for (guint i = cuts->intervals->len; i-- > 1;) {
        const CpTableRow *cut = cp_table_interval(cuts, i);
        CpTableRow *row = cp_table_interval(table, cp_partition_locate(table->partition, cut->from));
        if (!fmpz_equal(row->from, cut->from))
            cp_table_split(table, row, cut->from, cut->from_text);
    }
    cp_table_index(table);
    return table;
}

void cp_table_free(CpStrategyTable *table)
{
    g_ptr_array_unref(table->intervals);
    g_ptr_array_unref(table->rows);
    cp_partition_free(table->partition);
    fmpz_clear(table->end);
    fmpz_clear(table->repeat_from);
    cp_model_unref(table->model);
    g_free(table);
}

gboolean cp_is_below_ceiling(const CpModel *model, const fmpz_t counter)
{
    return !cp_model_is_past_top(model, counter);
}

void cp_table_index(CpStrategyTable *table)
{
    g_ptr_array_set_size(table->intervals, 0);
    for (guint i = 0; i < table->rows->len; i++) {
        CpTableRow *row = table->rows->pdata[i];
        const CpTableRow *next = i + 1 < table->rows->len ? table->rows->pdata[i + 1] : NULL;
        const gboolean is_empty = row->to_text && fmpz_equal(row->from, next ? next->from : table->end);
        if (!is_empty && cp_is_below_ceiling(table->model, row->from))
            g_ptr_array_add(table->intervals, row);
    }
    if (table->intervals->len == 0)
        g_ptr_array_add(table->intervals, table->rows->pdata[0]);

    g_clear_pointer(&table->partition, cp_partition_free);
    CpPartition *partition = table->partition = cp_model_partition_new(table->model, table->intervals->len);
    for (guint i = 1; i < partition->n_intervals; i++)
        fmpz_set(partition->starts + i, cp_table_interval(table, i)->from);
    if (table->repeats && cp_is_below_ceiling(table->model, table->end)) {
        partition->repeat_index = cp_partition_locate(partition, table->repeat_from);
        fmpz_sub_ui(partition->period_end, table->end, 1);
        partition->repeats = TRUE;
    }
}

CpTableRow *cp_table_interval(const CpStrategyTable *table, guint interval)
{
    return table->intervals->pdata[interval];
}

guint cp_table_row_index(const CpStrategyTable *table, const CpTableRow *row)
{
    guint index = 0;
    g_ptr_array_find(table->rows, row, &index);
    return index;
}

void cp_table_end_row(CpStrategyTable *table, CpTableRow *row, const fmpz_t position, const char *text)
{
    g_autofree char *spelling = text ? g_strstrip(g_strdup(text)) : cp_expression_of_integer(position);
    cp_auto_fmpz(down);
    fmpz_set_si(down, -1);
    replace_text(&row->to_text, cp_expression_shift(spelling, down, table->model->constants));
    row->is_changed = TRUE;
    if (row == last_row(table)) {
        fmpz_set(table->end, position);
        return;
    }
    CpTableRow *next = table->rows->pdata[cp_table_row_index(table, row) + 1];
    fmpz_set(next->from, position);
    replace_text(&next->from_text, g_steal_pointer(&spelling));
    next->is_changed = TRUE;
}

static void copy_choices(CpTableRow *row, const CpTableRow *original)
{
    g_ptr_array_set_size(row->choices, 0);
    for (guint i = 0; i < original->choices->len; i++)
        g_ptr_array_add(row->choices, cp_table_choice_copy(original->choices->pdata[i]));
}

CpTableRow *cp_table_split(CpStrategyTable *table, CpTableRow *row, const fmpz_t position, const char *text)
{
    CpTableRow *upper = row_new();
    upper->to_text = g_strdup(row->to_text);
    copy_choices(upper, row);
    g_ptr_array_insert(table->rows, (int)cp_table_row_index(table, row) + 1, upper);
    cp_table_end_row(table, row, position, text);
    return upper;
}

void cp_table_append_copy(CpStrategyTable *table, const CpTableRow *original, const fmpz_t end)
{
    CpTableRow *row = cp_table_split(table, last_row(table), table->end, NULL);
    cp_table_end_row(table, row, end, NULL);
    copy_choices(row, original);
}

char *cp_table_cut_text(const CpStrategyTable *table, guint cut)
{
    if (cut < table->intervals->len)
        return g_strdup(cp_table_interval(table, cut)->from_text);
    cp_auto_fmpz(one);
    fmpz_one(one);
    return cp_expression_shift(cp_table_interval(table, cut - 1)->to_text, one, table->model->constants);
}

void cp_table_open_last_row(CpStrategyTable *table)
{
    CpTableRow *row = last_row(table);
    row->is_changed |= row->to_text != NULL;
    replace_text(&row->to_text, NULL);
    table->repeats = FALSE;
}
