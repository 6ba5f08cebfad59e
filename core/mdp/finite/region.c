#include "core/mdp/finite/region.h"

#include <string.h>

typedef enum {
    SINK_ZERO = CP_FINITE_ZERO,
    SINK_ONE = CP_FINITE_ONE,
    SINK_INFINITE,
    SINK_OTHER,
    N_SINKS,
} Sink;

static Sink sink_of(const arb_t value)
{
    return arb_is_zero(value)                  ? SINK_ZERO
           : arb_is_one(value)                 ? SINK_ONE
           : arf_is_pos_inf(arb_midref(value)) ? SINK_INFINITE
                                               : SINK_OTHER;
}

static void build_graph(CpRegion *self)
{
    const CpFinite *finite = self->solution->finite;
    const guint n = self->n_places;
    guint n_choices = 0, n_targets = 0;
    for (guint place = 0; place < n; place++) {
        const guint *first = &finite->first_choice[self->nodes[place]];
        self->place_of[self->nodes[place]] = place + 1;
        n_choices += first[1] - first[0];
        n_targets += finite->first_target[first[1]] - finite->first_target[first[0]];
    }
    self->first_choice = g_new0(guint, n + N_SINKS + 1);
    self->first_target = g_new0(guint, n_choices + 1);
    self->origin = g_new0(guint, n_choices + 1);
    self->targets = g_new(guint, n_targets + n_choices + 1);
    n_choices = n_targets = 0;
    for (guint place = 0; place < n; place++) {
        cp_for_owned (choice, finite->first_choice, self->nodes[place]) {
            cp_for_owned (edge, finite->first_target, choice) {
                const guint target = finite->targets[edge], inside = self->place_of[target];
                self->targets[n_targets++] =
                    inside > 0 ? inside - 1 : n + sink_of(&self->solution->values[target]);
            }
            if (cp_finite_move(finite, choice)->leak != CP_FINITE_ZERO)
                self->targets[n_targets++] = n + SINK_ZERO;
            self->origin[n_choices++] = choice;
            self->first_target[n_choices] = n_targets;
        }
        self->first_choice[place + 1] = n_choices;
    }
    for (guint sink = 0; sink < N_SINKS; sink++)
        self->first_choice[n + sink + 1] = n_choices;
    cp_choice_graph_init(&self->graph, n + N_SINKS, self->first_choice, self->first_target, self->targets);
}

static guint8 *new_marks(const CpRegion *self)
{
    return g_new0(guint8, self->n_places + N_SINKS);
}

static gboolean earns(const CpRegion *self, guint choice)
{
    const CpFiniteMove *move = cp_finite_move(self->solution->finite, self->origin[choice]);
    return cp_solution_earning(self->solution, move) != CP_FINITE_ZERO;
}

static guint count_marked_targets(const CpRegion *self, guint choice, const guint8 *is_marked)
{
    guint count = 0;
    cp_for_owned (edge, self->first_target, choice)
        count += is_marked[self->targets[edge]];
    return count;
}

static gboolean stays_among(const CpRegion *self, guint choice, const guint8 *is_marked)
{
    return count_marked_targets(self, choice, is_marked) ==
           self->first_target[choice + 1] - self->first_target[choice];
}

/* What staying in an end component that earns nothing is worth. */
static Sink staying(const CpRegion *self)
{
    if (self->solution->goal.measure == CP_FINITE_AVERAGE)
        return SINK_OTHER;
    const guint number = cp_solution_staying(self->solution, FALSE);
    return number == CP_NO_INDEX ? SINK_INFINITE : (Sink)number;
}

CpMerit cp_region_tie(const CpRegion *region, guint choice)
{
    cp_for_owned (edge, region->first_target, choice)
        if (region->targets[edge] >= region->n_places)
            return CP_MERIT_SAFE;
    return CP_MERIT_TIED;
}

void cp_region_head_for(const CpRegion *region, guint8 *is_marked, const guint8 *is_usable)
{
    g_autofree guint *heading = g_new(guint, region->n_places + N_SINKS);
    g_autofree guint8 *all_marks = new_marks(region);
    for (guint place = 0; place < region->n_places; place++) {
        heading[place] = CP_NO_INDEX;
        all_marks[place] = is_marked[place];
    }
    cp_choices_can_reach(all_marks, heading, &region->graph, is_usable);
    for (guint place = 0; place < region->n_places; place++)
        if (heading[place] != CP_NO_INDEX)
            region->solution->chosen[region->nodes[place]] = region->origin[heading[place]];
}

