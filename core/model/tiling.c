/* Ranges that run on from the lowest counter value become a partition. */
#include "core/model/compiler.h"

#include "core/model/step.h"

void cp_tiling_init(CpTiling *tiling, const CpModel *model)
{
    *tiling = (CpTiling){.starts = cp_counters_new()};
    fmpz_init_set_ui(tiling->next, cp_model_lowest(model));
}

void cp_tiling_clear(CpTiling *tiling)
{
    g_array_unref(tiling->starts);
    fmpz_clear(tiling->next);
}

static gboolean reaches_bound(const CpTiling *tiling, const CpModel *model)
{
    return cp_model_is_past_top(model, tiling->next);
}

static gboolean check_range(const CpTiling *tiling, CpCompiler *compiler, const CpRangeSyntax *range,
                            const fmpz_t from, const fmpz_t next)
{
    const int order = fmpz_cmp(from, tiling->next);
    if (order == 0)
        return fmpz_cmp(next, from) >= 0 ||
               cp_compiler_fail(compiler, &range->to, "this interval ends before it starts");
    g_autofree char *expected = cp_expression_of_integer(tiling->next);
    g_autofree char *found = cp_expression_of_integer(from);
    const char *cause = order > 0 ? "leaves a gap" : "overlaps the one before";
    return cp_compiler_fail(compiler, &range->from, "this interval starts at %s, which %s: start it at %s",
                            found,
                            fmpz_cmp_si(from, (slong)cp_model_lowest(compiler->model)) < 0
                                ? "is below the first counter value of a play"
                                : cause,
                            expected);
}

CpTileResult cp_tiling_add(CpTiling *tiling, CpCompiler *compiler, const CpRangeSyntax *range)
{
    if (tiling->repeats || tiling->is_open) {
        cp_compiler_fail(compiler, &range->from, "nothing can follow %s",
                         tiling->repeats ? "'repeat': move that to the end"
                                         : "an interval with no end: give the one before an end");
        return CP_TILE_FAULTY;
    }
    if (reaches_bound(tiling, compiler->model)) {
        tiling->overshoots = TRUE;
        return CP_TILE_IGNORED;
    }
    cp_auto_fmpz(from);
    cp_auto_fmpz(next);
    gboolean has_end = FALSE;
    if (!cp_compiler_range(from, next, &has_end, compiler, range))
        return CP_TILE_FAULTY;
    fmpz_add_ui(next, next, 1);
    if (!check_range(tiling, compiler, range, from, next))
        return CP_TILE_FAULTY;
    if (fmpz_equal(next, from))
        return CP_TILE_IGNORED;

    cp_counters_add(tiling->starts, from);
    fmpz_set(tiling->next, next);
    tiling->is_open = !has_end;
    fmpz_sub_ui(next, next, 1);
    tiling->overshoots = cp_model_is_past_top(compiler->model, next);
    return CP_TILE_ADDED;
}

gboolean cp_tiling_repeat(CpTiling *tiling, CpCompiler *compiler, const CpField *from)
{
    if (tiling->repeats)
        return cp_compiler_fail(compiler, NULL, "a second 'repeat': remove one");
    if (tiling->is_open)
        return cp_compiler_fail(compiler, from,
                                "an interval with no end cannot repeat: give the last an end");
    cp_auto_fmpz(start);
    if (!cp_compiler_counter(start, compiler, from))
        return FALSE;
    if (tiling->overshoots)
        return TRUE;
    for (guint i = 0; i < tiling->starts->len; i++) {
        if (fmpz_equal(&g_array_index(tiling->starts, fmpz, i), start)) {
            tiling->repeats = TRUE;
            tiling->repeat_index = i;
            return TRUE;
        }
    }
    g_autofree char *shown = cp_expression_of_integer(start);
    return cp_compiler_fail(compiler, from, "no interval starts at %s: repeat from the start of one", shown);
}

CpPartition *cp_tiling_finish(const CpTiling *tiling, CpCompiler *compiler)
{
    if (!tiling->is_open && !tiling->repeats && !reaches_bound(tiling, compiler->model)) {
        g_autofree char *next = cp_expression_of_integer(tiling->next);
        const char *repeat = compiler->model->floor_stays ? ", or 'repeat from 0'" : ", or 'repeat from 1'";
        cp_compiler_fail(compiler, NULL, "counter values from %s on are not covered: add the interval %s..%s",
                         next, next, tiling->starts->len > 0 ? repeat : "");
        return NULL;
    }
    CpPartition *partition = cp_model_partition_new(compiler->model, MAX(tiling->starts->len, 1));
    for (guint i = 0; i < tiling->starts->len; i++)
        fmpz_set(partition->starts + i, &g_array_index(tiling->starts, fmpz, i));
    if (tiling->repeats) {
        partition->repeats = TRUE;
        partition->repeat_index = tiling->repeat_index;
        fmpz_sub_ui(partition->period_end, tiling->next, 1);
    }
    return partition;
}

CpPartition *cp_compile_partition(CpCompiler *compiler)
{
    const CpLine *line = compiler->place.line;
    g_auto(CpTiling) tiling;
    cp_tiling_init(&tiling, compiler->model);
    for (guint i = 0; i < line->partition.n_ranges; i++)
        if (cp_tiling_add(&tiling, compiler, &line->partition.ranges[i]) == CP_TILE_FAULTY)
            return NULL;
    if (line->partition.repeat_from.text != NULL &&
        !cp_tiling_repeat(&tiling, compiler, &line->partition.repeat_from))
        return NULL;
    return cp_tiling_finish(&tiling, compiler);
}
