#include "core/synth/listed/rows.h"

#include "core/mdp/finite/traps.h"
#include "core/model/step.h"
#include "core/synth/listed/merge.h"

enum {
    /* After so many tries at keeping only the trapped nodes from dawdling, all are kept from it. */
    GENTLE_ROUNDS = 6,
    NODES_BETWEEN_CHECKS = 1 << 16,
};

/* From `from` up to just below `past`, which is NULL for no end, anything on offer will do. */
static void merge_gap(CpMerger *merger, const CpModel *model, const fmpz_t from, const fmpz *past)
{
    for (guint i = 0; i <= model->n_guard_cuts; i++) {
        const fmpz *start = i == 0 ? from : model->guard_cuts + i - 1;
        if ((i > 0 && fmpz_cmp(start, from) <= 0) || (past != NULL && fmpz_cmp(start, past) >= 0) ||
            !cp_model_plays_at(model, start))
            continue;
        for (guint state = 0; state < model->n_states; state++)
            cp_merger_allow_offered(merger, state, start);
        cp_merger_advance(merger, start);
    }
}

static void merge_level(CpMerger *merger, const CpListing *listing, const guint8 *is_allowed, guint level,
                        const fmpz_t counter)
{
    const CpFinite *finite = listing->finite;
    for (guint state = 0; state < listing->model->n_states; state++) {
        const guint node = level * listing->model->n_states + state;
        const guint first = finite->first_choice[node], count = finite->first_choice[node + 1] - first;
        if (count == 0)
            cp_merger_allow_offered(merger, state, counter);
        for (guint choice = first; count > 1 && choice < first + count; choice++)
            if (is_allowed[choice])
                cp_merger_allow(merger, state, cp_finite_label(finite, choice));
    }
    cp_merger_advance(merger, counter);
}

/* NULL if stopped. */
static CpMerger *merge(const CpListing *listing, const guint8 *is_allowed, const CpControl *control)
{
    const CpModel *model = listing->model;
    g_autoptr(CpMerger) merger = cp_merger_new(model);
    cp_auto_fmpz(counter);
    fmpz_set_ui(counter, cp_model_lowest(model));
    const guint levels_between_checks = 1 + NODES_BETWEEN_CHECKS / model->n_states;
    guint level = 0;
    for (const CpWindow *window = listing->windows; window < listing->windows + listing->n_windows;
         window++) {
        merge_gap(merger, model, counter, window->from);
        fmpz_set(counter, window->from);
        for (guint offset = 0; offset < window->length; offset++, level++) {
            if (cp_model_plays_at(model, counter))
                merge_level(merger, listing, is_allowed, level, counter);
            fmpz_add_ui(counter, counter, 1);
            if ((level + 1) % levels_between_checks == 0 && cp_control_stopped(control))
                return NULL;
        }
    }
    merge_gap(merger, model, counter, NULL);
    return g_steal_pointer(&merger);
}

static gboolean fits_guards(const CpModel *model, const CpStrategy *strategy)
{
    for (guint interval = 0; interval < strategy->partition->n_intervals; interval++) {
        for (guint state = 0; state < model->n_states; state++) {
            const CpMix *mix = cp_strategy_mix(strategy, interval, state);
            if (cp_model_cell_has_choice(model, strategy->partition, interval, state) &&
                (mix->n_picks == 0 ||
                 !cp_model_cell_allows(model, strategy->partition, interval, state, mix->picks[0].action)))
                return FALSE;
        }
    }
    return TRUE;
}

static gboolean keeps_to(const CpListing *listing, const guint *policy, const guint8 *is_allowed)
{
    const CpFinite *finite = listing->finite;
    for (guint node = 0; node < finite->n_nodes; node++)
        if (policy[node] != CP_NO_INDEX ? !is_allowed[policy[node]]
                                        : finite->first_choice[node] < finite->first_choice[node + 1])
            return FALSE;
    return TRUE;
}

/* NULL if stopped. */
static CpStrategy *fewest_rows(const CpListing *listing, const guint8 *is_allowed, const CpControl *control)
{
    g_autoptr(CpMerger) merger = merge(listing, is_allowed, control);
    if (merger == NULL)
        return NULL;
    cp_merger_close(merger);
    g_autoptr(CpStrategy) repeating = listing->n_windows == 1 ? cp_merger_repeating(merger) : NULL;
    if (repeating != NULL && fits_guards(listing->model, repeating)) {
        g_autofree guint *policy = cp_listing_policy(listing, repeating);
        if (keeps_to(listing, policy, is_allowed))
            return g_steal_pointer(&repeating);
    }
    return cp_merger_strategy(merger);
}

CpStrategy *cp_listing_strategy(const CpListing *listing, const CpFiniteSolution *solution,
                                const CpControl *control)
{
    const CpFinite *finite = listing->finite;
    g_autofree guint8 *is_allowed = g_new(guint8, finite->n_choices + 1);
    g_autofree guint8 *is_trapped = g_new(guint8, finite->n_nodes + 1);
    g_autofree guint8 *progresses = NULL;
    for (guint choice = 0; choice < finite->n_choices; choice++)
        is_allowed[choice] = cp_finite_is_tied(solution, choice);
    for (guint round = 0; round <= GENTLE_ROUNDS + 1; round++) {
        g_autoptr(CpStrategy) strategy = fewest_rows(listing, is_allowed, control);
        if (strategy == NULL || !cp_traps_are_possible(solution))
            return g_steal_pointer(&strategy);
        g_autofree guint *policy = cp_listing_policy(listing, strategy);
        if (cp_traps_find(is_trapped, solution, policy) == 0)
            return g_steal_pointer(&strategy);
        progresses = progresses != NULL ? progresses : cp_traps_progress(solution);
        for (guint node = 0; node < finite->n_nodes; node++)
            if (is_trapped[node] || round == GENTLE_ROUNDS)
                cp_for_owned (choice, finite->first_choice, node)
                    is_allowed[choice] = progresses[choice];
    }
    g_assert_not_reached();
}

CpStrategy *cp_listing_strict_strategy(const CpListing *listing, const CpFiniteSolution *solution,
                                       const CpControl *control)
{
    g_autofree guint *policy = g_new(guint, listing->finite->n_nodes + 1);
    for (guint node = 0; node < listing->finite->n_nodes; node++)
        policy[node] = cp_finite_choice(solution, node);
    return cp_listing_strategy_of(listing, policy, control);
}

CpStrategy *cp_listing_strategy_of(const CpListing *listing, const guint *policy, const CpControl *control)
{
    const CpFinite *finite = listing->finite;
    g_autofree guint8 *is_allowed = g_new0(guint8, finite->n_choices + 1);
    for (guint node = 0; node < finite->n_nodes; node++)
        cp_for_owned (choice, finite->first_choice, node)
            is_allowed[choice] = policy[node] == choice || policy[node] == CP_NO_INDEX;
    return fewest_rows(listing, is_allowed, control);
}
