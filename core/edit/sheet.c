/* Reading a sheet, and changing its rows. */
#include "core/edit/sheet.h"

static void choice_free(gpointer choice)
{
    cp_sheet_choice_free(choice);
}

static CpSheetRow *row_new(void)
{
    CpSheetRow *row = g_new0(CpSheetRow, 1);
    fmpz_init(row->from);
    row->choices = g_ptr_array_new_with_free_func(choice_free);
    return row;
}

static void row_free(gpointer data)
{
    CpSheetRow *row = data;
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

static CpSheetRow *last_row(const CpSheet *sheet)
{
    return sheet->rows->pdata[sheet->rows->len - 1];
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

/* Appends a row. One that does not start where the last ended is made to, so that the sheet stays whole. */
static CpSheetRow *read_range(CpSheet *sheet, const CpRangeSyntax *range)
{
    const CpConstants *constants = sheet->model->constants;
    CpSheetRow *previous = sheet->rows->len > 0 ? last_row(sheet) : NULL;
    CpSheetRow *row = row_new();
    g_ptr_array_add(sheet->rows, row);
    row->from_text = g_strdup(range->from.text);
    row->to_text = g_strdup(range->has_dots ? range->to.text : range->from.text);

    const gboolean has_from = cp_expression_integer(row->from, row->from_text, constants, NULL);
    if (!has_from || !fmpz_equal(row->from, sheet->end) || (previous && !previous->to_text)) {
        sheet->runs_on = FALSE;
        row->is_changed = TRUE;
        if (!previous || !has_from || fmpz_cmp(row->from, previous->from) <= 0) {
            fmpz_set(row->from, sheet->end);
            replace_text(&row->from_text, cp_expression_of_integer(row->from));
        }
        if (previous) {
            g_autofree char *text = g_strdup(row->from_text);
            cp_sheet_end_row(sheet, previous, row->from, text);
        }
    }

    const gboolean has_to = row->to_text && cp_expression_integer(sheet->end, row->to_text, constants, NULL);
    if (has_to)
        fmpz_add_ui(sheet->end, sheet->end, 1);
    if (!has_to || fmpz_cmp(sheet->end, row->from) < 0) {
        fmpz_add_ui(sheet->end, row->from, 1);
        if (row->to_text) {
            sheet->runs_on = FALSE;
            row->is_changed = TRUE;
            replace_text(&row->to_text, g_strdup(row->from_text));
        }
    }
    return row;
}

static void read_row(CpSheet *sheet, const CpLine *line)
{
    CpSheetRow *row = read_range(sheet, &line->row.range);
    row->line_id = line->id;
    for (guint i = 0; i < line->row.n_choices; i++) {
        const CpChoiceSyntax *syntax = &line->row.choices[i];
        CpSheetChoice *choice = cp_sheet_choice_new(syntax->state.text);
        for (guint p = 0; p < syntax->n_picks; p++)
            cp_sheet_choice_add(choice, syntax->picks[p].action.text, syntax->picks[p].probability.text);
        const guint end = syntax->picks[syntax->n_picks - 1].action.end;
        choice->spelling = g_strndup(line->text + syntax->state.start, end - syntax->state.start);
        g_ptr_array_add(row->choices, choice);
    }
}

static void read_repeat(CpSheet *sheet, const char *text)
{
    if (last_row(sheet)->to_text &&
        cp_expression_integer(sheet->repeat_from, text, sheet->model->constants, NULL) &&
        fmpz_cmp(sheet->repeat_from, sheet->end) < 0) {
        for (guint i = 0; i < sheet->rows->len; i++) {
            const CpSheetRow *row = sheet->rows->pdata[i];
            sheet->repeats |= fmpz_equal(row->from, sheet->repeat_from);
        }
    }
    sheet->runs_on &= sheet->repeats;
}

CpSheet *cp_sheet_new(const CpModel *model, guint strategy)
{
    CpSheet *sheet = g_new0(CpSheet, 1);
    sheet->model = cp_model_ref(model);
    sheet->strategy = strategy;
    sheet->rows = g_ptr_array_new_with_free_func(row_free);
    sheet->intervals = g_ptr_array_new();
    sheet->runs_on = TRUE;
    fmpz_init_set_ui(sheet->end, 1);
    fmpz_init(sheet->repeat_from);

    const char *repeat = NULL;
    const CpLine *partition = cp_document_first(model->document, CP_LINE_PARTITION);
    if (strategy != CP_NO_INDEX) {
        g_autoptr(GPtrArray) lines = cp_strategy_lines(model->document, model->strategies[strategy].line_id);
        for (guint i = 0; i < lines->len; i++) {
            const CpLine *line = lines->pdata[i];
            if (line->kind == CP_LINE_ROW)
                read_row(sheet, line);
            else
                repeat = line->expression.text;
        }
    } else if (partition) {
        for (guint i = 0; i < partition->partition.n_ranges; i++)
            read_range(sheet, &partition->partition.ranges[i]);
        repeat = partition->partition.repeat_from.text;
    }
    if (sheet->rows->len == 0)
        read_range(sheet, &(CpRangeSyntax){.from.text = "1", .has_dots = TRUE})->is_changed = TRUE;
    if (repeat)
        read_repeat(sheet, repeat);
    cp_sheet_index(sheet);
    return sheet;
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

CpSheet *cp_sheet_new_drawn(const CpModel *model)
{
    CpSheet *sheet = cp_sheet_new(model, model->selected);
    if (model->selected == CP_NO_INDEX || !model->partition)
        return sheet;
    g_autoptr(CpSheet) cuts = cp_sheet_new(model, CP_NO_INDEX);
    if (!refines(cuts->partition, sheet->partition))
        return sheet;
    /* From the top down, so that the row of an interval still holds the next cut. */
    for (guint i = cuts->intervals->len; i-- > 1;) {
        const CpSheetRow *cut = cp_sheet_interval(cuts, i);
        CpSheetRow *row = cp_sheet_interval(sheet, cp_partition_locate(sheet->partition, cut->from));
        if (!fmpz_equal(row->from, cut->from))
            cp_sheet_split(sheet, row, cut->from, cut->from_text);
    }
    cp_sheet_index(sheet);
    return sheet;
}

void cp_sheet_free(CpSheet *sheet)
{
    g_ptr_array_unref(sheet->intervals);
    g_ptr_array_unref(sheet->rows);
    cp_partition_free(sheet->partition);
    fmpz_clear(sheet->end);
    fmpz_clear(sheet->repeat_from);
    cp_model_unref(sheet->model);
    g_free(sheet);
}

static gboolean is_below_bound(const CpModel *model, const fmpz_t counter)
{
    return !model->is_bounded || fmpz_cmp(counter, model->bound) < 0;
}

void cp_sheet_index(CpSheet *sheet)
{
    g_ptr_array_set_size(sheet->intervals, 0);
    for (guint i = 0; i < sheet->rows->len; i++) {
        CpSheetRow *row = sheet->rows->pdata[i];
        const CpSheetRow *next = i + 1 < sheet->rows->len ? sheet->rows->pdata[i + 1] : NULL;
        const gboolean is_empty = row->to_text && fmpz_equal(row->from, next ? next->from : sheet->end);
        if (!is_empty && is_below_bound(sheet->model, row->from))
            g_ptr_array_add(sheet->intervals, row);
    }
    if (sheet->intervals->len == 0)
        g_ptr_array_add(sheet->intervals, sheet->rows->pdata[0]);

    g_clear_pointer(&sheet->partition, cp_partition_free);
    CpPartition *partition = sheet->partition = cp_partition_new(sheet->intervals->len);
    for (guint i = 1; i < partition->n_intervals; i++)
        fmpz_set(partition->starts + i, cp_sheet_interval(sheet, i)->from);
    if (sheet->repeats && is_below_bound(sheet->model, sheet->end)) {
        partition->repeat_index = cp_partition_locate(partition, sheet->repeat_from);
        fmpz_sub_ui(partition->period_end, sheet->end, 1);
        partition->repeats = TRUE;
    }
}

CpSheetRow *cp_sheet_interval(const CpSheet *sheet, guint interval)
{
    return sheet->intervals->pdata[interval];
}

guint cp_sheet_row_index(const CpSheet *sheet, const CpSheetRow *row)
{
    guint index = 0;
    g_ptr_array_find(sheet->rows, row, &index);
    return index;
}

void cp_sheet_end_row(CpSheet *sheet, CpSheetRow *row, const fmpz_t position, const char *text)
{
    g_autofree char *spelling = text ? g_strstrip(g_strdup(text)) : cp_expression_of_integer(position);
    cp_auto_fmpz(down);
    fmpz_set_si(down, -1);
    replace_text(&row->to_text, cp_expression_shift(spelling, down, sheet->model->constants));
    row->is_changed = TRUE;
    if (row == last_row(sheet)) {
        fmpz_set(sheet->end, position);
        return;
    }
    CpSheetRow *next = sheet->rows->pdata[cp_sheet_row_index(sheet, row) + 1];
    fmpz_set(next->from, position);
    replace_text(&next->from_text, g_steal_pointer(&spelling));
    next->is_changed = TRUE;
}

CpSheetRow *cp_sheet_split(CpSheet *sheet, CpSheetRow *row, const fmpz_t position, const char *text)
{
    CpSheetRow *upper = row_new();
    upper->to_text = g_strdup(row->to_text);
    for (guint i = 0; i < row->choices->len; i++)
        g_ptr_array_add(upper->choices, cp_sheet_choice_copy(row->choices->pdata[i]));
    g_ptr_array_insert(sheet->rows, (int)cp_sheet_row_index(sheet, row) + 1, upper);
    cp_sheet_end_row(sheet, row, position, text);
    return upper;
}

void cp_sheet_open_last_row(CpSheet *sheet)
{
    CpSheetRow *row = last_row(sheet);
    row->is_changed |= row->to_text != NULL;
    replace_text(&row->to_text, NULL);
    sheet->repeats = FALSE;
}
