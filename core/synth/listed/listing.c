#include "core/synth/listed/listing.h"

#include "core/base/error.h"
#include "core/model/step.h"

enum {
    MAX_EDGES = 1 << 28,
    WORK_BETWEEN_CHECKS = 1 << 16,
};

/* An action on offer throughout a stretch between two cuts. */
typedef struct {
    const CpRule *rule; /* NULL for staying for want of an action */
    guint move;
    guint slope; /* its earning among the slopes, where that depends on the counter; else CP_NO_INDEX */
} Offer;

typedef struct {
    guint stretch; /* one more than the stretch that this describes */
    CpFate fate;
    guint first_offer, n_offers;
} Menu;

typedef struct {
    CpListing *listing;
    const CpModel *model;
    const CpQuestion *question;
    const CpListingPlan *plan;
    GHashTable *move_of_rule;
    GHashTable *outside_of; /* from a CpConfiguration to its node */
    guint stretch;
    Menu *menus; /* of each state */
    GArray *offers, *slopes, *targets;
    CpStepWorth worth;

    /* The level being listed. */
    fmpz_t counter;
    guint level, n_below, n_above; /* and how many more its window has on each side */
} Lister;

static void configuration_clear(gpointer configuration)
{
    fmpz_clear(((CpConfiguration *)configuration)->counter);
}

static void configuration_free(gpointer configuration)
{
    configuration_clear(configuration);
    g_free(configuration);
}

static guint configuration_hash(gconstpointer key)
{
    const CpConfiguration *configuration = key;
    return (guint)fmpz_fdiv_ui(configuration->counter, G_MAXINT) * 31 + configuration->state;
}

static gboolean configuration_equal(gconstpointer a, gconstpointer b)
{
    const CpConfiguration *first = a, *second = b;
    return first->state == second->state && fmpz_equal(first->counter, second->counter);
}

static CpFiniteMeasure measure_of(const CpQuestion *question)
{
    switch (question->measure) {
    case CP_MEASURE_REACH:
        return CP_FINITE_REACH;
    case CP_MEASURE_AVOID:
        return CP_FINITE_AVOID;
    case CP_MEASURE_TOTAL:
        return cp_question_must_arrive(question) ? CP_FINITE_UNTIL : CP_FINITE_TOTAL;
    default:
        return CP_FINITE_AVERAGE;
    }
}

static void pay_off(const CpListing *listing, guint end, CpFate fate)
{
    CpFinite *finite = listing->finite;
    const CpFiniteMeasure measure = listing->goal.measure;
    if (measure == (fate == CP_FATE_GOAL ? CP_FINITE_REACH : CP_FINITE_AVOID))
        cp_finite_set_payoff(finite, end, &finite->numbers[CP_FINITE_ONE]);
    else if (measure == CP_FINITE_UNTIL && fate != CP_FATE_GOAL)
        cp_finite_set_infinite(finite, end);
}

/* With no earning. It takes the rest from the step's worth, which depends on the rule alone. */
static guint plain_move(Lister *self, const CpRule *rule, guint action)
{
    gpointer known = NULL;
    if (g_hash_table_lookup_extended(self->move_of_rule, rule, NULL, &known))
        return GPOINTER_TO_UINT(known);
    const guint n_edges = rule != NULL ? rule->n_outcomes : 1;
    fmpq *weights = _fmpq_vec_init(n_edges);
    for (guint i = 0; i < n_edges; i++) {
        fmpq_set(&weights[i], self->worth.survival);
        if (rule != NULL)
            fmpq_mul(&weights[i], &weights[i], rule->outcomes[i].probability);
    }
    const guint move =
        cp_finite_add_move(self->listing->finite, weights, n_edges, NULL, self->worth.duration, action);
    _fmpq_vec_clear(weights, n_edges);
    g_hash_table_insert(self->move_of_rule, (gpointer)rule, GUINT_TO_POINTER(move));
    if (n_edges > self->targets->len)
        g_array_set_size(self->targets, n_edges);
    return move;
}

static guint earning_move(const Lister *self, guint move, const fmpq_poly_t earning)
{
    cp_auto_fmpq(amount);
    fmpq_poly_evaluate_fmpz(amount, earning, self->counter);
    return fmpq_is_zero(amount) ? move : cp_finite_vary_move(self->listing->finite, move, amount);
}

static void add_offer(Lister *self, guint state, guint action, const CpRule *rule)
{
    cp_step_worth(&self->worth, self->model, self->question, state, action, self->counter);
    Offer offer = {rule, plain_move(self, rule, action), CP_NO_INDEX};
    if (fmpq_poly_degree(self->worth.earning) <= 0) {
        offer.move = earning_move(self, offer.move, self->worth.earning);
    } else {
        offer.slope = self->slopes->len;
        g_array_append_vals(self->slopes, self->worth.earning, 1);
        fmpq_poly_init(self->worth.earning);
    }
    g_array_append_val(self->offers, offer);
}

