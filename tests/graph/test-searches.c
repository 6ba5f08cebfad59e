/* The searches of core/graph against their definitions, on small random graphs whose sets fit in a word. */
#include "core/graph/choices.h"

enum {
    MAX_NODES = 7,
    MAX_CHOICES = 3 * MAX_NODES,
    N_SAMPLES = 3000
};

typedef struct {
    guint first_choice[MAX_NODES + 1], first_target[MAX_CHOICES + 1], targets[2 * MAX_CHOICES];
    guint8 is_usable[MAX_CHOICES];
    CpChoiceGraph graph;
    guint marked;
} Sample;

static void sample_init(Sample *sample, GRand *rand)
{
    const int n = g_rand_int_range(rand, 1, MAX_NODES + 1);
    guint n_choices = 0, n_targets = 0;
    *sample = (Sample){.marked = g_rand_int(rand)};
    sample->marked &= g_rand_int(rand) % (1U << n);
    for (int node = 0; node < n; node++) {
        for (int left = g_rand_int_range(rand, 0, 4); left > 0; left--) {
            for (int width = g_rand_int_range(rand, 1, 3); width > 0; width--)
                sample->targets[n_targets++] = g_rand_int_range(rand, 0, n);
            sample->is_usable[n_choices] = g_rand_int_range(rand, 0, 8) > 0;
            sample->first_target[++n_choices] = n_targets;
        }
        sample->first_choice[node + 1] = n_choices;
    }
    cp_choice_graph_init(&sample->graph, n, sample->first_choice, sample->first_target, sample->targets);
}

static guint targets_of(const Sample *sample, guint choice)
{
    guint set = 0;
    cp_for_targets (target, &sample->graph.out, choice)
        set |= 1U << target;
    return set;
}

/* The nodes with a way into `goal` by usable choices that stay within a set. */
static guint leading_to(const Sample *sample, guint goal, guint within)
{
    for (guint round = 0; round < MAX_NODES; round++)
        for (guint choice = 0; choice < sample->graph.n_choices; choice++)
            if (sample->is_usable[choice] && (targets_of(sample, choice) & goal) &&
                !(targets_of(sample, choice) & ~within))
                goal |= (1U << sample->graph.node_of[choice]) & within;
    return goal;
}

static guint8 *to_marks(guint8 *marks, guint set)
{
    for (guint node = 0; node < MAX_NODES; node++)
        marks[node] = (set >> node) & 1;
    return marks;
}

static void assert_marks(const guint8 *marks, guint set)
{
    guint8 expected[MAX_NODES];
    g_assert_cmpmem(marks, MAX_NODES, to_marks(expected, set), MAX_NODES);
}

static void check_plain(Sample *sample)
{
    const guint n = sample->graph.n_nodes;
    g_auto(CpGraph) plain = {0}, reversed = {0};
    cp_graph_init_chosen(&plain, &sample->graph, sample->is_usable);
    cp_graph_init_reversed(&reversed, &plain, n);
    guint8 marks[MAX_NODES];
    cp_graph_reach(to_marks(marks, sample->marked), &reversed);
    assert_marks(marks, leading_to(sample, sample->marked, ~0U));

    guint component_of[MAX_NODES], distances[MAX_NODES];
    const guint n_components = cp_graph_components(component_of, &plain);
    g_autofree guint8 *is_closed = cp_graph_closed_components(&plain, component_of, n_components);
    for (guint from = 0; from < n; from++) {
        const guint coming = leading_to(sample, 1U << from, ~0U);
        gboolean all_return = TRUE;
        cp_graph_distances(distances, &plain, from);
        for (guint to = 0; to < n; to++) {
            const gboolean goes = (leading_to(sample, 1U << to, ~0U) >> from) & 1,
                           returns = (coming >> to) & 1;
            g_assert_cmpint(distances[to] != CP_NO_INDEX, ==, goes);
            g_assert_cmpint(component_of[from] == component_of[to], ==, goes && returns);
            g_assert_true(!goes || component_of[to] <= component_of[from]);
            all_return &= !goes || returns;
            cp_for_targets (next, &plain, to)
                g_assert_true(!goes || distances[next] <= distances[to] + 1);
        }
        g_assert_cmpint(is_closed[component_of[from]], ==, all_return);
    }
}

static void test_periods(void)
{
    /* Cycles of 4 and -6 through node 0, one of 0 through nodes 3 and 4, and none through node 5. */
    const CpGraph graph = {6, (guint[]){0, 2, 3, 5, 6, 8, 8}, (guint[]){1, 2, 0, 0, 3, 4, 3, 5}};
    const int shifts[] = {1, -1, 3, -5, 7, 9, -9, 1};
    guint component_of[6];
    const guint n_components = cp_graph_components(component_of, &graph);
    g_autofree gulong *periods = cp_graph_periods(&graph, shifts, component_of, n_components);
    for (guint node = 0; node < graph.n_nodes; node++)
        g_assert_cmpuint(periods[component_of[node]], ==, node < 3 ? 2 : 0);
}