/* Closes the marked places that are open, once their merits are known: each heads for a safe choice. */
static void settle(CpRegion *self, const guint8 *is_marked, Sink value)
{
    CpFiniteSolution *solution = self->solution;
    g_autofree guint8 *is_safe = new_marks(self);
    g_autofree guint8 *is_tied = g_new0(guint8, self->graph.n_choices + 1);
    gboolean has_unsafe = FALSE;
    for (guint place = 0; place < self->n_places; place++) {
        if (!is_marked[place] || !self->is_open[place])
            continue;
        self->is_open[place] = FALSE;
        cp_solution_set_number(solution, self->nodes[place], value == SINK_INFINITE ? CP_NO_INDEX : value);
        cp_for_owned (choice, self->first_choice, place) {
            const CpMerit merit = solution->merits[self->origin[choice]];
            is_tied[choice] = merit != CP_MERIT_WORSE;
            if (merit == CP_MERIT_SAFE && !is_safe[place]) {
                is_safe[place] = TRUE;
                solution->chosen[self->nodes[place]] = self->origin[choice];
            }
        }
        has_unsafe = has_unsafe || !is_safe[place];
    }
    if (has_unsafe)
        cp_region_head_for(self, is_safe, is_tied);
}

/* The open places that are not marked have the worst value there is, whatever is done. */
static void settle_hopeless(CpRegion *self, guint8 *has_hope, Sink value)
{
    for (guint place = 0; place < self->n_places; place++) {
        has_hope[place] = !has_hope[place];
        if (has_hope[place] && self->is_open[place])
            cp_for_owned (choice, self->first_choice, place)
                self->solution->merits[self->origin[choice]] = CP_MERIT_SAFE;
    }
    settle(self, has_hope, value);
}

/* Under max: any chance of an infinite end, or of an end component in which to stay is infinite. */
static void seek_infinity(CpRegion *self)
{
    const guint n = self->n_places;
    const gboolean always_pays = staying(self) == SINK_INFINITE;
    g_autofree guint8 *pays = new_marks(self);
    g_autofree guint8 *is_infinite = new_marks(self);
    for (guint choice = 0; choice < self->graph.n_choices; choice++)
        if (self->is_inner[choice] && (always_pays || earns(self, choice)))
            pays[self->group_of[self->graph.node_of[choice]]] = TRUE;
    for (guint place = 0; place < n; place++)
        is_infinite[place] = pays[self->group_of[place]];
    is_infinite[n + SINK_INFINITE] = TRUE;
    cp_choices_can_reach(is_infinite, NULL, &self->graph, NULL);

    g_autofree guint8 *is_infinite_end = new_marks(self);
    is_infinite_end[n + SINK_INFINITE] = TRUE;
    for (guint choice = 0; choice < self->graph.n_choices; choice++) {
        guint8 *merit = &self->solution->merits[self->origin[choice]];
        if (pays[self->group_of[self->graph.node_of[choice]]]) {
            if (self->is_inner[choice])
                *merit = always_pays || earns(self, choice) ? CP_MERIT_SAFE : CP_MERIT_TIED;
        } else if (count_marked_targets(self, choice, is_infinite) > 0) {
            *merit = count_marked_targets(self, choice, is_infinite_end) > 0 ? CP_MERIT_SAFE : CP_MERIT_TIED;
        }
    }
    settle(self, is_infinite, SINK_INFINITE);
}

/* Under min: the play must surely come to a finite end, or to where it may stay. */
static gboolean shun_infinity(CpRegion *self)
{
    g_autofree guint8 *is_finite = new_marks(self);
    for (guint place = 0; place < self->n_places; place++)
        is_finite[place] = self->can_stay[place] && staying(self) != SINK_INFINITE;
    for (guint sink = 0; sink < N_SINKS; sink++)
        is_finite[self->n_places + sink] = sink != SINK_INFINITE;
    if (!cp_choices_can_reach_surely(is_finite, NULL, &self->graph, NULL, self->solution->control))
        return FALSE;
    for (guint choice = 0; choice < self->graph.n_choices; choice++)
        self->is_usable[choice] = stays_among(self, choice, is_finite);
    settle_hopeless(self, is_finite, SINK_INFINITE);
    return TRUE;
}

