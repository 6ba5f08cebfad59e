/* The edits of the counter strip, and keeping strategies whole. */
#include "core/edit/lines/question.h"
#include "core/edit/strategy/intervals.h"
#include "core/edit/strategy/strategies.h"
#include "core/edit/strategy/strategy-table.h"
#include "core/model/choices.h"
#include "core/model/objective.h"
#include "tests/support/fixtures.h"
#include "tests/support/random-model.h"

#define HEAD                                                                                                 \
    "ocmdp 1\nconst k = 8\nstate s\naction s a -> s [+1]\naction s b -> s [-1]\nstart s at 1\n"              \
    "objective max terminate *\n"
#define GUARDED HEAD "action s c when 4..6 -> s [-2]\n"

/* Takes the document over, and compares its lines about strategies, blank lines aside. */
static void assert_strategies(CpDocument *taken, const char *expected)
{
    g_autoptr(CpDocument) document = taken;
    g_assert_nonnull(document);
    g_autoptr(GString) text = g_string_new(NULL);
    for (guint i = 0; i < cp_document_n_lines(document); i++) {
        const CpLine *line = cp_document_line(document, i);
        if (line->kind >= CP_LINE_PARTITION)
            g_string_append_printf(text, "%s\n", line->text);
    }
    g_assert_cmpstr(text->str, ==, expected);
}

static void assert_refused(const CpDocument *document, GError **error, const char *part)
{
    g_assert_null(document);
    g_assert_nonnull(*error);
    assert_contains((*error)->message, part);
    g_clear_error(error);
}

static void test_shift(void)
{
    static const struct {
        const char *text;
        int step;
        const char *expected;
    } cases[] = {
        {"8", -1, "7"},        {"k+1", -1, "k"},      {"10^9", -1, "10^9-1"}, {"10^9-1", 1, "10^9"},
        {"k - 3", 1, "k-2"},   {"k*-1", 1, "k*-1+1"}, {"1e+3", 1, "1e+3+1"},  {"2*(k+1)", 1, "2*(k+1)+1"},
        {"2^+3", 1, "2^+3+1"}, {"k", 0, "k"}};
    g_autoptr(CpModel) model = fixture_compile(HEAD);
    cp_auto_fmpz(step);
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        fmpz_set_si(step, cases[i].step);
        g_autofree char *text = cp_expression_shift(cases[i].text, step, model->constants);
        g_assert_cmpstr(text, ==, cases[i].expected);
    }
}

static void test_cut(void)
{
    g_autoptr(CpModel) model = fixture_compile(HEAD "strategy x\n  1..: s->1/3:a,b  # odds\n");
    assert_strategies(cp_edit_cut(model, "10^18", NULL),
                      "partition 1..10^18-1, 10^18..\nstrategy x\n"
                      "  1..10^18-1: s->1/3:a,b  # odds\n  10^18..: s->1/3:a,b\n");
    assert_strategies(cp_edit_cut(model, "k+1", NULL),
                      "partition 1..k, k+1..\nstrategy x\n  1..k: s->1/3:a,b  # odds\n  k+1..: s->1/3:a,b\n");
    GError *error = NULL;
    assert_refused(cp_edit_cut(model, "1", &error), &error, "above 1");
    assert_refused(cp_edit_cut(model, "5/2", &error), &error, "whole number");
    assert_refused(cp_edit_cut(model, "10^101", &error), &error, "below 10^100");
    assert_refused(cp_edit_cut(model, "5 # x", &error), &error, "");
}

static void test_cut_at_a_keyword(void)
{
    g_autoptr(CpModel) model = fixture_compile(HEAD "const note = 3\nstrategy x\n  1..: s -> a\n");
    assert_strategies(
        cp_edit_cut(model, "note + 1", NULL),
        "partition 1..note, note + 1..\nstrategy x\n  1..note: s -> a\n  (note + 1)..: s -> a\n");
}

