#include "core/synth/prove/existence.h"

#include "core/decide/encode.h"
#include "core/synth/class/family.h"

typedef struct {
    CpFormula *formula;
    const CpCandidate *support;
    CpForm form;
    CpStrategy *pattern; /* says which actions may have weight */
    const CpTerm **weights, **variables;
    GPtrArray *constraints;
} Mixes;

static const CpTerm *weight_of(guint interval, guint state, guint action, gpointer user_data)
{
    const Mixes *mixes = user_data;
    const CpProblem *problem = mixes->support->problem;
    return mixes->weights[cp_problem_first_slot(problem, interval, state) + action];
}

static const CpTerm *name_weight(const Mixes *mixes, guint interval, guint state, guint action)
{
    const CpState *named = &mixes->support->problem->model->states[state];
    g_autofree char *from = cp_fmpz_text(&mixes->support->partition->starts[interval]);
    g_autofree char *meaning = g_strdup_printf("the weight of %s in %s, in the interval from %s",
                                               named->actions[action].name, named->name, from);
    return cp_term_variable(mixes->formula, 'z', meaning);
}

static void constrain_weight(Mixes *mixes, const CpTerm *weight)
{
    CpFormula *formula = mixes->formula;
    const CpTerm *constraint = cp_term_relate(
        formula, NULL, mixes->form == CP_FORM_SUPPORT ? CP_TERM_LESS : CP_TERM_AT_MOST, weight);
    if (!mixes->support->problem->randomised)
        constraint =
            cp_term_relate(formula, cp_term_relate(formula, weight, CP_TERM_EQUAL, NULL), CP_TERM_OR,
                           cp_term_relate(formula, weight, CP_TERM_EQUAL, cp_term_integer(formula, 1)));
    g_ptr_array_add(mixes->constraints, (gpointer)constraint);
}

/* The last action takes what the others leave, which saves a variable. */
static void add_cell(Mixes *mixes, guint interval, guint state)
{
    const CpProblem *problem = mixes->support->problem;
    CpFormula *formula = mixes->formula;
    const double *kept = cp_candidate_cell(mixes->support, interval, state);
    const guint n_actions = cp_problem_n_actions(problem, state);
    guint n_kept = 0;
    for (guint action = 0; action < n_actions; action++)
        n_kept += kept[action] > 0;
    if (n_kept == 0)
        return;
    fmpq *evenly = _fmpq_vec_init(n_actions);
    const CpTerm *rest = cp_term_integer(formula, 1);
    for (guint action = 0, n_seen = 0; action < n_actions; action++) {
        if (kept[action] == 0)
            continue;
        const gsize slot = cp_problem_first_slot(problem, interval, state) + action;
        fmpq_set_si(&evenly[action], 1, n_kept);
        mixes->weights[slot] = rest;
        if (++n_seen < n_kept) {
            mixes->weights[slot] = mixes->variables[slot] = name_weight(mixes, interval, state, action);
            rest = cp_term_add(formula, rest,
                               cp_term_multiply(formula, cp_term_integer(formula, -1), mixes->weights[slot]));
        }
        if (n_kept > 1)
            constrain_weight(mixes, mixes->weights[slot]);
    }
    cp_strategy_set_mix(mixes->pattern, interval, state, evenly, n_actions);
    _fmpq_vec_clear(evenly, n_actions);
}

static const CpTerm *meets_threshold(const Mixes *mixes, const CpEncoding *encoding, const fmpq_t threshold)
{
    CpFormula *formula = mixes->formula;
    const CpTerm *number = cp_term_number(formula, threshold);
    const CpProblem *problem = mixes->support->problem;
    const CpRelation order =
        problem->optimise || cp_question_passes(problem->question, 0) ? CP_TERM_AT_MOST : CP_TERM_LESS;
    const CpTerm *goal = problem->maximise ? cp_term_relate(formula, number, order, encoding->value)
                                           : cp_term_relate(formula, encoding->value, order, number);
    if (mixes->form != CP_FORM_EVERY_SOLUTION)
        return cp_term_relate(formula, encoding->equations, CP_TERM_AND, goal);
    return cp_term_for_all(formula, encoding->variables,
                           cp_term_relate(formula, encoding->equations, CP_TERM_IMPLIES, goal));
}

CpExistence *cp_existence_new(CpFormula *formula, const CpCandidate *support, CpForm form,
                              const fmpq_t threshold, const CpControl *control, GError **error)
{
    const CpProblem *problem = support->problem;
    const gsize n_weights = (gsize)support->partition->n_intervals * problem->n_slots + 1;
    g_autoptr(CpStrategy) pattern = cp_strategy_new(support->partition, problem->n_states);
    g_autofree const CpTerm **weights = g_new0(const CpTerm *, n_weights);
    g_autofree const CpTerm **variables = g_new0(const CpTerm *, n_weights);
    g_autoptr(GPtrArray) constraints = g_ptr_array_new();
    Mixes mixes = {formula, support, form, pattern, weights, variables, constraints};
    for (guint interval = 0; interval < support->partition->n_intervals; interval++)
        for (guint state = 0; state < problem->n_states; state++)
            add_cell(&mixes, interval, state);
    const CpEncodeOptions options = {.substitutes = TRUE, .weight = weight_of, .weight_data = &mixes};
    g_autoptr(CpEncoding) encoding =
        cp_encode(formula, problem->model, problem->question, pattern, &options, control, error);
    if (encoding == NULL)
        return NULL;
    g_ptr_array_add(constraints, (gpointer)meets_threshold(&mixes, encoding, threshold));
    CpExistence *existence = g_new(CpExistence, 1);
    *existence = (CpExistence){cp_term_all(formula, constraints), g_steal_pointer(&variables)};
    return existence;
}