static const Menu *menu_of(Lister *self, guint state)
{
    Menu *menu = &self->menus[state];
    if (menu->stretch == self->stretch + 1)
        return menu;
    *menu = (Menu){self->stretch + 1, cp_question_fate(self->question, state, self->counter),
                   self->offers->len, 0};
    const CpState *offering = &self->model->states[state];
    for (guint action = 0; menu->fate == CP_FATE_OPEN && action < offering->n_actions; action++) {
        const CpRule *rule = cp_action_rule_at(&offering->actions[action], self->counter);
        if (rule != NULL)
            add_offer(self, state, action, rule);
    }
    if (menu->fate == CP_FATE_OPEN && self->offers->len == menu->first_offer)
        add_offer(self, state, CP_NO_INDEX, NULL);
    menu->n_offers = self->offers->len - menu->first_offer;
    return menu;
}

static guint far_target(const Lister *self, const CpOutcome *outcome)
{
    CpListing *listing = self->listing;
    CpConfiguration landing = {.state = outcome->target};
    fmpz_init(landing.counter);
    cp_step_land(landing.counter, self->model, self->counter, outcome);
    guint node = cp_listing_node(listing, landing.state, landing.counter);
    if (node == CP_NO_INDEX && self->plan->fold != NULL) {
        self->plan->fold(&landing.state, landing.counter, self->plan->fold_data);
        node = cp_listing_node(listing, landing.state, landing.counter);
    }
    gpointer known = NULL;
    if (node == CP_NO_INDEX && g_hash_table_lookup_extended(self->outside_of, &landing, NULL, &known))
        node = GPOINTER_TO_UINT(known);
    if (node != CP_NO_INDEX) {
        configuration_clear(&landing);
        return node;
    }
    node = listing->n_inside + listing->outside->len;
    CpConfiguration *key = g_memdup2(&landing, sizeof landing);
    fmpz_init_set(key->counter, landing.counter);
    g_hash_table_insert(self->outside_of, key, GUINT_TO_POINTER(node));
    g_array_append_val(listing->outside, landing);
    return node;
}

static void add_choice(const Lister *self, guint node, const Offer *offer)
{
    guint *targets = (guint *)self->targets->data;
    targets[0] = node;
    for (guint i = 0; offer->rule != NULL && i < offer->rule->n_outcomes; i++) {
        const CpOutcome *outcome = &offer->rule->outcomes[i];
        const gboolean is_near = outcome->reset == CP_NO_INDEX && outcome->update >= -(gint64)self->n_below &&
                                 outcome->update <= (gint64)self->n_above;
        targets[i] = is_near ? (self->level + outcome->update) * self->model->n_states + outcome->target
                             : far_target(self, outcome);
    }
    const guint move =
        offer->slope == CP_NO_INDEX
            ? offer->move
            : earning_move(self, offer->move, &g_array_index(self->slopes, fmpq_poly_struct, offer->slope));
    cp_finite_add_choice(self->listing->finite, move, targets);
}

static void list_level(Lister *self)
{
    const gboolean has_ended = cp_step_has_ended(self->model, self->counter);
    for (guint state = 0; state < self->model->n_states; state++) {
        const guint node = cp_finite_add_node(self->listing->finite);
        if (self->plan->is_listed != NULL && !self->plan->is_listed[node])
            continue;
        const Menu *menu = has_ended ? NULL : menu_of(self, state);
        if (menu == NULL || menu->fate != CP_FATE_OPEN)
            pay_off(self->listing, node,
                    menu != NULL ? menu->fate : cp_question_fate(self->question, state, self->counter));
        for (guint i = 0; menu != NULL && i < menu->n_offers; i++)
            add_choice(self, node, &g_array_index(self->offers, Offer, menu->first_offer + i));
    }
}

static gboolean refuse_size(GError **error)
{
    g_set_error_literal(error, CP_ERROR, CP_ERROR_LIMIT, "the model has too many configurations to list");
    return FALSE;
}

static gboolean list_windows(Lister *self, const CpControl *control, GError **error)
{
    const CpListing *listing = self->listing;
    const CpFinite *finite = listing->finite;
    g_autoptr(GArray) cuts = cp_step_cuts(self->model, self->question);
    gsize checked = 0;
    for (const CpWindow *window = listing->windows; window < listing->windows + listing->n_windows;
         window++) {
        for (guint offset = 0; offset < window->length; offset++, self->level++) {
            fmpz_add_ui(self->counter, window->from, offset);
            self->n_below = offset;
            self->n_above = window->length - 1 - offset;
            while (self->stretch < cuts->len &&
                   fmpz_cmp(&g_array_index(cuts, fmpz, self->stretch), self->counter) <= 0) {
                self->stretch++;
                g_array_set_size(self->offers, 0);
                g_array_set_size(self->slopes, 0);
            }
            list_level(self);
            if ((gsize)finite->n_nodes + finite->n_edges < checked + WORK_BETWEEN_CHECKS)
                continue;
            checked = (gsize)finite->n_nodes + finite->n_edges;
            cp_control_report(control, "Listing", (double)self->level / listing->n_levels);
            if (!cp_control_check(control, error) || (finite->n_edges > MAX_EDGES && !refuse_size(error)))
                return FALSE;
        }
    }
    for (guint i = 0; i < listing->outside->len; i++) {
        const CpConfiguration *end = &g_array_index(listing->outside, CpConfiguration, i);
        const guint node = cp_finite_add_node(listing->finite);
        const CpFate fate = cp_question_fate(self->question, end->state, end->counter);
        if (fate != CP_FATE_OPEN || cp_step_has_ended(self->model, end->counter))
            pay_off(listing, node, fate);
    }
    return TRUE;
}

