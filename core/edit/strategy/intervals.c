#include "core/edit/strategy/intervals.h"

#include "core/base/error.h"
#include "core/document/limits.h"
#include "core/edit/strategy/strategies.h"
#include "core/edit/strategy/strategy-table.h"
#include "core/model/step.h"

CpPartition *cp_drawn_partition(const CpModel *model)
{
    g_autoptr(CpStrategyTable) table = cp_table_new_drawn(model);
    return cp_partition_copy(table->partition);
}

/* The strip has no row for an unknown state, so nothing else could take its choice away. */
static void drop_unknown_states(CpStrategyTable *table)
{
    for (guint i = 0; i < table->rows->len; i++) {
        CpTableRow *row = table->rows->pdata[i];
        for (guint c = row->choices->len; c-- > 0;) {
            const CpTableChoice *choice = row->choices->pdata[c];
            if (cp_model_find_state(table->model, choice->state) == CP_NO_INDEX) {
                g_ptr_array_remove_index(row->choices, c);
                row->is_changed = TRUE;
            }
        }
    }
}

static gboolean has_choices(const CpStrategyTable *table)
{
    for (guint i = 0; i < table->rows->len; i++) {
        const CpTableRow *row = table->rows->pdata[i];
        if (row->choices->len > 0)
            return TRUE;
    }
    return FALSE;
}

static CpDocument *finish(CpStrategyTable *table, gboolean cuts_changed, GError **error)
{
    cp_table_index(table);
    const guint n_intervals = table->intervals->len;
    drop_unknown_states(table);
    cp_table_fill(table);
    g_autoptr(CpDraft) draft = cp_draft_new(table->model->document);
    if (cuts_changed || table->intervals->len != n_intervals)
        cp_table_write_partition(table, draft);
    if (table->strategy != CP_NO_INDEX)
        cp_table_write(table, draft);
    else if (has_choices(table))
        cp_table_write_new(table, CP_NEW_STRATEGY_NAME, draft);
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
    if (cp_model_highest(limit, model))
        fmpz_add_ui(limit, limit, 1);
    if (high && fmpz_cmp(high, limit) < 0)
        fmpz_set(limit, high);
    if (fmpz_cmp(position, low) > 0 && fmpz_cmp(position, limit) < 0)
        return TRUE;
    g_autofree char *above = shown(model, low);
    g_autofree char *below = shown(model, limit);
    return cp_refuse(error, "the interval must start above %s and below %s", above, below);
}

CpDocument *cp_edit_cut(const CpModel *model, const char *position, GError **error)
{
    g_autoptr(CpStrategyTable) table = cp_table_new_drawn(model);
    cp_auto_fmpz(at);
    if (!read_position(at, model, position, table->partition->starts, NULL, error))
        return NULL;
    if (table->partition->repeats && fmpz_cmp(at, table->end) > 0) {
        g_autofree char *end = cp_table_cut_text(table, table->intervals->len);
        CpTableRow *last = table->rows->pdata[table->rows->len - 1];
        cp_table_end_row(table, cp_table_split(table, last, table->end, end), at, position);
        return finish(table, TRUE, error);
    }
    CpTableRow *row = cp_table_interval(table, cp_partition_locate(table->partition, at));
    if (fmpz_equal(row->from, at) || (table->partition->repeats && fmpz_equal(at, table->end))) {
        g_set_error_literal(error, CP_ERROR, CP_ERROR_INVALID, "there is a cut there already");
        return NULL;
    }
    /* Rows that stop short of the position run on first. */
    if (!table->repeats && fmpz_cmp(at, table->end) >= 0) {
        cp_table_open_last_row(table);
        row = table->rows->pdata[table->rows->len - 1];
    }
    cp_table_split(table, row, at, position);
    return finish(table, TRUE, error);
}

/* Removes the rows between an interval and the next one, or after it if it is the last. */
static void drop_hidden_rows_above(CpStrategyTable *table, guint interval)
{
    const guint first = cp_table_row_index(table, cp_table_interval(table, interval)) + 1;
    const guint end = interval + 1 < table->intervals->len
                          ? cp_table_row_index(table, cp_table_interval(table, interval + 1))
                          : table->rows->len;
    g_ptr_array_remove_range(table->rows, first, end - first);
}

CpDocument *cp_edit_move_cut(const CpModel *model, guint cut, const char *position, GError **error)
{
    g_autoptr(CpStrategyTable) table = cp_table_new_drawn(model);
    const guint n_intervals = table->intervals->len;
    g_return_val_if_fail(cut >= 1 && cut < n_intervals + table->partition->repeats, NULL);
    CpTableRow *below = cp_table_interval(table, cut - 1);
    const fmpz *next = NULL;
    if (cut + 1 < n_intervals)
        next = table->partition->starts + cut + 1;
    else if (cut < n_intervals && table->partition->repeats)
        next = table->end;
    cp_auto_fmpz(at);
    if (!read_position(at, model, position, below->from, next, error))
        return NULL;
    if (cut < n_intervals && fmpz_equal(table->repeat_from, table->partition->starts + cut))
        fmpz_set(table->repeat_from, at);
    drop_hidden_rows_above(table, cut - 1);
    cp_table_end_row(table, below, at, position);
    return finish(table, TRUE, error);
}

