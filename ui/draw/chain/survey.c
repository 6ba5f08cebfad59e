#include "ui/draw/chain/survey.h"

#include "core/model/choices.h"
#include "ui/draw/chain/landmarks.h"

enum {
    MAX_SPARSE_JUMPS = 36,  /* from one column */
    MAX_SPARSE_STEPS = 12,  /* likewise in a plain chain, where they pass many columns */
    MAX_SPARSE_FAN = 8,     /* from one configuration, where wide updates are whole */
    MAX_SPARSE_BLOCKS = 5,  /* from one column of an overview */
    MAX_LEGIBLE_JUMPS = 14, /* from one column, where an overview could be shown instead */
    LEAST_STATES_TOGETHER = 3,
    MAX_RESET_LANDMARKS = 4,
};

static gboolean is_in_scope(const CpChain *chain, CpChainScope scope, CpConfiguration from)
{
    return !cp_chain_is_sink(chain, from.column) &&
           (scope == CP_CHAIN_ALL || chain->reachable[cp_chain_node(chain, from)]);
}

void cp_chain_list_in_scope(GArray *jumps, const CpChain *chain, CpChainScope scope, CpConfiguration from)
{
    g_array_set_size(jumps, 0);
    if (is_in_scope(chain, scope, from))
        cp_chain_list_jumps(jumps, chain, from);
}

static void include(CpChainExtent *extent, const CpChain *chain, CpConfiguration configuration)
{
    extent->has_column[configuration.column] = TRUE;
    if (cp_chain_is_sink(chain, configuration.column) ||
        extent->has_configuration[cp_chain_node(chain, configuration)])
        return;
    extent->n_configurations++;
    extent->n_phases += !extent->has_phase[configuration.phase];
    extent->has_configuration[cp_chain_node(chain, configuration)] = extent->has_phase[configuration.phase] =
        TRUE;
    extent->has_absorbing |= cp_chain_is_absorbing(chain, configuration);
    for (CpAmount amount = 0; amount < CP_N_AMOUNTS; amount++)
        extent->has_amount[amount] |= cp_chain_amount(chain, configuration, amount) != NULL;
    if (chain->is_plain && !chain->model->is_continuous)
        extent->has_amount[CP_AMOUNT_TIME] = FALSE; /* it is always 1 */
}

static void survey_column(CpChainExtent *extent, const CpChain *chain, CpChainScope scope, guint column)
{
    g_autoptr(GArray) jumps = g_array_new(FALSE, FALSE, sizeof(CpJump));
    guint64 n_jumps = 0;
    for (guint phase = 0; phase < chain->n_phases; phase++) {
        const CpConfiguration from = {column, phase};
        cp_chain_list_in_scope(jumps, chain, scope, from);
        if (jumps->len > 0 || (scope == CP_CHAIN_ALL && phase < chain->model->n_states))
            include(extent, chain, from);
        for (guint i = 0; i < jumps->len; i++) {
            const CpJump *jump = &g_array_index(jumps, CpJump, i);
            include(extent, chain, jump->to);
            extent->has_resets |= jump->is_reset;
            extent->has_overshoots |= jump->overshoots;
            if (jump->is_reset && extent->landmarks->len < MAX_RESET_LANDMARKS)
                cp_chain_add_landmark(extent->landmarks, jump->to.column);
            const CpJumpDirection direction = jump->to.column > column ? CP_JUMP_UP : CP_JUMP_DOWN;
            if (!chain->is_plain && !jump->is_reset &&
                jump->to.column == chain->columns[column].successor[direction])
                extent->has_direction[2 * column + direction] = TRUE;
        }
        n_jumps += jumps->len;
        extent->is_dense |= chain->overshoots != NULL && jumps->len > MAX_SPARSE_FAN;
    }
    extent->n_jumps += n_jumps;
    extent->most_jumps = MAX(extent->most_jumps, n_jumps);
    extent->is_dense |=
        n_jumps >
        (chain->is_plain && extent->n_jumps > 4 * MAX_SPARSE_JUMPS ? MAX_SPARSE_STEPS : MAX_SPARSE_JUMPS);
}

static gboolean only_resets(const GArray *jumps)
{
    for (guint i = 0; i < jumps->len; i++)
        if (!g_array_index(jumps, CpJump, i).is_reset)
            return FALSE;
    return TRUE;
}

