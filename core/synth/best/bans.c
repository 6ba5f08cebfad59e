/* Bans become the guards of a narrowed model, so that no method need know of them. */
#include "core/synth/best/bans.h"

#include "core/model/step.h"
#include "core/synth/listed/merge.h"

/* It borrows all but its guards from the model that it narrows. */
typedef struct {
    CpModel model;
    const CpModel *original;
} Narrowed;

static void add_cuts(GArray *cuts, const CpModel *model, const fmpz_t from, gboolean has_end, const fmpz_t to)
{
    cp_auto_fmpz(after);
    fmpz_add_ui(after, to, 1);
    if (cp_model_plays_at(model, from))
        cp_counters_add(cuts, from);
    if (has_end && cp_model_plays_at(model, after))
        cp_counters_add(cuts, after);
}

static GArray *new_cuts(const CpModel *model)
{
    GArray *cuts = cp_counters_new();
    cp_auto_fmpz(lowest);
    fmpz_set_ui(lowest, cp_model_lowest(model));
    cp_counters_add(cuts, lowest);
    return cuts;
}

static void add_guard_cuts(GArray *cuts, const CpModel *model, const CpState *state)
{
    cp_for_rules_of (rule, state)
        if (!cp_rule_is_empty(rule))
            add_cuts(cuts, model, rule->from, rule->has_end, rule->to);
}

static gboolean ends_just_below(const fmpz_t end, const fmpz_t counter)
{
    cp_auto_fmpz(after);
    fmpz_add_ui(after, end, 1);
    return fmpz_equal(after, counter);
}

static void extend_rules(CpAction *action, const CpRule *rule, const CpCounterSpan *piece)
{
    CpRule *last = action->n_rules > 0 ? &action->rules[action->n_rules - 1] : NULL;
    if (last == NULL || last->outcomes != rule->outcomes || !ends_just_below(last->to, piece->from)) {
        action->rules = g_renew(CpRule, action->rules, action->n_rules + 1);
        last = &action->rules[action->n_rules++];
        *last = *rule;
        fmpz_init_set(last->from, piece->from);
        fmpz_init(last->to);
    }
    last->has_end = piece->has_end;
    fmpz_set(last->to, piece->to);
}

static void extend_choice_spans(CpState *state, const CpModel *model, const CpCounterSpan *piece)
{
    CpCounterSpan *last = state->n_choice_spans > 0 ? &state->choice_spans[state->n_choice_spans - 1] : NULL;
    if (last == NULL || !ends_just_below(last->to, piece->from)) {
        state->choice_spans = g_renew(CpCounterSpan, state->choice_spans, state->n_choice_spans + 1);
        last = &state->choice_spans[state->n_choice_spans++];
        cp_span_init(last, piece->from, NULL);
    }
    fmpz_set(last->to, piece->to);
    last->has_end = piece->has_end || cp_model_highest(last->to, model);
}

/* Adds a range on which no guard and no ban changes. */
static void add_piece(CpState *narrowed, const CpModel *model, guint state, const GPtrArray *bans,
                      const CpCounterSpan *piece)
{
    const CpState *original = &model->states[state];
    g_autofree guint8 *is_banned = g_new0(guint8, original->n_actions + 1);
    for (guint i = 0; i < bans->len; i++) {
        const CpBan *ban = bans->pdata[i];
        is_banned[ban->action] |= cp_span_holds(&ban->span, piece->from);
    }
    guint n_kept = 0;
    for (guint pass = 0; pass < 2 && n_kept == 0; pass++) {
        for (guint action = 0; action < original->n_actions; action++) {
            const CpRule *rule = cp_action_rule_at(&original->actions[action], piece->from);
            if (rule != NULL && (pass == 1 || !is_banned[action])) {
                extend_rules(&narrowed->actions[action], rule, piece);
                n_kept++;
            }
        }
    }
    if (n_kept > 1)
        extend_choice_spans(narrowed, model, piece);
}

static void narrow_state(CpState *narrowed, const CpModel *model, guint state, const GPtrArray *bans)
{
    const CpState *original = &model->states[state];
    narrowed->actions = g_new0(CpAction, original->n_actions);
    narrowed->choice_spans = NULL;
    narrowed->n_choice_spans = 0;
    for (guint action = 0; action < original->n_actions; action++)
        narrowed->actions[action].name = original->actions[action].name;
    g_autoptr(GArray) cuts = new_cuts(model);
    add_guard_cuts(cuts, model, original);
    for (guint i = 0; i < bans->len; i++) {
        const CpCounterSpan *span = &((const CpBan *)bans->pdata[i])->span;
        add_cuts(cuts, model, span->from, span->has_end, span->to);
    }
    cp_counters_sort(cuts);
    for (guint i = 0; i < cuts->len; i++) {
        CpCounterSpan piece;
        cp_span_init(&piece, &g_array_index(cuts, fmpz, i), NULL);
        if ((piece.has_end = i + 1 < cuts->len))
            fmpz_sub_ui(piece.to, &g_array_index(cuts, fmpz, i + 1), 1);
        if (cp_model_plays_at(model, piece.from))
            add_piece(narrowed, model, state, bans, &piece);
        cp_span_clear(&piece);
    }
}

