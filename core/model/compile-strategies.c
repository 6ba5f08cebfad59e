/* A `strategy` line and the rows below it become a strategy. */
#include "core/model/compiler.h"

#include <stdlib.h>

#include "core/document/folding.h"
#include "core/document/limits.h"
#include "core/model/choices.h"

static int compare_picks(const void *a, const void *b)
{
    const guint one = ((const CpPick *)a)->action, other = ((const CpPick *)b)->action;
    return (one > other) - (one < other);
}

/* Sorts the picks and adds up those of one action. Gives how many are left at the front. */
static guint merge_picks(CpPick *picks, guint count)
{
    qsort(picks, count, sizeof *picks, compare_picks);
    guint kept = 0;
    for (guint i = 0; i < count; i++) {
        if (kept > 0 && picks[kept - 1].action == picks[i].action) {
            fmpq_add(picks[kept - 1].probability, picks[kept - 1].probability, picks[i].probability);
        } else {
            picks[kept].action = picks[i].action;
            fmpq_swap(picks[kept++].probability, picks[i].probability);
        }
    }
    return kept;
}

static void compile_choice(CpStrategy *strategy, CpCompiler *compiler, guint interval, guint state,
                           const CpChoiceSyntax *choice)
{
    const CpModel *model = compiler->model;
    fmpq *probabilities = _fmpq_vec_init(choice->n_picks);
    cp_compiler_distribution(probabilities, compiler, &choice->picks->probability, sizeof(CpPickSyntax),
                             choice->n_picks, &choice->state);
    const gboolean has_choice = cp_model_cell_has_choice(model, strategy->partition, interval, state);
    g_autofree CpPick *picks = g_new(CpPick, choice->n_picks);
    guint count = 0;
    for (guint i = 0; i < choice->n_picks && cp_compiler_continues(compiler); i++) {
        const CpField *name = &choice->picks[i].action;
        const guint action = cp_compiler_find_action(compiler, state, name, &choice->picks[i].member);
        if (action == CP_NO_INDEX && cp_compiler_find_family(compiler, state, name->text) != NULL)
            cp_compiler_fail(compiler, name,
                             "'%s' is a family of actions: pick one, with its index in parentheses",
                             name->text);
        else if (action == CP_NO_INDEX)
            cp_compiler_fail(compiler, name, "'%s' has no action '%s'", choice->state.text, name->text);
        if (action == CP_NO_INDEX || !has_choice || fmpq_is_zero(probabilities + i))
            continue;
        if (!cp_model_cell_allows(model, strategy->partition, interval, state, action))
            cp_compiler_fail(
                compiler, name,
                "'%s' is not offered everywhere in this row that '%s' has a choice: split the row "
                "where its guard ends, or pick another action",
                name->text, choice->state.text);
        picks[count].action = action;
        fmpq_init(picks[count].probability);
        fmpq_swap(picks[count++].probability, probabilities + i);
    }
    cp_strategy_set_picks(strategy, interval, state, picks, merge_picks(picks, count));
    for (guint i = 0; i < count; i++)
        fmpq_clear(picks[i].probability);
    _fmpq_vec_clear(probabilities, choice->n_picks);
}

static void compile_row(CpStrategy *strategy, CpCompiler *compiler, guint interval)
{
    const CpModel *model = compiler->model;
    const CpLine *line = compiler->place.line;
    g_autofree guint8 *is_named = g_new0(guint8, model->n_states + 1);
    for (guint i = 0; i < line->row.n_choices; i++) {
        const CpChoiceSyntax *choice = &line->row.choices[i];
        const guint state = cp_compiler_state(compiler, &choice->state);
        if (state == CP_NO_INDEX)
            continue;
        if (is_named[state])
            cp_compiler_fail(compiler, &choice->state, "this row names '%s' twice: remove one",
                             choice->state.text);
        is_named[state] = TRUE;
        compile_choice(strategy, compiler, interval, state, choice);
    }
    for (guint state = 0; state < model->n_states; state++)
        if (!is_named[state] && cp_model_state_has_choice(model, state) &&
            cp_model_cell_has_choice(model, strategy->partition, interval, state))
            cp_compiler_fail(compiler, NULL, "'%s' has a choice in this row: say which action it takes",
                             model->states[state].name);
}

