#include <string.h>

#include "core/base/error.h"
#include "core/exchange/export/mealy-dot.h"
#include "core/explore/mealy.h"
#include "core/model/step.h"
#include "tests/support/fixtures.h"
#include "tests/support/random-model.h"

#define WALK                                                                                                 \
    "ocmdp 1\nstate s\nstart s at 2\nobjective max terminate *\n"                                            \
    "action s a -> s [+1], s [-1]\naction s b [-1] -> s\n"

static void assert_size(const char *text, CpMealyKind kind, const char *n_memories)
{
    g_autoptr(CpModel) model = fixture_model(text);
    g_autoptr(CpStrategy) strategy = fixture_strategy(model, NULL);
    g_auto(CpMealySize) size;
    cp_mealy_size_init(&size, model, strategy, NULL);
    g_assert_cmpint(size.kind, ==, kind);
    g_autofree char *count = cp_fmpz_text(size.n_memories);
    g_assert_cmpstr(count, ==, n_memories);
}

static void test_sizes(void)
{
    assert_size(WALK "strategy x\n1..10^30: s -> a\n10^30+1..: s -> a\n", CP_MEALY_MEMORYLESS, "1");
    assert_size(WALK "strategy x\n1: s -> b\n2..: s -> a\n", CP_MEALY_INFINITE, "0");
    assert_size(WALK "bound 2^60\nstrategy x\n1: s -> b\n2..: s -> a\n", CP_MEALY_COUNTER,
                "1152921504606846975");
    assert_size(WALK "strategy x\n1: s -> b\n2..10^9: s -> a\nrepeat from 1\n", CP_MEALY_REMAINDER,
                "1000000000");
    assert_size(WALK "strategy x\n1: s -> a\n2: s -> b\n3..4: s -> a\n5: s -> b\n6: s -> a\nrepeat from 1\n",
                CP_MEALY_REMAINDER, "3");
    assert_size(WALK "strategy x\n1: s -> a\n2: s -> b\n3: s -> a\nrepeat from 2\n", CP_MEALY_REMAINDER, "2");
    assert_size(WALK "strategy x\n1..10^18: s -> a\n10^18+1: s -> b\n10^18+2: s -> a\nrepeat from 10^18+1\n",
                CP_MEALY_INFINITE, "0");
    assert_size("ocmdp 1\nstate s\nstart s at 2\nobjective max terminate *\nbound 10\n"
                "action s a [-1] when 1..4 -> s\naction s b [-1] when 5.. -> s\n",
                CP_MEALY_COUNTER, "9");
}

static void assert_plays(const CpMealy *machine, guint memory, const CpModel *model,
                         const CpStrategy *strategy, const fmpz_t counter)
{
    for (guint s = 0; s < model->n_states; s++) {
        const CpState *state = &model->states[s];
        const CpMix *played = cp_strategy_mix(machine->moves, memory, s);
        const guint n_offered = cp_state_n_offered(state, counter);
        if (n_offered > 1) {
            const guint interval = cp_partition_locate(strategy->partition, counter);
            g_assert_true(cp_mix_equal(played, cp_strategy_mix(strategy, interval, s)));
            continue;
        }
        g_assert_cmpuint(played->n_picks, ==, n_offered);
        if (n_offered == 1)
            g_assert_nonnull(cp_action_rule_at(&state->actions[played->picks[0].action], counter));
    }
}

static void test_plays_the_strategy(void)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(32);
    guint n_of_kind[CP_MEALY_INFINITE] = {0};
    for (guint round = 0; round < 600; round++) {
        const RandomShape shape = {.max_states = 2,
                                   .max_bound = round % 2 ? 30 : 0,
                                   .max_update = 2,
                                   .guards = round % 3 == 0,
                                   .mixes = round % 5 == 0,
                                   .repeats = TRUE};
        g_autofree char *text = random_model_text(rand, &shape);
        g_autoptr(CpModel) model = fixture_model(text);
        g_autoptr(CpStrategy) strategy = fixture_strategy(model, NULL);
        g_autoptr(CpMealy) machine = cp_mealy_new(model, model->asked, strategy, NULL);
        if (machine == NULL || machine->initial == CP_NO_INDEX)
            continue;
        n_of_kind[machine->kind]++;
        cp_auto_fmpz(counter);
        for (int k = 1; k < (model->is_bounded ? fmpz_get_si(model->bound) : 100); k++) {
            fmpz_set_si(counter, k);
            const int update = k - (int)fmpz_get_si(model->asked->start_counter);
            assert_plays(machine,
                         cp_mealy_update(machine, model, machine->initial,
                                         &(CpOutcome){.update = update, .reset = CP_NO_INDEX}),
                         model, strategy, counter);
        }
    }
    for (guint kind = 0; kind < G_N_ELEMENTS(n_of_kind); kind++)
        g_assert_cmpuint(n_of_kind[kind], >, 5);
}

