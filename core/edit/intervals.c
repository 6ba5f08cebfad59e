#include "core/edit/intervals.h"

#include "core/base/error.h"
#include "core/document/limits.h"
#include "core/edit/sheet.h"
#include "core/edit/strategies.h"

CpPartition *cp_drawn_partition(const CpModel *model)
{
    g_autoptr(CpSheet) sheet = cp_sheet_new_drawn(model);
    return cp_partition_copy(sheet->partition);
}

/* The strip has no row for an unknown state, so nothing else could take its choice away. */
static void drop_unknown_states(CpSheet *sheet)
{
    for (guint i = 0; i < sheet->rows->len; i++) {
        CpSheetRow *row = sheet->rows->pdata[i];
        for (guint c = row->choices->len; c-- > 0;) {
            const CpSheetChoice *choice = row->choices->pdata[c];
            if (cp_model_find_state(sheet->model, choice->state) == CP_NO_INDEX) {
                g_ptr_array_remove_index(row->choices, c);
                row->is_changed = TRUE;
            }
        }
    }
}

static gboolean has_choices(const CpSheet *sheet)
{
    for (guint i = 0; i < sheet->rows->len; i++) {
        const CpSheetRow *row = sheet->rows->pdata[i];
        if (row->choices->len > 0)
            return TRUE;
    }
    return FALSE;
}

static CpDocument *finish(CpSheet *sheet, gboolean cuts_changed, GError **error)
{
    cp_sheet_index(sheet);
    const guint n_intervals = sheet->intervals->len;
    drop_unknown_states(sheet);
    cp_sheet_fill(sheet);
    g_autoptr(CpDraft) draft = cp_draft_new(sheet->model->document);
    if (cuts_changed || sheet->intervals->len != n_intervals)
        cp_sheet_write_partition(sheet, draft);
    if (sheet->strategy != CP_NO_INDEX)
        cp_sheet_write(sheet, draft);
    else if (has_choices(sheet))
        cp_sheet_write_new(sheet, CP_NEW_STRATEGY_NAME, draft);
    return cp_draft_finish(draft, error);
}

/* A counter value as the strip shows it. */
static char *shown(const CpModel *model, const fmpz_t counter)
{
    cp_auto_fmpz(shifted);
    fmpz_add(shifted, counter, model->counter_offset);
    return cp_expression_of_integer(shifted);
}

/* The position must lie strictly between `low` and `high`, which may be NULL, and below the bound. */
static gboolean read_position(fmpz_t position, const CpModel *model, const char *text, const fmpz_t low,
                              const fmpz *high, GError **error)
{
    if (!cp_expression_integer(position, text, model->constants, error))
        return FALSE;
    cp_auto_fmpz(limit);
    fmpz_set_ui(limit, 10);
    fmpz_pow_ui(limit, limit, CP_MAX_COUNTER_EXPONENT);
    if (model->is_bounded)
        fmpz_set(limit, model->bound);
    if (high && fmpz_cmp(high, limit) < 0)
        fmpz_set(limit, high);
    if (fmpz_cmp(position, low) > 0 && fmpz_cmp(position, limit) < 0)
        return TRUE;
    g_autofree char *above = shown(model, low);
    g_autofree char *below = shown(model, limit);
    g_set_error(error, CP_ERROR, CP_ERROR_INVALID, "the interval must start above %s and below %s", above,
                below);
    return FALSE;
}

