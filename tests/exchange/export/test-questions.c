/* The files for PRISM and Storm give the answers that the document gives, to every kind of question. */
#include "core/chain/solve/evaluate.h"
#include "core/exchange/export/dot.h"
#include "core/exchange/export/drn.h"
#include "core/exchange/export/prism.h"
#include "core/exchange/export/table.h"
#include "core/synth/search/synth.h"
#include "tests/exchange/prism/support.h"
#include "tests/support/random-model.h"

typedef gboolean (*Export)(GString *out, const CpModel *model, const CpQuestion *question,
                           const CpStrategy *strategy, const CpControl *control, GError **error);

static char *exported(Export write, const CpModel *model, const CpStrategy *strategy)
{
    GString *out = g_string_new(NULL);
    g_assert_true(write(out, model, model->asked, strategy, NULL, NULL));
    return g_string_free(out, FALSE);
}

static CpModel *through_prism(const CpModel *model, const CpStrategy *strategy)
{
    g_autofree char *text = exported(cp_export_prism, model, strategy);
    char *list = exported(cp_export_properties, model, strategy);
    g_autoptr(GBytes) properties = g_bytes_new_take(list, strlen(list));
    return import_bytes(text, strlen(text), &(CpPrismOptions){.properties = properties, .question = "q"});
}

/* The question's reward is the last: `time` comes after the document's own. */
static void append_earning(GString *rewards, const char *line, guint state, const char *by)
{
    const char *amount = strrchr(line, strchr(line, ',') != NULL ? ',' : '[');
    if (amount != NULL)
        g_string_append_printf(rewards, "reward r in s%u%s = %.*s\n", state, by,
                               (int)strcspn(amount + 1, "]"), amount + 1);
}

/* A reading of DRN that shares nothing with its writer: each listed state becomes a state, and no counter
 * moves. */
static CpModel *through_drn(const CpModel *model, const CpStrategy *strategy)
{
    g_autofree char *text = exported(cp_export_drn, model, strategy);
    g_autoptr(GString) document =
        g_string_new("ocmdp 2\nbound 2\nstart s0 at 1\nstate none\naction none a -> 1: none");
    g_autoptr(GString) rewards =
        g_string_new(strstr(text, "@type: CTMC") != NULL ? "\ntime continuous\n" : "\n");
    g_autoptr(GString) goal = g_string_new("none"), barrier = g_string_new("none");
    g_auto(GStrv) lines = g_strsplit(strstr(text, "@model\n"), "\n", -1);
    guint state = 0, n_choices = 0;
    for (char **line = lines; *line != NULL; line++) {
        if (g_str_has_prefix(*line, "state ")) {
            state = g_ascii_strtoull(*line + strlen("state "), NULL, 10);
            g_string_append_printf(document, "\nstate s%u", state);
            append_earning(rewards, *line, state, "");
            if (strstr(*line, " target") != NULL)
                g_string_append_printf(goal, " s%u", state);
            if (strstr(*line, " barrier") != NULL)
                g_string_append_printf(barrier, " s%u", state);
        } else if (g_str_has_prefix(*line, "\taction ")) {
            g_autofree char *by = g_strdup_printf(" by a%u", ++n_choices);
            g_string_append_printf(document, "\naction s%u a%u ->", state, n_choices);
            append_earning(rewards, *line, state, by);
        } else if (g_str_has_prefix(*line, "\t\t")) {
            g_string_append_printf(document, "%s %s: s%lu", g_str_has_suffix(document->str, "->") ? "" : ",",
                                   strchr(*line, ':') + 2, (unsigned long)g_ascii_strtoull(*line, NULL, 10));
        }
    }
    static const char *const measures[] = {[CP_MEASURE_REACH] = "reach",
                                           [CP_MEASURE_AVOID] = "avoid",
                                           [CP_MEASURE_TOTAL] = "total r",
                                           [CP_MEASURE_AVERAGE] = "average r"};
    const CpQuestion *asked = model->asked;
    g_string_append_printf(document, "%squestion q: %s %s", rewards->str,
                           asked->direction == CP_MAXIMISE ? "max" : "min", measures[asked->measure]);
    if (asked->goal != NULL || asked->is_discounted)
        g_string_append_printf(document, "%s %s", asked->measure == CP_MEASURE_TOTAL ? " until" : "",
                               goal->str);
    if (asked->barrier != NULL)
        g_string_append_printf(document, " before %s", barrier->str);
    return fixture_model(document->str);
}

static void assert_alike(const CpValue *before, const CpValue *after)
{
    g_assert_cmpint(cp_value_infinity(before), ==, cp_value_infinity(after));
    if (cp_value_infinity(before) == 0)
        g_assert_cmpfloat_with_epsilon(cp_value_double(before), cp_value_double(after),
                                       1e-8 * ABS(cp_value_double(before)) + 1e-25);
}

static CpModel *random_model(GRand *rand, guint round, RandomShape shape)
{
    for (;;) {
        g_autofree char *text = random_question_text(rand, &shape, round % N_RANDOM_MEASURES);
        g_autoptr(CpModel) model = fixture_model(text);
        g_autofree char *file = exported(cp_export_prism, model, NULL);
        /* A discount becomes a plain total, which no tool lets be negative. The export says so. */
        if (model->asked->is_discounted && strstr(file, "negative part") != NULL)
            continue;
        g_test_message("%s", text);
        return g_steal_pointer(&model);
    }
}