static void check_reaching(Sample *sample)
{
    const CpChoiceGraph *graph = &sample->graph;
    guint8 marks[MAX_NODES];
    cp_choices_can_reach(to_marks(marks, sample->marked), NULL, graph, sample->is_usable);
    assert_marks(marks, leading_to(sample, sample->marked, ~0U));

    guint risky = sample->marked, sure = ~0U, heading[MAX_NODES] = {0};
    for (guint round = 0; round <= MAX_NODES; round++) {
        guint able = 0, safe = 0;
        for (guint choice = 0; choice < graph->n_choices; choice++) {
            able |= (guint)sample->is_usable[choice] << graph->node_of[choice];
            safe |= (guint)(sample->is_usable[choice] && !(targets_of(sample, choice) & risky))
                    << graph->node_of[choice];
        }
        risky |= able & ~safe;
        sure = leading_to(sample, sample->marked, sure);
    }
    cp_choices_must_risk(to_marks(marks, sample->marked), NULL, graph, sample->is_usable);
    assert_marks(marks, risky);
    g_assert_true(cp_choices_can_reach_surely(to_marks(marks, sample->marked), heading, graph,
                                              sample->is_usable, NULL));
    assert_marks(marks, sure);
    for (guint choice = 0; choice < graph->n_choices; choice++)
        sample->is_usable[choice] &= heading[graph->node_of[choice]] == choice;
    g_assert_cmpuint(leading_to(sample, sample->marked, sure), ==, sure);
}

static void check_end_components(Sample *sample)
{
    const CpChoiceGraph *graph = &sample->graph;
    guint8 expected[MAX_CHOICES] = {0};
    guint mates[MAX_NODES] = {0}, group_of[MAX_NODES];
    for (guint set = 1; set < 1U << graph->n_nodes; set++) {
        gboolean is_connected = TRUE;
        for (guint node = 0; node < graph->n_nodes && is_connected; node++)
            is_connected = !((set >> node) & 1) || leading_to(sample, 1U << node, set) == set;
        for (guint choice = 0; is_connected && choice < graph->n_choices; choice++) {
            if (sample->is_usable[choice] &&
                !((targets_of(sample, choice) | 1U << graph->node_of[choice]) & ~set)) {
                expected[choice] = TRUE;
                mates[graph->node_of[choice]] |= set;
            }
        }
    }
    const gboolean has_any = cp_end_components(group_of, sample->is_usable, graph, NULL);
    g_assert_cmpmem(sample->is_usable, MAX_CHOICES, expected, MAX_CHOICES);
    g_assert_cmpint(has_any, ==, memchr(expected, TRUE, MAX_CHOICES) != NULL);
    for (guint node = 0; node < graph->n_nodes; node++)
        g_assert_cmpint(group_of[node], ==, g_bit_nth_lsf(mates[node] | 1U << node, -1));
}

typedef struct {
    void (*check)(Sample *sample);
} Property;

static void test_random(gconstpointer property)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(13);
    for (guint i = 0; i < N_SAMPLES; i++) {
        Sample sample;
        sample_init(&sample, rand);
        ((const Property *)property)->check(&sample);
        cp_choice_graph_clear(&sample.graph);
    }
}

/* A ladder of rings, in which each node may go round its ring, or else up or down. A round for each rung
 * would take hours. */
static void test_long_ladder(void)
{
    const guint ring = 20, n = 10000 * ring;
    g_autofree guint *first_choice = g_new0(guint, n + 2);
    g_autofree guint *first_target = g_new0(guint, 2 * n + 1);
    g_autofree guint *targets = g_new(guint, 3 * n);
    for (guint node = 0; node < n; node++) {
        targets[3 * node] = node - node % ring + (node + 1) % ring;
        targets[3 * node + 1] = node < ring ? n : node - ring;
        targets[3 * node + 2] = MIN(node + ring, n);
        first_target[2 * node + 1] = 3 * node + 1;
        first_target[2 * node + 2] = 3 * node + 3;
        first_choice[node + 1] = first_choice[node + 2] = 2 * node + 2;
    }
    g_auto(CpChoiceGraph) graph = {0};
    cp_choice_graph_init(&graph, n + 1, first_choice, first_target, targets);
    g_autofree guint8 *is_inner = memset(g_malloc(2 * n), TRUE, 2 * n);
    g_autofree guint *group_of = g_new(guint, n + 1);
    g_assert_true(cp_end_components(group_of, is_inner, &graph, NULL));
    for (guint node = 0; node < n; node++) {
        g_assert_cmpuint(group_of[node], ==, node - node % ring);
        g_assert_true(is_inner[2 * node] && !is_inner[2 * node + 1]);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_data_func("/graph/plain", &(Property){check_plain}, test_random);
    g_test_add_data_func("/graph/reaching", &(Property){check_reaching}, test_random);
    g_test_add_data_func("/graph/end-components", &(Property){check_end_components}, test_random);
    g_test_add_func("/graph/periods", test_periods);
    g_test_add_func("/graph/long-ladder", test_long_ladder);
    return g_test_run();
}
