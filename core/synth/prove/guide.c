#include "core/synth/prove/guide.h"

#include "core/synth/best/bans.h"

/* Of the gap. The rest is for the member that the limit is held against. */
#define GAP_SHARE_BITS 3

static void ban_clear(gpointer ban)
{
    cp_span_clear(&((CpBan *)ban)->span);
}

static void ban_between(GArray *bans, const CpFamily *family, const fmpz_t from, const fmpz *to)
{
    const CpProblem *problem = family->problem;
    guint first, last;
    cp_family_intervals(family, from, to, &first, &last);
    for (guint state = 0; state < problem->n_states; state++) {
        for (guint action = 0; action < cp_problem_n_actions(problem, state); action++) {
            gboolean is_present = FALSE;
            for (guint interval = first; interval <= last && !is_present; interval++)
                is_present = cp_family_present(family, interval, state)[action];
            if (is_present)
                continue;
            CpBan ban = {.state = state, .action = action};
            cp_span_init(&ban.span, from, to);
            g_array_append_val(bans, ban);
        }
    }
}

static GArray *list_bans(const CpFamily *family)
{
    GArray *bans = g_array_new(FALSE, FALSE, sizeof(CpBan));
    g_array_set_clear_func(bans, ban_clear);
    if (family == NULL)
        return bans;
    g_autoptr(GArray) starts = cp_counters_new();
    for (guint i = 0; i < family->n_starts; i++) {
        cp_counters_add(starts, &family->low[i]);
        cp_counters_add(starts, &family->high[i]);
    }
    cp_counters_sort(starts);
    cp_auto_fmpz(end);
    for (guint i = 0; i < starts->len; i++) {
        if (i + 1 < starts->len)
            fmpz_sub_ui(end, &g_array_index(starts, fmpz, i + 1), 1);
        ban_between(bans, family, &g_array_index(starts, fmpz, i), i + 1 < starts->len ? end : NULL);
    }
    return bans;
}

CpGuide *cp_guide_new(const CpProblem *problem, const CpFamily *family, double seconds)
{
    g_autoptr(GArray) bans = list_bans(family);
    cp_auto_fmpq(gap);
    fmpq_div_2exp(gap, problem->gap, GAP_SHARE_BITS);
    const CpBestOptions options = {.gap = gap, .digits = problem->digits};
    CpControl control = cp_control_within(problem->control, seconds);
    control.progress = NULL;
    CpGuide *guide = g_atomic_rc_box_new(CpGuide);
    guide->standing = bans->len == 0
                          ? cp_best(problem->model, problem->question, &options, &control)
                          : cp_best_without(problem->model, problem->question, (const CpBan *)bans->data,
                                            bans->len, &options, &control);
    guide->was_stopped = !cp_standing_is_optimal(guide->standing) && cp_control_stopped(&control);
    return guide;
}

CpGuide *cp_guide_ref(const CpGuide *guide)
{
    return g_atomic_rc_box_acquire((CpGuide *)guide);
}

static void guide_clear(gpointer data)
{
    cp_standing_free(((CpGuide *)data)->standing);
}

void cp_guide_unref(CpGuide *guide)
{
    g_atomic_rc_box_release_full(guide, guide_clear);
}

gboolean cp_guide_serves(const CpGuide *guide, const CpFamily *family)
{
    if (!cp_standing_is_optimal(guide->standing) || guide->standing->strategy == NULL)
        return FALSE;
    g_autoptr(GArray) bans = list_bans(family);
    for (guint i = 0; i < bans->len; i++) {
        const CpBan *ban = &g_array_index(bans, CpBan, i);
        if (cp_strategy_picks_within(guide->standing->strategy, ban->state, ban->action, ban->span.from,
                                     ban->span.has_end ? ban->span.to : NULL))
            return FALSE;
    }
    return TRUE;
}

gboolean cp_strategy_picks_within(const CpStrategy *strategy, guint state, guint action, const fmpz_t from,
                                  const fmpz *to)
{
    const CpPartition *partition = strategy->partition;
    guint first = cp_partition_locate(partition, from);
    guint last = to != NULL ? cp_partition_locate(partition, to) : partition->n_intervals - 1;
    if (partition->repeats &&
        (to == NULL || (fmpz_cmp(to, partition->period_end) > 0 && !fmpz_equal(from, to)))) {
        first = MIN(first, partition->repeat_index);
        last = partition->n_intervals - 1;
    }
    for (guint row = first; row <= last; row++) {
        const CpMix *mix = cp_strategy_mix(strategy, row, state);
        if (mix->n_picks > 0 && mix->picks[0].action == action)
            return TRUE;
    }
    return FALSE;
}