/* With CP_EXPORTS set to a folder, the files and their values are left there, to run through PRISM itself. */
static void keep_files(const CpModel *model, const CpStrategy *strategy, guint round, const CpValue *value)
{
    if (g_getenv("CP_EXPORTS") == NULL)
        return;
    g_autofree char *text = exported(cp_export_prism, model, strategy),
                    *list = exported(cp_export_properties, model, strategy);
    g_autofree char *answer = cp_value_text(value, 15);
    const char *const files[][2] = {{"prism", text}, {"props", list}, {"value", answer}};
    for (gsize i = 0; i < G_N_ELEMENTS(files); i++) {
        g_autofree char *path = g_strdup_printf("%s/%s-%u.%s", g_getenv("CP_EXPORTS"),
                                                strategy != NULL ? "chain" : "model", round, files[i][0]);
        g_assert_true(g_file_set_contents_full(path, files[i][1], -1, G_FILE_SET_CONTENTS_NONE, 0644, NULL));
    }
}

static void test_chains(void)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(14);
    for (guint round = 0; round < 300; round++) {
        g_autoptr(CpModel) model = random_model(rand, round, (RandomShape){3, 10, 3, TRUE, TRUE, TRUE});
        g_autoptr(CpStrategy) strategy = fixture_strategy(model, NULL);
        g_autoptr(CpModel) imported = through_prism(model, strategy), listed = through_drn(model, strategy);
        cp_auto_value(before);
        cp_auto_value(after);
        fixture_value(&before, model, 15);
        keep_files(model, strategy, round, &before);
        fixture_value(&after, imported, 15);
        assert_alike(&before, &after);
        fixture_value(&after, listed, 15);
        assert_alike(&before, &after);
    }
}

static CpSynthesis *optimum(const CpModel *model)
{
    CpSynthesis *best = cp_synthesise(model, model->asked, &(CpStrategyClass){.kind = CP_CLASS_ALL},
                                      &(CpSynthOptions){.optimise = TRUE, .digits = 15}, NULL, NULL);
    g_assert_true(best->optimal);
    return best;
}

static void test_models(void)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(15);
    for (guint round = 0; round < 200; round++) {
        g_autoptr(CpModel) model = random_model(rand, round, (RandomShape){3, 8, 3, TRUE, FALSE, FALSE});
        g_autoptr(CpModel) imported = through_prism(model, NULL), listed = through_drn(model, NULL);
        g_autoptr(CpSynthesis) before = optimum(model), after = optimum(imported), again = optimum(listed);
        keep_files(model, NULL, round, &before->value);
        assert_alike(&before->value, &after->value);
        assert_alike(&before->value, &again->value);
    }
}

static const char QUEUE[] =
    "ocmdp 2\ntime continuous\ncounter jobs\nfloor stay\nbound 3 stay\nstate s\nstate lost\n"
    "action s go for v in 1..2 -> 1: s [+1], 2*v: s [-1], 1/10^400: s [=0]\n"
    "reward cost = jobs^2 - 1/2\nreward cost by go once = 1\nstart s at 0\n"
    "question cost: min average cost threshold 2\n"
    "question never: max avoid lost threshold < 1/2\n"
    "question multi: min total time\n"
    "question soon: min total time discount 1\n"
    "question \"from 2\": max reach * when 3 before * when 0 from s at 2\n"
    "strategy slow\n0..: s -> go(1)\n";

static void test_spelling(void)
{
    g_autoptr(CpModel) model = fixture_model(QUEUE);
    g_autofree char *list = exported(cp_export_properties, model, NULL);
    g_assert_cmpstr(
        list, ==,
        "\"cost\": R{\"rate_of_cost\"}min=? [ S ];\n"
        "\"cost__passes\": !(R{\"rate_of_cost\"}>2 [ S ]);\n"
        "\"never\": Pmax=? [ G !\"target_never\" ];\n"
        "\"never__passes\": P<1/2 [ G !\"target_never\" ];\n"
        "\"multi_\": R{\"time\"}min=? [ C ];\n"
        "\"from_2\": filter(max, Pmax=? [ !\"barrier_from_2\" U \"target_from_2\" ], \"start_from_2\");\n");
    g_autofree char *text = exported(cp_export_prism, model, NULL);
    static const char *const notes[] = {"soon is left out", "doubles cannot hold", "negative part",
                                        "same optima",      "another start",       "multi is a least total"};
    for (gsize i = 0; i < G_N_ELEMENTS(notes); i++)
        assert_contains(text, notes[i]);
    g_autoptr(CpStrategy) strategy = fixture_strategy(model, NULL);
    g_autofree char *listing = exported(cp_export_drn, model, strategy);
    assert_contains(listing, "\"never\": P=? [ G !false ]");
    assert_contains(listing, "@type: CTMC\n@parameters\n\n@reward_models\ncost time\n");

    g_autoptr(GString) others = g_string_new(NULL);
    cp_export_model_dot(others, model, model->asked);
    cp_export_strategy_csv(others, model, strategy);
    cp_export_strategy_latex(others, model, strategy);
    static const char *const parts[] = {"label=\"go(2)\"", "label=\"4 | -1\"",           " | =0\"",
                                        "are rates",       "reward cost by go once = 1", "\n0,3,,s,go(1),1\n",
                                        "$[0, 3]$ & go(1)"};
    for (gsize i = 0; i < G_N_ELEMENTS(parts); i++)
        assert_contains(others->str, parts[i]);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/export/questions/chains", test_chains);
    g_test_add_func("/export/questions/models", test_models);
    g_test_add_func("/export/questions/spelling", test_spelling);
    return g_test_run();
}