/* It is counted like any model, so that a method may hold a reference for a while. */
static Narrowed *narrowed_new(const CpModel *model, const CpBan *bans, guint n_bans)
{
    Narrowed *self = g_atomic_rc_box_new(Narrowed);
    *self = (Narrowed){*model, model};
    self->model.states = g_memdup2(model->states, sizeof(CpState) * model->n_states);
    self->model.partition = NULL;
    self->model.n_strategies = 0;
    self->model.selected = CP_NO_INDEX;
    g_autofree GPtrArray **of_state = g_new0(GPtrArray *, model->n_states);
    for (const CpBan *ban = bans; ban < bans + n_bans; ban++) {
        of_state[ban->state] = of_state[ban->state] != NULL ? of_state[ban->state] : g_ptr_array_new();
        g_ptr_array_add(of_state[ban->state], (gpointer)ban);
    }
    g_autoptr(GArray) cuts = new_cuts(model);
    for (guint state = 0; state < model->n_states; state++) {
        if (of_state[state] != NULL) {
            narrow_state(&self->model.states[state], model, state, of_state[state]);
            g_ptr_array_unref(of_state[state]);
        }
        add_guard_cuts(cuts, model, &self->model.states[state]);
    }
    cp_counters_sort(cuts);
    self->model.n_guard_cuts = cuts->len - 1;
    self->model.guard_cuts = _fmpz_vec_init(cuts->len);
    _fmpz_vec_set(self->model.guard_cuts, (const fmpz *)cuts->data + 1, cuts->len - 1);
    return self;
}

static void state_clear(CpState *state)
{
    for (CpAction *action = state->actions; action < state->actions + state->n_actions; action++) {
        for (guint i = 0; i < action->n_rules; i++) {
            fmpz_clear(action->rules[i].from);
            fmpz_clear(action->rules[i].to);
        }
        g_free(action->rules);
    }
    for (guint i = 0; i < state->n_choice_spans; i++)
        cp_span_clear(&state->choice_spans[i]);
    g_free(state->choice_spans);
    g_free(state->actions);
}

static void narrowed_free(Narrowed *self)
{
    for (guint state = 0; state < self->model.n_states; state++)
        if (self->model.states[state].actions != self->original->states[state].actions)
            state_clear(&self->model.states[state]);
    g_free(self->model.states);
    _fmpz_vec_clear(self->model.guard_cuts, self->model.n_guard_cuts + 1);
    g_atomic_rc_box_release(self);
}

/* The original has choices where the bans left none, and its rows must name the action there too. */
static CpStrategy *widen(const Narrowed *self, const CpStrategy *strategy)
{
    const CpModel *original = self->original;
    g_autoptr(GArray) cuts = new_cuts(original);
    for (guint i = 0; i < strategy->partition->n_intervals; i++)
        cp_counters_add(cuts, strategy->partition->starts + i);
    const CpModel *models[] = {original, &self->model};
    for (guint m = 0; m < G_N_ELEMENTS(models); m++)
        for (guint i = 0; i < models[m]->n_guard_cuts; i++)
            cp_counters_add(cuts, models[m]->guard_cuts + i);
    cp_counters_sort(cuts);
    g_autoptr(CpMerger) merger = cp_merger_new(original);
    for (guint i = 0; i < cuts->len; i++) {
        const fmpz *from = &g_array_index(cuts, fmpz, i);
        const guint interval = cp_partition_locate(strategy->partition, from);
        for (guint state = 0; state < original->n_states && cp_model_plays_at(original, from); state++) {
            const CpState *narrowed = &self->model.states[state];
            if (cp_state_has_choice_at(narrowed, from))
                cp_merger_allow(merger, state, cp_strategy_mix(strategy, interval, state)->picks[0].action);
            else if (cp_state_has_choice_at(&original->states[state], from))
                for (guint action = 0; action < narrowed->n_actions; action++)
                    if (cp_action_rule_at(&narrowed->actions[action], from) != NULL)
                        cp_merger_allow(merger, state, action);
        }
        cp_merger_advance(merger, from);
    }
    cp_merger_close(merger);
    return cp_merger_strategy(merger);
}

CpStanding *cp_best_without(const CpModel *model, const CpQuestion *question, const CpBan *bans, guint n_bans,
                            const CpBestOptions *options, const CpControl *control)
{
    Narrowed *narrowed = narrowed_new(model, bans, n_bans);
    CpBestOptions quiet = *options;
    quiet.progress = NULL;
    quiet.is_hasty = TRUE;
    CpStanding *standing = cp_best(&narrowed->model, question, &quiet, control);
    g_autoptr(CpStrategy) found = g_steal_pointer(&standing->strategy);
    if (found != NULL && !found->partition->repeats)
        standing->strategy = widen(narrowed, found);
    standing->model = model;
    narrowed_free(narrowed);
    return standing;
}