static void test_move_and_merge(void)
{
    g_autoptr(CpModel) model = fixture_compile(
        HEAD "bound 20\nstrategy x\n  1..3: s -> a\n  4..3: s -> a\n  4..k: s -> b\n  k+1..: s -> a\n");
    assert_strategies(cp_edit_move_cut(model, 1, "2", NULL),
                      "partition 1, 2..k, k+1..\nstrategy x\n  1: s -> a\n  2..k: s -> b\n  k+1..: s -> a\n");
    assert_strategies(cp_edit_merge(model, 1, NULL),
                      "partition 1..k, k+1..\nstrategy x\n  1..k: s -> a\n  k+1..: s -> a\n");
    GError *error = NULL;
    assert_refused(cp_edit_move_cut(model, 1, "9", &error), &error, "below 9");
    assert_refused(cp_edit_move_cut(model, 2, "20", &error), &error, "above 4 and below 20");
    assert_refused(cp_edit_cut(model, "4", &error), &error, "already");
}

static void test_repeat(void)
{
    g_autoptr(CpModel) plain = fixture_compile(HEAD "strategy x\n  1..2: s -> a\n  3..: s -> b\n");
    assert_strategies(
        cp_edit_set_repeat(plain, 0, NULL),
        "partition 1..2, 3..4 repeat from 1\nstrategy x\n  1..2: s -> a\n  3..4: s -> b\n  repeat from 1\n");
    g_autoptr(CpModel) model =
        fixture_compile(HEAD "strategy x\n  1..2: s -> a\n  3..4: s -> b\n  repeat from 3\n");
    assert_strategies(
        cp_edit_move_cut(model, 1, "2", NULL),
        "partition 1, 2..4 repeat from 2\nstrategy x\n  1: s -> a\n  2..4: s -> b\n  repeat from 2\n");
    assert_strategies(cp_edit_move_cut(model, 2, "k", NULL),
                      "partition 1..2, 3..k-1 repeat from 3\nstrategy x\n"
                      "  1..2: s -> a\n  3..k-1: s -> b\n  repeat from 3\n");
    assert_strategies(cp_edit_cut(model, "7", NULL),
                      "partition 1..2, 3..4, 5..6 repeat from 3\nstrategy x\n"
                      "  1..2: s -> a\n  3..4: s -> b\n  5..6: s -> b\n  repeat from 3\n");
    assert_strategies(cp_edit_merge(model, 2, NULL),
                      "partition 1..2, 3..\nstrategy x\n  1..2: s -> a\n  3..: s -> b\n");
    assert_strategies(cp_edit_merge(model, 1, NULL),
                      "partition 1..4 repeat from 1\nstrategy x\n  1..4: s -> a\n  repeat from 1\n");
}

static void test_choose(void)
{
    g_autoptr(CpModel) model = fixture_compile(GUARDED "partition 1, 2..\n");
    assert_strategies(cp_edit_choose(model, 0, 0, 1, NULL),
                      "partition 1, 2..\nstrategy mine\n  1: s -> b\n  2..: s -> a\n");
    assert_strategies(cp_edit_choose(model, 1, 0, 2, NULL),
                      "partition 1, 2..3, 4..6, 7..\nstrategy mine\n"
                      "  1: s -> a\n  2..3: s -> a\n  4..6: s -> c\n  7..: s -> a\n");
    assert_strategies(cp_edit_choose_mix(model, 0, 0, (const char *[]){" 1/k", "", NULL}, NULL),
                      "partition 1, 2..\nstrategy mine\n  1: s -> 1/k: a, b\n  2..: s -> a\n");
    GError *error = NULL;
    assert_refused(cp_edit_choose(model, 0, 0, 2, &error), &error, "do not offer");
    assert_refused(cp_edit_choose_mix(model, 0, 0, (const char *[]){"0.5", "0.6", NULL}, &error), &error,
                   "11/10");
    assert_refused(cp_edit_choose_mix(model, 0, 0, (const char *[]){"-1", "", NULL}, &error), &error,
                   "negative");
    assert_refused(cp_edit_choose_mix(model, 0, 0, (const char *[]){NULL, NULL, NULL}, &error), &error,
                   "sum to 0");

    g_autoptr(CpModel) cut =
        fixture_compile(GUARDED "strategy x\n  1..3: s -> a\n  4..6: s -> c\n  7..: s -> b\n");
    assert_refused(cp_edit_merge(cut, 2, &error), &error, "guard withdraws");
}