/* The machine sees only the outcomes, while the counter moves by the model's step. */
static void test_follows_any_play(void)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(33);
    guint n_resets = 0;
    cp_auto_fmpz(counter);
    for (guint round = 0; round < 1000; round++) {
        const RandomShape shape = {2, round % 2 ? 12 : 0, 2, round % 3 == 0, round % 5 == 0, TRUE};
        g_autofree char *text = random_question_text(rand, &shape, RANDOM_REACH);
        g_autoptr(CpModel) model = fixture_model(text);
        g_autoptr(CpStrategy) strategy = fixture_strategy(model, NULL);
        g_autoptr(CpMealy) machine = cp_mealy_new(model, model->asked, strategy, NULL);
        guint memory = machine != NULL ? machine->initial : CP_NO_INDEX;
        fmpz_set(counter, model->asked->start_counter);
        for (guint step = 0; machine != NULL && step < 40 && !cp_step_has_ended(model, counter); step++) {
            assert_plays(machine, memory, model, strategy, counter);
            const guint s = g_rand_int_range(rand, 0, (gint32)model->n_states);
            const CpMix *mix = cp_strategy_mix(machine->moves, memory, s);
            if (mix->n_picks == 0)
                continue;
            const CpRule *rule = cp_action_rule_at(&model->states[s].actions[mix->picks->action], counter);
            const CpOutcome *outcome = &rule->outcomes[g_rand_int_range(rand, 0, (gint32)rule->n_outcomes)];
            memory = cp_mealy_update(machine, model, memory, outcome);
            cp_step_land(counter, model, counter, outcome);
            n_resets += outcome->reset != CP_NO_INDEX;
        }
    }
    g_assert_cmpuint(n_resets, >, 100);
}

static void test_held_ends_and_resets(void)
{
#define QUEUE                                                                                                \
    "ocmdp 2\nstate s\nstart s at 2\nquestion q: min total time\naction s a -> s [+3], s [=2]\naction s b "  \
    "[-2] -> s\n"
    assert_size(QUEUE "floor stay\nstrategy x\n0..: s -> a\n", CP_MEALY_MEMORYLESS, "1");
    assert_size(QUEUE "floor stay\nstrategy x\n0: s -> b\n1..: s -> a\n", CP_MEALY_INFINITE, "0");
    assert_size(QUEUE "bound 4 stay\nstrategy x\n1..3: s -> a\n4: s -> b\n", CP_MEALY_COUNTER, "4");
    assert_size(QUEUE "strategy x\n1: s -> a\n2: s -> b\nrepeat from 1\n", CP_MEALY_REMAINDER, "2");
    g_autoptr(CpModel) model =
        fixture_model(QUEUE "floor stay\nbound 4 stay\nstrategy x\n0: s -> a\n1: s -> b\nrepeat from 0\n");
    g_autoptr(CpStrategy) strategy = fixture_strategy(model, NULL);
    g_autoptr(GString) out = g_string_new(NULL);
    g_assert_true(cp_export_mealy(out, model, model->asked, strategy, NULL));
    static const char *const parts[] = {"start -> m3;",
                                        "m1 [label=\"0\\ns → a",
                                        "m5 [label=\"4\\ns → a",
                                        "m2 -> m1 [label=\"-2\"]",
                                        "m3 -> m5 [label=\"+3\"]",
                                        "m5 -> m3 [label=\"=2\"]"};
    for (guint i = 0; i < G_N_ELEMENTS(parts); i++)
        assert_contains(out->str, parts[i]);
}

static void test_export(void)
{
    g_autoptr(CpModel) model = fixture_case("parrondo", NULL);
    g_autoptr(CpStrategy) watch = fixture_strategy(model, "watch");
    g_autoptr(GString) out = g_string_new(NULL);
    g_assert_true(cp_export_mealy(out, model, model->asked, watch, NULL));
    g_assert_nonnull(strstr(out->str, "start -> m3;"));
    g_assert_nonnull(strstr(out->str, "m3 [label=\"0 mod 3\\nm0 → A"));
    g_assert_nonnull(strstr(out->str, "m3 -> m1 [label=\"+1\"]"));
    g_assert_nonnull(strstr(out->str, "m1 -> m3 [label=\"-1\"]"));

    g_autoptr(CpModel) solvency = fixture_case("solvency", NULL);
    g_autoptr(CpStrategy) rich_man = fixture_strategy(solvency, NULL);
    g_autoptr(GError) error = NULL;
    g_assert_false(cp_export_mealy(out, solvency, solvency->asked, rich_man, &error));
    g_assert_error(error, CP_ERROR, CP_ERROR_LIMIT);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/mealy/sizes", test_sizes);
    g_test_add_func("/mealy/plays-the-strategy", test_plays_the_strategy);
    g_test_add_func("/mealy/follows-any-play", test_follows_any_play);
    g_test_add_func("/mealy/held-ends-and-resets", test_held_ends_and_resets);
    g_test_add_func("/mealy/export", test_export);
    return g_test_run();
}
