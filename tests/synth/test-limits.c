/* Every kind of limit, taken alone, against the certified values of random members of random families. In a
 * whole search a limit that is a little too tight would mostly go unnoticed. */
#include "core/chain/solve/evaluate.h"
#include "core/synth/prove/frontier.h"
#include "core/synth/prove/split.h"
#include "core/synth/relax/curvature.h"
#include "core/synth/relax/fit.h"
#include "tests/support/random-model.h"
#include "tests/synth/requests.h"

typedef struct {
    const char *name, *range, *partition;
    gboolean randomised;
} Setting;

static CpModel *random_model(GRand *rand, const Setting *setting)
{
    const RandomShape shape = {.max_states = 4,
                               .max_bound = strstr(setting->range, "bound") != NULL ? 9 : 0,
                               .max_update = g_rand_int_range(rand, 1, 3),
                               .guards = g_rand_boolean(rand)};
    g_autofree char *text = random_model_text(rand, &shape);
    g_autofree char *moved = random_model_move(text, setting->range);
    g_test_message("%s", moved);
    return fixture_model(moved);
}

/* Some mix of the corners of each cell, or the member nearest to the relaxed policy. */
static CpCandidate *some_member(const CpFamily *family, const CpRelaxation *relaxation, gboolean is_near,
                                GRand *rand)
{
    const CpMdp *mdp = &relaxation->relaxed->mdp;
    g_autofree double *uses = is_near ? cp_relaxation_uses(relaxation) : g_new(double, mdp->n_choices + 1);
    const guint32 pattern = g_rand_int(rand);
    for (guint choice = 0; !is_near && choice < mdp->n_choices; choice++) {
        const guint node = mdp->choices[choice].node;
        const guint cell = 4 * cp_relaxed_place(relaxation->relaxed, node)->first_interval +
                           relaxation->relaxed->spots[node].state;
        uses[choice] = pattern >> (4 * cell + 2 * (mdp->choices[choice].label & 1)) % 32 & 3;
    }
    double regret = 0;
    return cp_fit(family, relaxation->relaxed, NULL, uses, &regret);
}

static void assert_limits(const CpProblem *problem, const arf_t limit, const CpCandidate *member)
{
    g_autoptr(CpStrategy) strategy = cp_candidate_strategy(member, NULL);
    cp_auto_value(value);
    cp_auto_arf(sure);
    /* An average of exactly 0 may be enclosed without any digit being known. */
    g_assert_true(cp_evaluate(&value, problem->model, problem->model->asked, strategy, 20, NULL, NULL) ||
                  (problem->question->measure == CP_MEASURE_AVERAGE && arb_contains_zero(value.ball)));
    cp_problem_sure_end(sure, problem, &value);
    g_assert_false(cp_problem_prefers(problem, sure, limit));
}

/* Returns how often the second-order limit was the better one. */
static guint check_path(const CpProblem *problem, GRand *rand)
{
    gssize bytes = 0;
    guint n_curved = 0;
    CpBranch *branch = cp_branch_root(problem->n_intervals, problem->randomised, &bytes);
    for (guint depth = 0; depth < 10; depth++) {
        g_autoptr(CpFamily) family = cp_branch_family(branch, problem, NULL);
        g_autoptr(CpRelaxation) relaxation =
            cp_relaxation_new(family, g_rand_int_range(rand, 1, 20), NULL, 1000000);
        cp_auto_arf(limit);
        if (problem->randomised && cp_curvature_limit(limit, family, relaxation) &&
            cp_problem_prefers(problem, relaxation->limit, limit))
            n_curved++;
        else
            arf_set(limit, relaxation->limit);
        for (int is_near = FALSE; is_near <= TRUE; is_near++) {
            g_autoptr(CpCandidate) member = some_member(family, relaxation, is_near, rand);
            assert_limits(problem, limit, member);
        }
        g_autoptr(GPtrArray) children = g_ptr_array_new_with_free_func((GDestroyNotify)cp_branch_unref);
        if (cp_split(children, branch, family, relaxation, 0) != CP_SPLIT_DONE)
            break;
        cp_branch_unref(branch);
        branch = g_ptr_array_steal_index(children, g_rand_int_range(rand, 0, children->len));
    }
    cp_branch_unref(branch);
    g_assert_cmpint(bytes, ==, 0);
    return n_curved;
}

static void test_limits(gconstpointer data)
{
    const Setting *setting = data;
    guint n_curved = 0;
    for (guint seed = 0; seed < (g_test_thorough() ? 1000 : 40); seed++) {
        g_autoptr(GRand) rand = g_rand_new_with_seed(seed + g_str_hash(setting->name));
        g_autoptr(CpModel) model = random_model(rand, setting);
        g_autoptr(CpPartition) partition = cp_model_parse_partition(model, setting->partition, NULL);
        const CpStrategyClass class = {.partition = partition, .randomised = setting->randomised};
        g_autoptr(CpProblem) problem = cp_problem_new(model, model->asked, &class, NULL, NULL, NULL);
        n_curved += check_path(problem, rand);
    }
    g_assert_cmpint(n_curved > 0, ==, setting->randomised);
}