CpListing *cp_listing_new(const CpModel *model, const CpQuestion *question, const CpListingPlan *plan,
                          const CpControl *control, GError **error)
{
    g_autoptr(CpListing) listing = g_new(CpListing, 1);
    *listing = (CpListing){
        .model = model,
        .finite = cp_finite_new(),
        .goal = {.measure = measure_of(question), .maximise = question->direction == CP_MAXIMISE},
        .n_windows = plan->n_windows,
        .windows = g_memdup2(plan->windows, sizeof(CpWindow) * plan->n_windows),
        .outside = g_array_new(FALSE, FALSE, sizeof(CpConfiguration)),
    };
    g_array_set_clear_func(listing->outside, configuration_clear);
    guint64 n_levels = 0;
    for (guint i = 0; i < plan->n_windows; i++) {
        fmpz_init_set(listing->windows[i].from, plan->windows[i].from);
        n_levels += plan->windows[i].length;
    }
    if (n_levels > MAX_EDGES / model->n_states && !refuse_size(error))
        return NULL;
    listing->n_levels = n_levels;
    listing->n_inside = n_levels * model->n_states;

    g_autoptr(GHashTable) move_of_rule = g_hash_table_new(NULL, NULL);
    g_autoptr(GHashTable) outside_of =
        g_hash_table_new_full(configuration_hash, configuration_equal, configuration_free, NULL);
    g_autofree Menu *menus = g_new0(Menu, model->n_states);
    g_autoptr(GArray) offers = g_array_new(FALSE, FALSE, sizeof(Offer));
    g_autoptr(GArray) slopes = g_array_new(FALSE, FALSE, sizeof(fmpq_poly_struct));
    g_autoptr(GArray) targets = g_array_new(FALSE, FALSE, sizeof(guint));
    g_array_set_clear_func(slopes, (GDestroyNotify)fmpq_poly_clear);
    Lister self = {listing,          model,
                   question,         plan,
                   move_of_rule,     outside_of,
                   .menus = menus,   .offers = offers,
                   .slopes = slopes, .targets = targets};
    cp_step_worth_init(&self.worth);
    fmpz_init(self.counter);
    const gboolean is_listed = list_windows(&self, control, error);
    fmpz_clear(self.counter);
    cp_step_worth_clear(&self.worth);
    return is_listed ? g_steal_pointer(&listing) : NULL;
}

void cp_listing_free(CpListing *listing)
{
    if (listing == NULL)
        return;
    for (guint i = 0; i < listing->n_windows; i++)
        fmpz_clear(listing->windows[i].from);
    g_free(listing->windows);
    cp_finite_free(listing->finite);
    g_array_unref(listing->outside);
    g_free(listing);
}

guint cp_listing_node(const CpListing *listing, guint state, const fmpz_t counter)
{
    cp_auto_fmpz(offset);
    guint level = 0;
    for (const CpWindow *window = listing->windows; window < listing->windows + listing->n_windows;
         window++) {
        fmpz_sub(offset, counter, window->from);
        if (fmpz_sgn(offset) >= 0 && fmpz_cmp_ui(offset, window->length) < 0)
            return (level + fmpz_get_ui(offset)) * listing->model->n_states + state;
        level += window->length;
    }
    return CP_NO_INDEX;
}

static void counter_of(fmpz_t counter, const CpListing *listing, guint level)
{
    const CpWindow *window = listing->windows;
    for (; level >= window->length; window++)
        level -= window->length;
    fmpz_add_ui(counter, window->from, level);
}

guint *cp_listing_policy(const CpListing *listing, const CpStrategy *strategy)
{
    const CpFinite *finite = listing->finite;
    const guint n_states = listing->model->n_states;
    guint *policy = g_new(guint, finite->n_nodes + 1);
    cp_auto_fmpz(counter);
    for (guint node = 0, located = CP_NO_INDEX, interval = 0; node < finite->n_nodes; node++) {
        const guint first = finite->first_choice[node], count = finite->first_choice[node + 1] - first;
        policy[node] = count == 1 ? first : CP_NO_INDEX;
        if (count < 2)
            continue;
        if (node / n_states != located) {
            counter_of(counter, listing, located = node / n_states);
            interval = cp_partition_locate(strategy->partition, counter);
        }
        const CpMix *mix = cp_strategy_mix(strategy, interval, node % n_states);
        for (guint choice = first; mix->n_picks > 0 && choice < first + count; choice++)
            if (cp_finite_label(finite, choice) == mix->picks[0].action)
                policy[node] = choice;
    }
    return policy;
}