CpDocument *cp_edit_merge(const CpModel *model, guint cut, GError **error)
{
    g_autoptr(CpStrategyTable) table = cp_table_new_drawn(model);
    g_return_val_if_fail(cut >= 1 && cut < table->intervals->len + table->partition->repeats, NULL);
    drop_hidden_rows_above(table, cut - 1);
    if (cut == table->intervals->len) {
        cp_table_open_last_row(table);
        return finish(table, TRUE, error);
    }
    CpTableRow *below = cp_table_interval(table, cut - 1);
    CpTableRow *above = cp_table_interval(table, cut);
    cp_auto_fmpz(position);
    fmpz_set(position, above->from);
    if (fmpz_equal(table->repeat_from, position))
        fmpz_set(table->repeat_from, below->from);
    for (guint i = 0; i < above->choices->len; i++) {
        const CpTableChoice *choice = above->choices->pdata[i];
        if (!cp_table_row_choice(below, choice->state))
            cp_table_row_set_choice(below, cp_table_choice_copy(choice));
    }
    g_free(below->to_text);
    below->to_text = g_steal_pointer(&above->to_text);
    below->is_changed = TRUE;
    g_ptr_array_remove(table->rows, above);

    cp_table_fill(table);
    if (fmpz_equal(table->partition->starts + cp_partition_locate(table->partition, position), position) &&
        table->strategy != CP_NO_INDEX) {
        g_set_error_literal(error, CP_ERROR, CP_ERROR_INVALID,
                            "a guard withdraws the action chosen below this cut: choose another one first");
        return NULL;
    }
    return finish(table, TRUE, error);
}

static gboolean close_last_interval(CpStrategyTable *table, GError **error)
{
    const guint last = table->intervals->len - 1;
    const fmpz *starts = table->partition->starts;
    cp_auto_fmpz(end);
    if (last > 0)
        fmpz_sub(end, starts + last, starts + last - 1);
    else
        fmpz_one(end);
    fmpz_add(end, end, starts + last);
    if (!cp_is_below_ceiling(table->model, end))
        cp_model_highest(end, table->model);
    if (fmpz_cmp(end, starts + last) <= 0)
        return cp_refuse(error, "the bound leaves no room for a repeat");
    drop_hidden_rows_above(table, last);
    cp_table_end_row(table, cp_table_interval(table, last), end, NULL);
    return TRUE;
}

CpDocument *cp_edit_set_repeat(const CpModel *model, guint interval, GError **error)
{
    g_autoptr(CpStrategyTable) table = cp_table_new_drawn(model);
    if (interval == CP_NO_INDEX) {
        drop_hidden_rows_above(table, table->intervals->len - 1);
        cp_table_open_last_row(table);
        return finish(table, TRUE, error);
    }
    g_return_val_if_fail(interval < table->intervals->len, NULL);
    if (!table->partition->repeats && !close_last_interval(table, error))
        return NULL;
    table->repeats = TRUE;
    fmpz_set(table->repeat_from, table->partition->starts + interval);
    return finish(table, TRUE, error);
}

CpDocument *cp_edit_choose_mix(const CpModel *model, guint interval, guint state,
                               const char *const *probabilities, GError **error)
{
    g_autoptr(CpStrategyTable) table = cp_table_new_drawn(model);
    g_return_val_if_fail(interval < table->intervals->len && state < model->n_states, NULL);
    const CpState *chooser = &model->states[state];
    g_autoptr(CpTableChoice) choice = cp_table_choice_new(chooser->name);
    for (guint a = 0; a < chooser->n_actions; a++) {
        g_autofree char *text = probabilities[a] ? g_strstrip(g_strdup(probabilities[a])) : NULL;
        if (text && !g_str_equal(text, "0"))
            cp_table_choice_add(choice, chooser->actions[a].name, *text ? text : NULL);
    }
    fmpq *values = _fmpq_vec_init(MAX(chooser->n_actions, 1));
    const gboolean is_distribution = cp_table_choice_evaluate(values, choice, model, chooser, error);
    _fmpq_vec_clear(values, MAX(chooser->n_actions, 1));
    const guint n_intervals = table->intervals->len;
    if (!is_distribution || !cp_table_apply(table, interval, choice, error))
        return NULL;
    return finish(table, table->intervals->len != n_intervals, error);
}

CpDocument *cp_edit_choose(const CpModel *model, guint interval, guint state, guint action, GError **error)
{
    g_return_val_if_fail(state < model->n_states && action < model->states[state].n_actions, NULL);
    g_autofree const char **probabilities = g_new0(const char *, model->states[state].n_actions);
    probabilities[action] = "";
    return cp_edit_choose_mix(model, interval, state, probabilities, error);
}
