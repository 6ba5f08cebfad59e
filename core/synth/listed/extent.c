#include "core/synth/listed/extent.h"

#include "core/base/error.h"
#include "core/model/step.h"

/* Each is about a gigabyte. */
#define MAX_EDGES 4e7
#define MAX_NODES 1.2e7
/* A node that nothing reaches costs only a few indices. */
#define MAX_NODES_IF_SPARSE 5e7

enum {
    NODES_BETWEEN_CHECKS = 1 << 16
};

static int highest_update(const CpRule *rule)
{
    int highest = 0;
    for (guint i = 0; i < rule->n_outcomes && !cp_rule_is_empty(rule); i++)
        highest = MAX(highest, rule->outcomes[i].update);
    return highest;
}

/* Counter values are held as doubles, which are exact for all that could be listed. */
static double bound_of(const CpModel *model)
{
    return model->is_bounded ? fmpz_get_d(model->bound) : G_MAXDOUBLE;
}

static double count_edges(const CpModel *model, double highest)
{
    double count = 0;
    cp_for_rules (rule, model) {
        const double last = rule->has_end ? MIN(fmpz_get_d(rule->to), highest) : highest;
        count += MAX(0, last - fmpz_get_d(rule->from) + 1) * rule->n_outcomes;
    }
    return count;
}

static gboolean take_if_small(CpExtent *extent, CpExtentKind kind, const CpModel *model, double highest)
{
    if (highest + 1 > MAX_NODES / model->n_states || count_edges(model, highest) > MAX_EDGES)
        return FALSE;
    *extent = (CpExtent){kind, (guint)highest + 1, count_edges(model, highest), NULL};
    return TRUE;
}

/* A counter value, no lower than `least`, that no step from below rises past. */
static double find_ceiling(const CpModel *model, double least)
{
    cp_for_rules (rule, model)
        if (highest_update(rule) > 0)
            least = MAX(least, rule->has_end ? fmpz_get_d(rule->to) + highest_update(rule) : G_MAXDOUBLE);
    return MIN(least, bound_of(model));
}

/* Above the last cut, a play that rises by more than a step for each state can rise again and again. */
static double highest_worth_exploring(const CpModel *model, const CpQuestion *question, double least)
{
    const double most = MAX_NODES_IF_SPARSE / model->n_states - 1;
    g_autoptr(GArray) cuts = cp_step_cuts(model, question);
    for (guint i = 0; i < cuts->len && fmpz_get_d(&g_array_index(cuts, fmpz, i)) < most; i++)
        least = MAX(least, fmpz_get_d(&g_array_index(cuts, fmpz, i)));
    int step = 0;
    cp_for_rules (rule, model)
        step = MAX(step, highest_update(rule));
    const double highest = bound_of(model) <= most ? bound_of(model) : least + (model->n_states + 1.0) * step;
    return MIN(highest, most);
}

typedef struct {
    const CpModel *model;
    guint n_levels;
    CpExtent *extent;
    GArray *waiting;
} Explorer;

/* FALSE if it lies too high. */
static gboolean visit(const Explorer *self, guint state, const fmpz_t counter)
{
    if (fmpz_cmp_ui(counter, self->n_levels) >= 0)
        return FALSE;
    const guint level = fmpz_get_ui(counter), node = level * self->model->n_states + state;
    if (!self->extent->is_listed[node])
        g_array_append_val(self->waiting, node);
    self->extent->is_listed[node] = TRUE;
    self->extent->n_levels = MAX(self->extent->n_levels, level + 1);
    return TRUE;
}

static gboolean explore(const Explorer *self, const CpQuestion *question, const CpControl *control)
{
    const CpModel *model = self->model;
    cp_auto_fmpz(counter);
    cp_auto_fmpz(landing);
    if (!visit(self, question->start_state, question->start_counter))
        return FALSE;
    for (guint n_nodes = 1; self->waiting->len > 0; n_nodes++) {
        const guint node = g_array_index(self->waiting, guint, --self->waiting->len);
        const CpState *state = &model->states[node % model->n_states];
        fmpz_set_ui(counter, node / model->n_states);
        if (n_nodes > MAX_NODES || self->extent->n_edges > MAX_EDGES ||
            (n_nodes % NODES_BETWEEN_CHECKS == 0 && cp_control_stopped(control)))
            return FALSE;
        if (cp_step_has_ended(model, counter) ||
            cp_question_fate(question, node % model->n_states, counter) != CP_FATE_OPEN)
            continue;
        for (guint action = 0; action < state->n_actions; action++) {
            const CpRule *rule = cp_action_rule_at(&state->actions[action], counter);
            for (guint i = 0; rule != NULL && i < rule->n_outcomes; i++, self->extent->n_edges++) {
                cp_step_land(landing, model, counter, &rule->outcomes[i]);
                if (!visit(self, rule->outcomes[i].target, landing))
                    return FALSE;
            }
        }
    }
    return TRUE;
}

void cp_extent_find(CpExtent *extent, const CpModel *model, const CpQuestion *question, const fmpz *also,
                    const CpControl *control)
{
    *extent = (CpExtent){.kind = CP_EXTENT_NONE};
    double least = MAX(fmpz_get_d(question->start_counter), also != NULL ? fmpz_get_d(also) : 0);
    if (model->n_reset_values > 0)
        least = MAX(least, fmpz_get_d(model->reset_values + model->n_reset_values - 1));
    if (take_if_small(extent, CP_EXTENT_WHOLE, model, bound_of(model)) ||
        take_if_small(extent, CP_EXTENT_BELOW, model, find_ceiling(model, least)) || also != NULL)
        return;
    const guint n_levels = (guint)highest_worth_exploring(model, question, least) + 1;
    g_autoptr(GArray) waiting = g_array_new(FALSE, FALSE, sizeof(guint));
    extent->is_listed = g_new0(guint8, (gsize)n_levels * model->n_states);
    if (explore(&(Explorer){model, n_levels, extent, waiting}, question, control))
        extent->kind = CP_EXTENT_REACHED;
    else
        cp_extent_clear(extent);
}

void cp_extent_clear(CpExtent *extent)
{
    g_clear_pointer(&extent->is_listed, g_free);
}

CpListing *cp_extent_list(const CpExtent *extent, const CpModel *model, const CpQuestion *question,
                          const CpControl *control, GError **error)
{
    if (extent->kind == CP_EXTENT_NONE) {
        if (cp_control_check(control, error))
            g_set_error_literal(error, CP_ERROR, CP_ERROR_LIMIT,
                                "the model has too many configurations to list");
        return NULL;
    }
    const CpWindow window = {.length = extent->n_levels};
    const CpListingPlan plan = {.windows = &window, .n_windows = 1, .is_listed = extent->is_listed};
    return cp_listing_new(model, question, &plan, control, error);
}