CpDocument *cp_edit_cut(const CpModel *model, const char *position, GError **error)
{
    g_autoptr(CpSheet) sheet = cp_sheet_new_drawn(model);
    cp_auto_fmpz(at);
    if (!read_position(at, model, position, sheet->partition->starts, NULL, error))
        return NULL;
    if (sheet->partition->repeats && fmpz_cmp(at, sheet->end) > 0) {
        g_autofree char *end = cp_sheet_cut_text(sheet, sheet->intervals->len);
        CpSheetRow *last = sheet->rows->pdata[sheet->rows->len - 1];
        cp_sheet_end_row(sheet, cp_sheet_split(sheet, last, sheet->end, end), at, position);
        return finish(sheet, TRUE, error);
    }
    CpSheetRow *row = cp_sheet_interval(sheet, cp_partition_locate(sheet->partition, at));
    if (fmpz_equal(row->from, at) || (sheet->partition->repeats && fmpz_equal(at, sheet->end))) {
        g_set_error_literal(error, CP_ERROR, CP_ERROR_INVALID, "there is a cut there already");
        return NULL;
    }
    /* Rows that stop short of the position run on first. */
    if (!sheet->repeats && fmpz_cmp(at, sheet->end) >= 0) {
        cp_sheet_open_last_row(sheet);
        row = sheet->rows->pdata[sheet->rows->len - 1];
    }
    cp_sheet_split(sheet, row, at, position);
    return finish(sheet, TRUE, error);
}

/* Removes the rows between an interval and the next one, or after it if it is the last. */
static void drop_hidden_rows_above(CpSheet *sheet, guint interval)
{
    const guint first = cp_sheet_row_index(sheet, cp_sheet_interval(sheet, interval)) + 1;
    const guint end = interval + 1 < sheet->intervals->len
                          ? cp_sheet_row_index(sheet, cp_sheet_interval(sheet, interval + 1))
                          : sheet->rows->len;
    g_ptr_array_remove_range(sheet->rows, first, end - first);
}

CpDocument *cp_edit_move_cut(const CpModel *model, guint cut, const char *position, GError **error)
{
    g_autoptr(CpSheet) sheet = cp_sheet_new_drawn(model);
    const guint n_intervals = sheet->intervals->len;
    g_return_val_if_fail(cut >= 1 && cut < n_intervals + sheet->partition->repeats, NULL);
    CpSheetRow *below = cp_sheet_interval(sheet, cut - 1);
    const fmpz *next = NULL;
    if (cut + 1 < n_intervals)
        next = sheet->partition->starts + cut + 1;
    else if (cut < n_intervals && sheet->partition->repeats)
        next = sheet->end;
    cp_auto_fmpz(at);
    if (!read_position(at, model, position, below->from, next, error))
        return NULL;
    if (cut < n_intervals && fmpz_equal(sheet->repeat_from, sheet->partition->starts + cut))
        fmpz_set(sheet->repeat_from, at);
    drop_hidden_rows_above(sheet, cut - 1);
    cp_sheet_end_row(sheet, below, at, position);
    return finish(sheet, TRUE, error);
}

CpDocument *cp_edit_merge(const CpModel *model, guint cut, GError **error)
{
    g_autoptr(CpSheet) sheet = cp_sheet_new_drawn(model);
    g_return_val_if_fail(cut >= 1 && cut < sheet->intervals->len + sheet->partition->repeats, NULL);
    drop_hidden_rows_above(sheet, cut - 1);
    if (cut == sheet->intervals->len) {
        cp_sheet_open_last_row(sheet);
        return finish(sheet, TRUE, error);
    }
    CpSheetRow *below = cp_sheet_interval(sheet, cut - 1);
    CpSheetRow *above = cp_sheet_interval(sheet, cut);
    cp_auto_fmpz(position);
    fmpz_set(position, above->from);
    if (fmpz_equal(sheet->repeat_from, position))
        fmpz_set(sheet->repeat_from, below->from);
    for (guint i = 0; i < above->choices->len; i++) {
        const CpSheetChoice *choice = above->choices->pdata[i];
        if (!cp_sheet_row_choice(below, choice->state))
            cp_sheet_row_set_choice(below, cp_sheet_choice_copy(choice));
    }
    g_free(below->to_text);
    below->to_text = g_steal_pointer(&above->to_text);
    below->is_changed = TRUE;
    g_ptr_array_remove(sheet->rows, above);

    cp_sheet_fill(sheet);
    if (fmpz_equal(sheet->partition->starts + cp_partition_locate(sheet->partition, position), position) &&
        sheet->strategy != CP_NO_INDEX) {
        g_set_error_literal(error, CP_ERROR, CP_ERROR_INVALID,
                            "a guard withdraws the action chosen below this cut: choose another one first");
        return NULL;
    }
    return finish(sheet, TRUE, error);
}