/* Half of the models are short, and half have the counter's ends far from the start. */
static void test_every_measure(void)
{
    guint n_curved[N_RANDOM_MEASURES] = {0};
    for (guint seed = 0; seed < (g_test_thorough() ? 12000 : 480); seed++) {
        g_autoptr(GRand) rand = g_rand_new_with_seed(seed);
        const RandomMeasure measure = seed % N_RANDOM_MEASURES;
        const guint kind = seed / N_RANDOM_MEASURES % 4;
        const RandomShape shape = {
            .max_states = 3, .max_bound = kind == 3 ? 0 : 8, .max_update = 2, .guards = g_rand_boolean(rand)};
        g_autofree char *text = random_question_text(rand, &shape, measure);
        g_autofree char *moved = random_question_stretch(text, kind == 2 ? "10^4" : NULL, NULL);
        g_test_message("%s", moved);
        g_autoptr(CpModel) model = fixture_compile(moved);
        g_autoptr(CpPartition) partition = cp_model_partition_new(model, 1);
        const CpStrategyClass class = {.partition = partition, .randomised = TRUE};
        g_autoptr(CpProblem) problem =
            cp_model_is_sound(model) ? cp_problem_new(model, model->asked, &class, NULL, NULL, NULL) : NULL;
        if (problem != NULL)
            n_curved[measure] += check_path(problem, rand);
    }
    for (RandomMeasure measure = 0; measure < N_RANDOM_MEASURES; measure++)
        g_assert_cmpuint(n_curved[measure], >, 0);
}

/* With narrow windows and a discount, much of the second-order limit rests on the ways into the far stretch.
 */
static void test_discounted_entries(void)
{
    g_autoptr(CpModel) model = fixture_model("ocmdp 2\nbound 10^4\nstate s\nstate t\n"
                                             "action s a -> t [+2]\naction s b -> 2/3: s [+1], 1/3: t [+1]\n"
                                             "action t a -> s [+2]\naction t b -> t [+1]\n"
                                             "reward r in s by a when 1..2 = 2\nreward r in t by b when 1..2 "
                                             "= 3\nreward r by b when 3..4 = 2\nreward r = 1\n"
                                             "start s at 1\nquestion q: max total r discount 1/2\n");
    g_autoptr(CpPartition) partition = cp_partition_new(1);
    const CpStrategyClass class = {.partition = partition, .randomised = TRUE};
    g_autoptr(CpProblem) problem = cp_problem_new(model, model->asked, &class, NULL, NULL, NULL);
    g_autoptr(CpFamily) family = cp_family_of_class(problem, 1);
    g_autoptr(CpRelaxation) relaxation = cp_relaxation_new(family, 1, NULL, 0);
    guint n_entries = 0;
    for (guint node = CP_N_SINKS; node < relaxation->relaxed->mdp.n_nodes; node++) {
        if (relaxation->relaxed->spots[node].kind != CP_SPOT_ENTRY)
            continue;
        /* Out there every step earns 1. */
        g_assert_cmpfloat(relaxation->optimum->limits[node], >=, 2);
        n_entries++;
    }
    g_assert_cmpuint(n_entries, >, 0);
}

/* While memory is short, taking a family and putting back its two halves never widens the frontier by more
 * than the depth of the tree. */
static void test_frontier_stays_small(void)
{
    g_autoptr(CpModel) model = fixture_case("queue", NULL);
    g_autoptr(CpProblem) problem = cp_problem_new(
        model, model->asked, &(CpStrategyClass){.partition = model->partition}, NULL, NULL, NULL);
    const guint depth = 12;
    gssize bytes = 0;
    CpFrontier *frontier = cp_frontier_new(problem);
    cp_frontier_add(frontier, cp_opening_new(cp_branch_root(2, FALSE, &bytes), problem), FALSE);
    guint n_leaves = 0;
    for (CpOpening *opening; (opening = cp_frontier_take(frontier)) != NULL; cp_opening_free(opening)) {
        n_leaves += cp_branch_depth(opening->branch) == depth;
        for (int half = 0; half < 2 && cp_branch_depth(opening->branch) < depth; half++) {
            CpOpening *child = cp_opening_child(opening, cp_branch_action(opening->branch, 0, 0, 0, half));
            arf_set_ui_2exp_si(child->limit, cp_branch_depth(child->branch), -8);
            cp_frontier_add(frontier, child, TRUE);
        }
        g_assert_cmpuint(cp_frontier_size(frontier), <=, depth + 1);
    }
    g_assert_cmpuint(n_leaves, ==, 1 << depth);
    cp_frontier_free(frontier);
    g_assert_cmpint(bytes, ==, 0);
}

int main(int argc, char **argv)
{
    static const Setting settings[] = {
        {"bounded", "bound 8\nstart s0 at 4\n", "1..", TRUE},
        {"unbounded", "start s0 at 3\n", "1..", TRUE},
        {"plateaus", "bound 250\nstart s0 at 100\n", "1..90, 91..", FALSE},
        {"far-start", "start s0 at 5000\n", "1..2, 3..", FALSE},
        {"far-cut", "bound 10^4\nstart s0 at 4990\n", "1..5000, 5001..", FALSE},
        {"far-period", "bound 10^4\nstart s0 at 4999\n", "1, 2..3 repeat from 1", FALSE},
    };
    g_test_init(&argc, &argv, NULL);
    for (gsize i = 0; i < G_N_ELEMENTS(settings); i++) {
        g_autofree char *path = g_strconcat("/limits/", settings[i].name, NULL);
        g_test_add_data_func(path, &settings[i], test_limits);
    }
    g_test_add_func("/limits/every-measure", test_every_measure);
    g_test_add_func("/limits/discounted-entries", test_discounted_entries);
    g_test_add_func("/limits/frontier-stays-small", test_frontier_stays_small);
    return g_test_run();
}