static void test_drawn_partition(void)
{
    g_autoptr(CpModel) finer =
        fixture_compile(HEAD "partition 1, 2..3, 4..k, k+1..\nstrategy x\n  1..k: s -> a\n  9..: s -> b\n");
    g_autoptr(CpPartition) kept = cp_drawn_partition(finer);
    g_autofree char *kept_text = cp_partition_text(kept);
    g_assert_cmpstr(kept_text, ==, "1, 2..3, 4..8, 9..");
    g_autoptr(CpModel) other =
        fixture_compile(HEAD "partition 1, 2..\nstrategy x\n  1..k: s -> a\n  9..: s -> b\n");
    g_autoptr(CpPartition) own = cp_drawn_partition(other);
    g_autofree char *own_text = cp_partition_text(own);
    g_assert_cmpstr(own_text, ==, "1..8, 9..");
}

static void test_edit_mends_gaps(void)
{
    g_autoptr(CpModel) model =
        fixture_compile(HEAD "strategy x\n  2..3: s -> a; ghost -> a\n  6..: s -> b\n");
    assert_strategies(cp_edit_choose(model, 1, 0, 0, NULL), "strategy x\n  1..5: s -> a\n  6..: s -> a\n");
}

static void assert_completes(const char *text, const char *expected)
{
    g_autoptr(CpModel) model = fixture_compile(text);
    assert_strategies(cp_edit_complete_strategies(model), expected);
}

static void test_complete(void)
{
    assert_completes(HEAD, "strategy mine\n  1..: s -> a\n");
    assert_completes(HEAD "bound 9\npartition 1, 2..4\nstrategy x\n  1..4: s -> b\n",
                     "partition 1, 2..\nstrategy x\n  1..: s -> b\n");
    assert_completes(HEAD
                     "state t\naction t u -> s\naction t v -> t\nstrategy x\n  1: s -> b\n  2..: t -> v\n",
                     "strategy x\n  1: s -> b; t -> u\n  2..: t -> v; s -> a\n");
    assert_completes(GUARDED "strategy x\n  1..: s -> c\n",
                     "strategy x\n  1..3: s -> a\n  4..6: s -> c\n  7..: s -> a\n");
    assert_completes(HEAD "strategy x\n  1..: s -> 1/3: a, 1/3: b\n",
                     "strategy x\n  1..: s -> 1/3: a, 1/3: b\n");
    assert_completes(HEAD "strategy x\n  1..: s -> typo\n", "strategy x\n  1..: s -> typo\n");
    assert_completes(HEAD "strategy x\n  1: s -> a\n  3..: s -> b\n",
                     "strategy x\n  1: s -> a\n  3..: s -> b\n");

    g_autoptr(CpModel) whole = fixture_compile(HEAD "strategy x\n  1..: s -> a\n");
    g_autoptr(CpDocument) same = cp_edit_complete_strategies(whole);
    g_assert_true(same == whole->document);
}

static void test_list(void)
{
    g_autoptr(CpDocument) one = fixture_document(HEAD "strategy x\n  1: s -> b # why\n  2..: s -> b\n");
    g_autoptr(CpModel) with_one = cp_model_compile(one, NULL);
    assert_strategies(cp_edit_new_strategy(with_one),
                      "use mine\nstrategy x\n  1: s -> b # why\n  2..: s -> b\n"
                      "strategy mine\n  1: s -> a\n  2..: s -> a\n");
    g_autoptr(CpDocument) two = cp_edit_duplicate_strategy(one, "x");
    assert_strategies(cp_edit_rename_strategy(two, "x2", "my plan", NULL),
                      "use \"my plan\"\nstrategy x\n  1: s -> b # why\n  2..: s -> b\n"
                      "strategy \"my plan\"\n  1: s -> b # why\n  2..: s -> b\n");
    assert_strategies(cp_edit_delete_strategy(two, "x2"), "strategy x\n  1: s -> b # why\n  2..: s -> b\n");
    GError *error = NULL;
    assert_refused(cp_edit_rename_strategy(two, "x2", "x", &error), &error, "already");
    assert_refused(cp_edit_rename_strategy(two, "x2", "", &error), &error, "needs a name");
}