/* The best value there is, 0 or 1, needs a sure way to it that earns nothing. */
static gboolean seek_ideal(CpRegion *self, Sink ideal)
{
    g_autofree guint8 *is_ideal = new_marks(self);
    g_autofree guint8 *is_free = g_new(guint8, self->graph.n_choices + 1);
    for (guint choice = 0; choice < self->graph.n_choices; choice++)
        is_free[choice] = !earns(self, choice);
    for (guint place = 0; place < self->n_places; place++)
        is_ideal[place] = self->can_stay[place] && staying(self) == ideal;
    is_ideal[self->n_places + ideal] = TRUE;
    if (!cp_choices_can_reach_surely(is_ideal, NULL, &self->graph, is_free, self->solution->control))
        return FALSE;
    for (guint choice = 0; choice < self->graph.n_choices; choice++)
        if (is_ideal[self->graph.node_of[choice]] && is_free[choice] && stays_among(self, choice, is_ideal))
            self->solution->merits[self->origin[choice]] =
                staying(self) == ideal ? CP_MERIT_SAFE : cp_region_tie(self, choice);
    settle(self, is_ideal, ideal);
    return TRUE;
}

/* The worst value there is, 0 or 1, is where nothing else can be reached. */
static void find_worst(CpRegion *self, Sink worst)
{
    g_autofree guint8 *has_hope = new_marks(self);
    for (guint place = 0; place < self->n_places; place++)
        has_hope[place] = self->can_stay[place] && staying(self) != worst;
    for (guint choice = 0; choice < self->graph.n_choices; choice++)
        has_hope[self->graph.node_of[choice]] |= earns(self, choice);
    for (guint sink = 0; sink < N_SINKS; sink++)
        has_hope[self->n_places + sink] = sink != worst;
    cp_choices_can_reach(has_hope, NULL, &self->graph, NULL);
    settle_hopeless(self, has_hope, worst);
}

gboolean cp_region_init(CpRegion *region, CpFiniteSolution *solution, const guint *nodes, guint count,
                        guint *place_of)
{
    *region = (CpRegion){.solution = solution, .n_places = count, .nodes = nodes, .place_of = place_of};
    build_graph(region);
    const guint n_choices = region->graph.n_choices;
    const gboolean maximise = solution->goal.maximise, is_probability = cp_solution_is_probability(solution);
    region->group_of = g_new(guint, count + N_SINKS);
    region->can_stay = new_marks(region);
    region->is_open = memset(new_marks(region), TRUE, count);
    region->is_usable = memset(g_malloc(n_choices + 1), TRUE, n_choices);
    region->is_inner = g_new(guint8, n_choices + 1);
    for (guint choice = 0; choice < n_choices; choice++)
        region->is_inner[choice] = maximise || !earns(region, choice);
    cp_end_components(region->group_of, region->is_inner, &region->graph, solution->control);
    if (cp_control_stopped(solution->control))
        return FALSE;
    for (guint choice = 0; choice < n_choices; choice++)
        region->can_stay[region->graph.node_of[choice]] |= region->is_inner[choice];

    if (is_probability) {
        find_worst(region, maximise ? SINK_ZERO : SINK_ONE);
        return seek_ideal(region, maximise ? SINK_ONE : SINK_ZERO);
    }
    if (!maximise)
        return shun_infinity(region) && (!solution->has_floor || seek_ideal(region, SINK_ZERO));
    seek_infinity(region);
    if (solution->has_floor)
        find_worst(region, SINK_ZERO);
    return TRUE;
}

void cp_region_clear(CpRegion *region)
{
    for (guint place = 0; place < region->n_places; place++)
        region->place_of[region->nodes[place]] = 0;
    cp_choice_graph_clear(&region->graph);
    g_free(region->first_choice);
    g_free(region->first_target);
    g_free(region->targets);
    g_free(region->origin);
    g_free(region->group_of);
    g_free(region->is_inner);
    g_free(region->can_stay);
    g_free(region->is_open);
    g_free(region->is_usable);
}