static gboolean resets_itself(const CpState *state, const char *name, const fmpz_t counter)
{
    for (const CpAction *action = state->actions; action < state->actions + state->n_actions; action++) {
        const CpRule *rule = g_str_equal(action->name, name) ? cp_action_rule_at(action, counter) : NULL;
        for (guint i = 0; rule != NULL && i < rule->n_outcomes; i++)
            if (rule->outcomes[i].reset != CP_NO_INDEX)
                return TRUE;
    }
    return FALSE;
}

/* Each is judged by the first column of a band that plays it. */
static void list_actions(CpChainExtent *extent, const CpChainDiagram *diagram)
{
    const CpChain *chain = diagram->chain;
    GPtrArray *actions = extent->actions = g_ptr_array_new();
    g_autoptr(GArray) jumps = g_array_new(FALSE, FALSE, sizeof(CpJump));
    g_autofree guint *last_band = g_new0(guint, chain->model->n_states); /* plus one */
    for (CpConfiguration at = {0}; at.column < chain->n_columns; at.column++) {
        const guint band = cp_chain_band_of(chain, at.column);
        for (at.phase = 0; at.phase < chain->model->n_states && actions->len <= CP_CHAIN_MAX_NAMED_ACTIONS;
             at.phase++) {
            if (last_band[at.phase] == band + 1 || !extent->has_configuration[cp_chain_node(chain, at)] ||
                !cp_chain_has_jumps(chain, at))
                continue;
            last_band[at.phase] = band + 1;
            const char *action = cp_chain_diagram_action(diagram, band, at.phase);
            extent->has_mixes |= action == NULL && cp_state_n_offered(&chain->model->states[at.phase],
                                                                      chain->bands[band].from) > 1;
            if (action == NULL)
                continue;
            guint index = actions->len;
            if (!g_ptr_array_find_with_equal_func(actions, action, g_str_equal, &index))
                g_ptr_array_add(actions, (gpointer)action);
            cp_chain_list_jumps(jumps, chain, at);
            extent->moving_actions |= (guint)!only_resets(jumps) << index;
            extent->resetting_actions |=
                (guint)resets_itself(&chain->model->states[at.phase], action, chain->bands[band].from)
                << index;
        }
    }
}

gboolean cp_chain_survey(CpChainExtent *extent, const CpChainDiagram *diagram, CpChainScope scope,
                         const CpControl *control, GError **error)
{
    const CpChain *chain = diagram->chain;
    extent->has_configuration = g_new0(guint8, (gsize)chain->n_columns * chain->n_phases);
    extent->has_column = g_new0(guint8, chain->n_columns + CP_CHAIN_N_SINKS);
    extent->has_phase = g_new0(guint8, chain->n_phases);
    extent->has_direction = g_new0(guint8, 2 * (gsize)chain->n_columns);
    extent->landmarks = g_array_new(FALSE, FALSE, sizeof(guint));
    cp_chain_add_landmark(extent->landmarks, chain->start_column);
    include(extent, chain, cp_chain_start(chain));
    for (guint column = 0; column < chain->n_columns; column++) {
        if (!cp_control_check(control, error))
            return FALSE;
        survey_column(extent, chain, scope, column);
    }
    list_actions(extent, diagram);
    extent->run = cp_chain_find_run(chain, extent->has_direction);
    cp_chain_choose_landmarks(extent->landmarks, chain, &extent->run, extent->has_column);
    if (extent->n_phases < LEAST_STATES_TOGETHER || chain->n_phases > chain->model->n_states)
        return TRUE;
    extent->overview = cp_chain_overview_new(chain, extent->has_configuration, control, error);
    return extent->overview != NULL;
}

void cp_chain_extent_clear(CpChainExtent *extent)
{
    g_free(extent->has_configuration);
    g_free(extent->has_column);
    g_free(extent->has_phase);
    g_free(extent->has_direction);
    g_clear_pointer(&extent->actions, g_ptr_array_unref);
    g_clear_pointer(&extent->landmarks, g_array_unref);
    g_clear_pointer(&extent->overview, cp_chain_overview_free);
}

gboolean cp_chain_shows_overview(const CpChainExtent *extent, CpChainStates states)
{
    const gboolean is_tangled = extent->most_jumps > MAX_LEGIBLE_JUMPS && extent->n_jumps > MAX_SPARSE_JUMPS;
    return extent->overview != NULL &&
           (states == CP_STATES_AUTOMATIC ? is_tangled : states == CP_STATES_TOGETHER);
}

gboolean cp_chain_is_thinned(const CpChainExtent *extent, gboolean has_overview)
{
    return has_overview ? cp_chain_overview_most_jumps(extent->overview) > MAX_SPARSE_BLOCKS
                        : extent->is_dense;
}