static CpDocument *random_edit(GRand *rand, const CpModel *model, gboolean *keeps_play)
{
    g_autoptr(CpPartition) drawn = cp_drawn_partition(model);
    const guint interval = g_rand_int_range(rand, 0, (int)drawn->n_intervals);
    const guint n_cuts = drawn->n_intervals - !drawn->repeats;
    const guint state = g_rand_int_range(rand, 0, (int)model->n_states);
    const int number = g_rand_int_range(rand, 2, 14);
    g_autofree char *position = g_strdup_printf("%d", number);
    switch (g_rand_int_range(rand, 0, 8)) {
    case 0:
        *keeps_play = !drawn->repeats || fmpz_cmp_si(drawn->period_end, number) >= 0;
        return cp_edit_cut(model, position, NULL);
    case 1:
        return interval < n_cuts ? cp_edit_move_cut(model, interval + 1, position, NULL) : NULL;
    case 2:
        return interval < n_cuts ? cp_edit_merge(model, interval + 1, NULL) : NULL;
    case 3:
        return cp_edit_set_repeat(model, g_rand_boolean(rand) ? interval : CP_NO_INDEX, NULL);
    case 4:
        return cp_edit_choose(model, interval, state, g_rand_int_range(rand, 0, 2), NULL);
    case 5:
        return cp_edit_choose_mix(model, interval, state, (const char *[]){"1/3", ""}, NULL);
    case 6: {
        g_autofree char *bound = g_strdup_printf("%ld", fmpz_get_si(model->asked->start_counter) + number);
        const gboolean is_bounded = number % 4 != 0 || cp_objective_kind(model->asked) == CP_OBJECTIVE_TOP;
        g_autoptr(CpDocument) moved = cp_edit_set_bound(model->document, is_bounded ? bound : NULL, NULL);
        g_autoptr(CpModel) compiled = cp_model_compile(moved, NULL);
        return cp_edit_complete_strategies(compiled);
    }
    default:
        return model->n_strategies < 3 ? cp_edit_new_strategy(model)
                                       : cp_edit_delete_strategy(model->document, model->strategies[0].name);
    }
}

static void assert_same_play(const CpModel *model, const CpStrategy *a, const CpStrategy *b)
{
    cp_auto_fmpz(counter);
    for (fmpz_one(counter);
         fmpz_cmp_ui(counter, 40) < 0 && !(model->is_bounded && fmpz_equal(counter, model->bound));
         fmpz_add_ui(counter, counter, 1)) {
        for (guint s = 0; s < model->n_states; s++) {
            if (cp_state_n_offered(&model->states[s], counter) > 1)
                g_assert_true(
                    cp_mix_equal(cp_strategy_mix(a, cp_partition_locate(a->partition, counter), s),
                                 cp_strategy_mix(b, cp_partition_locate(b->partition, counter), s)));
        }
    }
}

/* Whatever is done on the strip, every strategy stays free of faults, and a cut alone changes no play. */
static void test_random_edits(void)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(5);
    guint n_done = 0;
    for (guint round = 0; round < 120; round++) {
        const RandomShape shape = {3, round % 2 ? 12 : 0, 2, TRUE, TRUE, TRUE};
        g_autofree char *text = random_model_text(rand, &shape);
        g_autoptr(CpModel) model = fixture_model(text);
        for (guint step = 0; step < 25; step++) {
            gboolean keeps_play = FALSE;
            g_autoptr(CpDocument) edited = random_edit(rand, model, &keeps_play);
            if (!edited)
                continue;
            n_done++;
            g_autofree char *saved = cp_document_text(edited);
            g_autoptr(CpModel) before = model;
            model = fixture_model(saved);
            for (guint i = 0; i < model->n_strategies; i++) {
                if (model->strategies[i].fault)
                    g_error("%s in\n%s", model->strategies[i].fault->message, saved);
            }
            if (keeps_play)
                assert_same_play(model, before->strategies[before->selected].strategy,
                                 model->strategies[model->selected].strategy);
        }
    }
    g_assert_cmpuint(n_done, >, 1500);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/edit/intervals/shift", test_shift);
    g_test_add_func("/edit/intervals/cut", test_cut);
    g_test_add_func("/edit/intervals/cut-at-a-keyword", test_cut_at_a_keyword);
    g_test_add_func("/edit/intervals/move-and-merge", test_move_and_merge);
    g_test_add_func("/edit/intervals/repeat", test_repeat);
    g_test_add_func("/edit/intervals/choose", test_choose);
    g_test_add_func("/edit/intervals/drawn-partition", test_drawn_partition);
    g_test_add_func("/edit/intervals/edit-mends-gaps", test_edit_mends_gaps);
    g_test_add_func("/edit/strategies/complete", test_complete);
    g_test_add_func("/edit/strategies/list", test_list);
    g_test_add_func("/edit/intervals/random-edits", test_random_edits);
    return g_test_run();
}