void cp_existence_free(CpExistence *existence)
{
    g_free((gpointer)existence->variables);
    g_free(existence);
}

typedef struct {
    GPtrArray *found;
    guint n_left; /* how many more may be looked at */
} Listing;

static void list_partition(Listing *listing, const CpFamily *family, const fmpz *starts)
{
    const CpProblem *problem = family->problem;
    g_autoptr(CpCandidate) all = cp_candidate_new(problem, cp_family_partition(family, starts));
    g_autofree gboolean *allowed = g_new(gboolean, problem->n_slots + 1);
    for (guint interval = 0; interval < family->n_intervals; interval++) {
        for (guint state = 0; state < problem->n_states; state++) {
            const CpCellKind kind = cp_problem_cell(allowed, problem, all->partition, interval, state);
            if (kind == CP_CELL_CONFLICT)
                return;
            for (guint action = 0; kind == CP_CELL_OPEN && action < cp_problem_n_actions(problem, state);
                 action++)
                cp_candidate_cell(all, interval, state)[action] = allowed[action] ? 1 : 0;
        }
    }
    g_ptr_array_add(listing->found, g_steal_pointer(&all));
}

/* Counts through the cuts like an odometer. FALSE if there are too many ways. */
static gboolean list_cuts(Listing *listing, const CpFamily *family)
{
    fmpz *starts = _fmpz_vec_init(family->n_starts);
    _fmpz_vec_set(starts, family->low, family->n_starts);
    cp_auto_fmpz(high);
    guint turning = 1;
    for (; turning > 0 && listing->n_left > 0; listing->n_left--) {
        list_partition(listing, family, starts);
        for (turning = family->n_starts - 1; turning > 0; turning--) {
            fmpz_add(high, &starts[turning - 1], family->problem->max_size);
            if (fmpz_cmp(&starts[turning], high) < 0 &&
                fmpz_cmp(&starts[turning], &family->high[turning]) < 0)
                break;
        }
        fmpz_add_ui(&starts[turning], &starts[turning], 1);
        for (guint later = turning + 1; turning > 0 && later < family->n_starts; later++)
            cp_family_cut_range(&starts[later], high, family, later, &starts[later - 1]);
    }
    _fmpz_vec_clear(starts, family->n_starts);
    return turning == 0;
}

GPtrArray *cp_list_partitions(const CpProblem *problem, guint most)
{
    g_autoptr(GPtrArray) found = g_ptr_array_new_with_free_func((GDestroyNotify)cp_candidate_free);
    Listing listing = {found, most};
    for (guint count = cp_problem_fewest_intervals(problem); count <= problem->n_intervals; count++) {
        g_autoptr(CpFamily) family = cp_family_of_class(problem, count);
        if (family != NULL && !list_cuts(&listing, family))
            return NULL;
    }
    return g_steal_pointer(&found);
}

/* Multiplies the list by the subsets of one cell. */
static gboolean vary_cell(GPtrArray *supports, guint interval, guint state, guint most)
{
    const CpCandidate *all = supports->pdata[0];
    const guint n_actions = cp_problem_n_actions(all->problem, state);
    for (guint dropped = 0; dropped < n_actions; dropped++) {
        for (guint i = 0, count = supports->len; i < count; i++) {
            const double *kept = cp_candidate_cell(supports->pdata[i], interval, state);
            guint n_kept = 0;
            for (guint action = 0; action < n_actions; action++)
                n_kept += kept[action] > 0;
            if (kept[dropped] == 0 || n_kept == 1)
                continue;
            if (supports->len == most)
                return FALSE;
            CpCandidate *fewer = cp_candidate_copy(supports->pdata[i]);
            cp_candidate_cell(fewer, interval, state)[dropped] = 0;
            g_ptr_array_add(supports, fewer);
        }
    }
    return TRUE;
}

GPtrArray *cp_list_supports(const CpCandidate *all, guint most)
{
    g_autoptr(GPtrArray) supports = g_ptr_array_new_with_free_func((GDestroyNotify)cp_candidate_free);
    g_ptr_array_add(supports, cp_candidate_copy(all));
    for (guint interval = 0; interval < all->partition->n_intervals; interval++)
        for (guint state = 0; state < all->problem->n_states; state++)
            if (!vary_cell(supports, interval, state, most))
                return NULL;
    return g_steal_pointer(&supports);
}