/* Reads the lines below the `strategy` line at hand, and lists the place of each interval's row. */
static CpPartition *compile_intervals(CpCompiler *compiler, GArray *rows)
{
    const CpDocument *document = compiler->model->document;
    g_auto(CpTiling) tiling;
    cp_tiling_init(&tiling, compiler->model);
    for (guint i = compiler->place.number; i < cp_document_n_lines(document); i++) {
        const CpLine *line = cp_document_skim(document, i);
        if (line->kind == CP_LINE_STRATEGY)
            break;
        if (line->kind != CP_LINE_ROW && line->kind != CP_LINE_REPEAT)
            continue;
        compiler->place = (CpPlace){line, i + 1};
        if (!cp_compiler_continues(compiler))
            return NULL;
        if (line->kind == CP_LINE_REPEAT) {
            if (!cp_tiling_repeat(&tiling, compiler, &line->expression))
                return NULL;
            continue;
        }
        const CpTileResult result = cp_tiling_add(&tiling, compiler, &line->row.range);
        if (result == CP_TILE_FAULTY)
            return NULL;
        if (result == CP_TILE_ADDED)
            g_array_append_val(rows, compiler->place);
    }
    return cp_tiling_finish(&tiling, compiler);
}

static CpStrategy *compile_strategy(CpCompiler *compiler, guint64 *n_cells)
{
    const CpPlace heading = compiler->place;
    g_autoptr(GArray) rows = g_array_new(FALSE, FALSE, sizeof(CpPlace));
    g_autoptr(CpPartition) partition = compile_intervals(compiler, rows);
    compiler->place = heading;
    if (partition == NULL)
        return NULL;
    /* Checking the picks passes each guard once, or once for each row that repeats. */
    const guint64 size =
        (guint64)partition->n_intervals * compiler->model->n_states +
        (guint64)(partition->repeats ? partition->n_intervals : 1) * compiler->model->n_guard_cuts;
    if (*n_cells + size > CP_MAX_STRATEGY_CELLS) {
        cp_compiler_fail(compiler, NULL,
                         "the strategies are past the limit of %d cells (rows times states, and guards)",
                         CP_MAX_STRATEGY_CELLS);
        return NULL;
    }
    *n_cells += size;

    g_autoptr(CpStrategy) strategy = cp_strategy_new(partition, compiler->model->n_states);
    for (guint i = 0; i < rows->len && cp_compiler_continues(compiler); i++) {
        compiler->place = g_array_index(rows, CpPlace, i);
        compile_row(strategy, compiler, i);
    }
    compiler->place = heading;
    return compiler->first_fault == NULL ? g_steal_pointer(&strategy) : NULL;
}

static void check_stray_rows(CpCompiler *compiler)
{
    const CpDocument *document = compiler->model->document;
    for (guint i = 0; i < cp_document_n_lines(document); i++) {
        const CpLine *line = cp_document_skim(document, i);
        if (line->kind == CP_LINE_STRATEGY)
            break;
        if (line->kind == CP_LINE_ROW || line->kind == CP_LINE_REPEAT) {
            compiler->place = (CpPlace){line, i + 1};
            cp_compiler_fail(compiler, NULL,
                             "this belongs to no strategy: put a line 'strategy NAME' above it");
            break;
        }
    }
    compiler->place = (CpPlace){0};
}

void cp_compile_strategies(CpModel *model, CpCompiler *compiler)
{
    check_stray_rows(compiler);
    GArray *list = g_array_new(FALSE, FALSE, sizeof(CpNamedStrategy));
    g_autoptr(GHashTable) names = g_hash_table_new(g_str_hash, g_str_equal);
    guint64 n_cells = 0;
    compiler->severity = CP_FAULT_STRATEGY;
    while (cp_compiler_next(compiler, CP_LINE_STRATEGY)) {
        const CpLine *line = compiler->place.line;
        CpNamedStrategy named = {.name = g_strdup(line->name.text), .line_id = line->id};
        gpointer earlier = NULL;
        compiler->first_fault = NULL;
        if (g_hash_table_lookup_extended(names, named.name, NULL, &earlier)) {
            cp_compiler_fail(compiler, &line->name, "two strategies are named '%s': rename one", named.name);
            CpNamedStrategy *twin = &g_array_index(list, CpNamedStrategy, GPOINTER_TO_UINT(earlier));
            g_clear_pointer(&twin->strategy, cp_strategy_free);
            twin->fault = compiler->first_fault;
        } else {
            g_hash_table_insert(names, named.name, GUINT_TO_POINTER(list->len));
            named.strategy = compile_strategy(compiler, &n_cells);
        }
        named.fault = compiler->first_fault;
        g_array_append_val(list, named);
    }
    compiler->severity = CP_FAULT_ERROR;
    model->n_strategies = list->len;
    model->strategies = (CpNamedStrategy *)g_array_free(list, FALSE);
}
