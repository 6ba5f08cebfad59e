/* What the graph leaves open becomes equations, with one row for each end component: its options are the
 * choices that leave it, and staying for ever. No policy can then loop at no cost. */
#include "core/mdp/finite/component.h"

#include "core/base/error.h"
#include "core/mdp/finite/averages.h"
#include "core/mdp/finite/region.h"

typedef struct {
    const CpRegion *region;
    CpFiniteSolution *solution;
    guint *row_of;      /* of each place; CP_NO_INDEX where it is not open */
    CpGraph members;    /* the places of each row */
    CpBellman *bellman; /* the origins of its options are the region's choices */
    arb_ptr constants;  /* of each option, negated under min */
    fmpq *exact;        /* likewise; NULL once one is not known */
    guint8 *inner_ties; /* under an average, the CpTie of each choice among those that stay */
} Equations;

static CpAccuracy accuracy_of(const CpFiniteSolution *solution, gboolean has_one_sign)
{
    return (CpAccuracy){solution->goal.bits, solution->precision, has_one_sign, solution->control};
}

/* The equations of the choices that stay in a row's end component. */
static CpBellman *new_inner_equations(const Equations *self, guint row, guint *index_of)
{
    const CpRegion *region = self->region;
    const CpFinite *finite = self->solution->finite;
    guint n_rows = 0, n_options = 0, n_entries = 0;
    cp_for_targets (place, &self->members, row) {
        const guint *first = &region->first_choice[place];
        index_of[place] = n_rows++;
        n_options += first[1] - first[0];
        n_entries += region->first_target[first[1]] - region->first_target[first[0]];
    }
    CpBellman *bellman = cp_bellman_new(finite, n_rows, n_options, n_entries);
    cp_for_targets (place, &self->members, row) {
        cp_bellman_add_row(bellman);
        cp_for_owned (choice, region->first_choice, place) {
            if (!region->is_inner[choice])
                continue;
            const CpFiniteMove *move = cp_finite_move(finite, region->origin[choice]);
            cp_bellman_add_option(bellman, choice, CP_FINITE_ZERO, move->duration);
            for (guint i = 0; i < move->n_edges; i++)
                cp_bellman_add_entry(bellman, index_of[region->targets[region->first_target[choice] + i]],
                                     move->first_weight + i);
        }
    }
    return bellman;
}

/* Sets the constant of staying to the best average there, and the places' choices to those that give it. */
static CpIterationEnd find_average(Equations *self, guint row, guint staying, guint *index_of)
{
    const CpRegion *region = self->region;
    CpFiniteSolution *solution = self->solution;
    const slong sign = solution->goal.maximise ? 1 : -1;
    g_autoptr(CpBellman) bellman = new_inner_equations(self, row, index_of);
    g_auto(CpFractions) earnings = cp_fractions_new(bellman->n_options);
    for (guint option = 0; option < bellman->n_options; option++) {
        const CpFiniteMove *move = cp_finite_move(solution->finite, region->origin[bellman->origin[option]]);
        fmpq_mul_si(&earnings.at[option], &bellman->numbers[move->earning], sign);
    }
    g_auto(CpBalls) bias = cp_balls_new(bellman->n_rows);
    g_autofree guint *policy = g_new0(guint, bellman->n_rows);
    g_autofree guint8 *ties = g_new0(guint8, bellman->n_options);
    const CpAccuracy accuracy = accuracy_of(solution, solution->has_floor);
    const CpIterationEnd end =
        cp_averages_solve(&self->constants[staying], bias.at, policy, ties, bellman, earnings.at, &accuracy);
    if (end == CP_ITERATION_DONE && self->exact != NULL) {
        g_auto(CpFractions) exact_bias = cp_fractions_new(bellman->n_rows);
        if (cp_iterate_exactly(exact_bias.at, &self->exact[staying], policy, ties, bellman, earnings.at,
                               &solution->goal.exact_work, solution->control)) {
            arb_set_fmpq(&self->constants[staying], &self->exact[staying], solution->precision);
            for (guint i = 0; i < bellman->n_rows; i++)
                arb_set_fmpq(&bias.at[i], &exact_bias.at[i], solution->precision);
        } else {
            self->exact = NULL;
        }
    }
    for (guint option = 0; option < bellman->n_options; option++)
        self->inner_ties[bellman->origin[option]] = ties[option];
    cp_for_targets (place, &self->members, row) {
        const guint node = region->nodes[place];
        solution->chosen[node] = region->origin[bellman->origin[policy[index_of[place]]]];
        arb_mul_si(&solution->bias[node], &bias.at[index_of[place]], sign, ARF_PREC_EXACT);
    }
    return end;
}