static gboolean close_last_interval(CpSheet *sheet, GError **error)
{
    const guint last = sheet->intervals->len - 1;
    const fmpz *starts = sheet->partition->starts;
    cp_auto_fmpz(end);
    if (last > 0)
        fmpz_sub(end, starts + last, starts + last - 1);
    else
        fmpz_one(end);
    fmpz_add(end, end, starts + last);
    if (sheet->model->is_bounded && fmpz_cmp(end, sheet->model->bound) >= 0)
        fmpz_sub_ui(end, sheet->model->bound, 1);
    if (fmpz_cmp(end, starts + last) <= 0) {
        g_set_error_literal(error, CP_ERROR, CP_ERROR_INVALID, "the bound leaves no room for a repeat");
        return FALSE;
    }
    drop_hidden_rows_above(sheet, last);
    cp_sheet_end_row(sheet, cp_sheet_interval(sheet, last), end, NULL);
    return TRUE;
}

CpDocument *cp_edit_set_repeat(const CpModel *model, guint interval, GError **error)
{
    g_autoptr(CpSheet) sheet = cp_sheet_new_drawn(model);
    if (interval == CP_NO_INDEX) {
        drop_hidden_rows_above(sheet, sheet->intervals->len - 1);
        cp_sheet_open_last_row(sheet);
        return finish(sheet, TRUE, error);
    }
    g_return_val_if_fail(interval < sheet->intervals->len, NULL);
    if (!sheet->partition->repeats && !close_last_interval(sheet, error))
        return NULL;
    sheet->repeats = TRUE;
    fmpz_set(sheet->repeat_from, sheet->partition->starts + interval);
    return finish(sheet, TRUE, error);
}

CpDocument *cp_edit_choose_mix(const CpModel *model, guint interval, guint state,
                               const char *const *probabilities, GError **error)
{
    g_autoptr(CpSheet) sheet = cp_sheet_new_drawn(model);
    g_return_val_if_fail(interval < sheet->intervals->len && state < model->n_states, NULL);
    const CpState *chooser = &model->states[state];
    g_autoptr(CpSheetChoice) choice = cp_sheet_choice_new(chooser->name);
    for (guint a = 0; a < chooser->n_actions; a++) {
        g_autofree char *text = probabilities[a] ? g_strstrip(g_strdup(probabilities[a])) : NULL;
        if (text && !g_str_equal(text, "0"))
            cp_sheet_choice_add(choice, chooser->actions[a].name, *text ? text : NULL);
    }
    fmpq *values = _fmpq_vec_init(MAX(chooser->n_actions, 1));
    const gboolean is_distribution = cp_sheet_choice_evaluate(values, choice, model, chooser, error);
    _fmpq_vec_clear(values, MAX(chooser->n_actions, 1));
    const guint n_intervals = sheet->intervals->len;
    if (!is_distribution || !cp_sheet_apply(sheet, interval, choice, error))
        return NULL;
    return finish(sheet, sheet->intervals->len != n_intervals, error);
}

CpDocument *cp_edit_choose(const CpModel *model, guint interval, guint state, guint action, GError **error)
{
    g_return_val_if_fail(state < model->n_states && action < model->states[state].n_actions, NULL);
    g_autofree const char **probabilities = g_new0(const char *, model->states[state].n_actions);
    probabilities[action] = "";
    return cp_edit_choose_mix(model, interval, state, probabilities, error);
}