static void add_to_constant(Equations *self, guint option, guint number, guint node)
{
    const CpFiniteSolution *solution = self->solution;
    const gboolean maximise = solution->goal.maximise;
    const arb_srcptr value =
        node != CP_NO_INDEX ? &solution->values[node] : &solution->numbers[CP_FINITE_ONE];
    (maximise ? arb_addmul : arb_submul)(&self->constants[option], &solution->numbers[number], value,
                                         solution->precision);
    const fmpq *numbers = solution->finite->numbers;
    const fmpq *exact = node != CP_NO_INDEX ? cp_solution_exact(solution, node) : &numbers[CP_FINITE_ONE];
    if (exact == NULL)
        self->exact = NULL;
    if (self->exact != NULL)
        (maximise ? fmpq_addmul : fmpq_submul)(&self->exact[option], &numbers[number], exact);
}

static guint row_at(const Equations *self, guint edge)
{
    const guint place = self->region->targets[edge];
    return place < self->region->n_places ? self->row_of[place] : CP_NO_INDEX;
}

static gboolean leaves_row(const Equations *self, guint choice, guint row)
{
    cp_for_owned (edge, self->region->first_target, choice)
        if (row_at(self, edge) != row)
            return TRUE;
    return FALSE;
}

static void add_choice(Equations *self, guint choice)
{
    const CpRegion *region = self->region;
    const CpFinite *finite = self->solution->finite;
    const CpFiniteMove *move = cp_finite_move(finite, region->origin[choice]);
    const guint *targets = cp_finite_targets(finite, region->origin[choice]);
    const guint option = cp_bellman_add_option(self->bellman, choice, move->leak, CP_FINITE_ONE);
    if (cp_solution_earning(self->solution, move) != CP_FINITE_ZERO)
        add_to_constant(self, option, move->earning, CP_NO_INDEX);
    for (guint i = 0; i < move->n_edges; i++) {
        const guint column = row_at(self, region->first_target[choice] + i);
        cp_bellman_add_entry(self->bellman, column, move->first_weight + i);
        if (column == CP_NO_INDEX)
            add_to_constant(self, option, move->first_weight + i, targets[i]);
    }
}

static CpIterationEnd write_equations(Equations *self)
{
    const CpRegion *region = self->region;
    const gboolean is_average = self->solution->goal.measure == CP_FINITE_AVERAGE;
    const guint staying = cp_solution_staying(self->solution, FALSE);
    g_autofree guint *index_of = g_new(guint, region->n_places);
    for (guint row = 0; row < self->members.n_nodes; row++) {
        cp_bellman_add_row(self->bellman);
        cp_for_targets (place, &self->members, row)
            cp_for_owned (choice, region->first_choice, place)
                if (region->is_usable[choice] && leaves_row(self, choice, row))
                    add_choice(self, choice);
        if (!region->can_stay[self->members.targets[self->members.first[row]]] || staying == CP_NO_INDEX)
            continue;
        const guint option = cp_bellman_add_option(self->bellman, CP_NO_INDEX, CP_FINITE_ONE, CP_FINITE_ONE);
        add_to_constant(self, option, staying, CP_NO_INDEX);
        const CpIterationEnd end = is_average ? find_average(self, row, option, index_of) : CP_ITERATION_DONE;
        if (end != CP_ITERATION_DONE)
            return end;
    }
    return CP_ITERATION_DONE;
}

/* The merits of a row's choices, and the choice of each place that need not head for another. */
static void record_choices(const Equations *self, guint8 *has_chosen, guint row, guint chosen,
                           const guint8 *ties)
{
    const CpRegion *region = self->region;
    const CpBellman *bellman = self->bellman;
    CpFiniteSolution *solution = self->solution;
    const gboolean is_average = solution->goal.measure == CP_FINITE_AVERAGE;
    const guint exit = bellman->origin[chosen];
    CpTie staying = CP_TIE_NONE;
    cp_for_owned (option, bellman->first_option, row) {
        const guint choice = bellman->origin[option];
        if (choice == CP_NO_INDEX && (option == chosen || !is_average))
            staying = ties[option];
        if (choice == CP_NO_INDEX || ties[option] == CP_TIE_NONE)
            continue;
        solution->merits[region->origin[choice]] = cp_region_tie(region, choice);
        solution->is_doubtful[region->origin[choice]] = ties[option] == CP_TIE_CLOSE;
    }
    const gboolean may_stay = staying != CP_TIE_NONE;
    cp_for_targets (place, &self->members, row) {
        const guint node = region->nodes[place];
        has_chosen[place] = exit == CP_NO_INDEX;
        cp_for_owned (choice, region->first_choice, place) {
            const CpTie tie = is_average && may_stay ? self->inner_ties[choice]
                              : may_stay             ? staying
                                                     : CP_TIE_COVERED;
            if (region->is_inner[choice] && tie != CP_TIE_NONE) {
                solution->merits[region->origin[choice]] = may_stay ? CP_MERIT_SAFE : CP_MERIT_TIED;
                solution->is_doubtful[region->origin[choice]] = tie == CP_TIE_CLOSE;
            }
            if (region->is_inner[choice] && solution->chosen[node] == CP_NO_INDEX)
                solution->chosen[node] = region->origin[choice];
        }
        if (is_average && may_stay)
            solution->home_of[node] = region->nodes[region->group_of[place]] + 1;
    }
    if (exit != CP_NO_INDEX) {
        has_chosen[region->graph.node_of[exit]] = TRUE;
        solution->chosen[region->nodes[region->graph.node_of[exit]]] = region->origin[exit];
    }
}

/* The choices are recorded however it ends, since they are the best so far. */
static CpIterationEnd solve_equations(const Equations *self)
{
    const CpRegion *region = self->region;
    const CpBellman *bellman = self->bellman;
    CpFiniteSolution *solution = self->solution;
    g_auto(CpBalls) values = cp_balls_new(bellman->n_rows);
    g_auto(CpFractions) exact = cp_fractions_new(self->exact != NULL ? bellman->n_rows : 0);
    g_autofree guint *policy = g_new0(guint, bellman->n_rows);
    g_autofree guint8 *ties = g_new0(guint8, bellman->n_options + 1);
    const CpAccuracy accuracy =
        accuracy_of(solution, solution->has_floor && solution->goal.measure != CP_FINITE_AVERAGE);
    const CpIterationEnd end = cp_totals_solve(values.at, policy, ties, bellman, self->constants, &accuracy);
    const gboolean is_exact = end == CP_ITERATION_DONE && self->exact != NULL &&
                              cp_iterate_exactly(exact.at, NULL, policy, ties, bellman, self->exact,
                                                 &solution->goal.exact_work, solution->control);
    g_autofree guint8 *has_chosen = g_new0(guint8, region->n_places);
    for (guint row = 0; row < bellman->n_rows; row++) {
        if (!solution->goal.maximise) {
            arb_neg(&values.at[row], &values.at[row]);
            if (is_exact)
                fmpq_neg(&exact.at[row], &exact.at[row]);
        }
        cp_for_targets (place, &self->members, row) {
            if (is_exact)
                cp_solution_set_exact(solution, region->nodes[place], &exact.at[row]);
            else
                arb_set_round(&solution->values[region->nodes[place]], &values.at[row], solution->precision);
        }
        record_choices(self, has_chosen, row, policy[row], ties);
    }
    cp_region_head_for(region, has_chosen, region->is_inner);
    return end;
}

static CpIterationEnd solve_open_places(const CpRegion *region)
{
    g_autofree guint *row_of = g_new(guint, region->n_places);
    guint n_rows = 0;
    for (guint place = 0; place < region->n_places; place++) {
        const guint first = region->group_of[place];
        row_of[place] = !region->is_open[place] ? CP_NO_INDEX : first == place ? n_rows++ : row_of[first];
    }
    if (n_rows == 0)
        return CP_ITERATION_DONE;
    CpFiniteSolution *solution = region->solution;
    const guint n_choices = region->graph.n_choices, n_options = n_choices + n_rows;
    const gboolean wants_exact = solution->goal.exact_work > 0;
    g_autoptr(CpBellman) bellman =
        cp_bellman_new(solution->finite, n_rows, n_options, region->first_target[n_choices]);
    g_auto(CpBalls) constants = cp_balls_new(n_options);
    g_auto(CpFractions) exact = cp_fractions_new(wants_exact ? n_options : 0);
    g_autofree guint8 *inner_ties = g_new0(guint8, n_choices);
    Equations self = {.region = region,
                      .solution = solution,
                      .row_of = row_of,
                      .bellman = bellman,
                      .constants = constants.at,
                      .exact = wants_exact ? exact.at : NULL,
                      .inner_ties = inner_ties};
    cp_graph_init_members(&self.members, n_rows, row_of, region->n_places);
    CpIterationEnd end = write_equations(&self);
    end = end == CP_ITERATION_DONE ? solve_equations(&self) : end;
    cp_graph_clear(&self.members);
    return end;
}

gboolean cp_component_solve(CpFiniteSolution *solution, const guint *nodes, guint count, guint *place_of,
                            GError **error)
{
    g_auto(CpRegion) region;
    const CpIterationEnd end = cp_region_init(&region, solution, nodes, count, place_of)
                                   ? solve_open_places(&region)
                                   : CP_ITERATION_STOPPED;
    if (end == CP_ITERATION_DONE)
        return TRUE;
    if (cp_control_check(solution->control, error))
        g_set_error(
            error, CP_ERROR, CP_ERROR_LIMIT,
            end == CP_ITERATION_TOO_LARGE
                ? "%u configurations all lead to one another, and their equations do not fit in memory"
                : "plays among %u configurations last too long for their values to be certified",
            count);
    return FALSE;
}
