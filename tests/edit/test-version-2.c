/* Edits of rewards, questions, families, rates and ends that stay. */
#include <string.h>

#include "core/edit/drawing/clipboard.h"
#include "core/edit/lines/named-question.h"
#include "core/edit/lines/question.h"
#include "core/edit/lines/retype.h"
#include "core/edit/lines/reward.h"
#include "core/edit/lines/spelling.h"
#include "core/edit/strategy/adopt.h"
#include "core/edit/strategy/intervals.h"
#include "core/edit/strategy/strategies.h"
#include "tests/support/fixtures.h"

/* Takes the document over. It has each of these lines, or after a "!" nothing that holds the rest. */
static void assert_lines(CpDocument *taken, gboolean is_sound, ...)
{
    g_autoptr(CpDocument) document = taken;
    g_assert_nonnull(document);
    g_autofree char *text = cp_document_text(document);
    va_list lines;
    va_start(lines, is_sound);
    for (const char *line; (line = va_arg(lines, const char *));) {
        g_autofree char *whole = g_strconcat(line, "\n", NULL);
        if (line[0] == '!' ? strstr(text, line + 1) != NULL : strstr(text, whole) == NULL)
            g_error("expected %s in:\n%s", line, text);
    }
    va_end(lines);
    g_autoptr(CpModel) model = cp_model_compile(document, NULL);
    g_assert_cmpint(cp_model_is_sound(model), ==, is_sound);
}

static CpLineId state(const CpModel *model, const char *name)
{
    return model->states[cp_model_find_state(model, name)].line_id;
}

static CpLineId action(const CpModel *model, const char *owner, const char *name)
{
    const CpState *found = &model->states[cp_model_find_state(model, owner)];
    return found->actions[cp_state_find_action(found, name)].rules[0].line_id;
}

#define EDIT(model, change)                                                                                  \
    ({                                                                                                       \
        g_autoptr(CpDrawingEdit) edit = cp_drawing_edit_new((model)->document);                              \
        change;                                                                                              \
        cp_drawing_edit_finish(edit, NULL);                                                                  \
    })

static void test_renames(void)
{
    g_autoptr(CpModel) model = fixture_case("workshop", NULL);
    assert_lines(EDIT(model, cp_drawing_rename_state(edit, state(model, "busy"), "by")), TRUE,
                 "reward cost in idle \"by\" by order once = n + 1", "!busy", NULL);
    assert_lines(EDIT(model, cp_drawing_rename_action(edit, action(model, "idle", "order(1)"), "buy")), TRUE,
                 "reward cost by buy(k) = 1", "idle -> buy(k); busy -> 1/2: a, fast",
                 "idle -> \"buy(3)\"; busy -> a", "!order", NULL);
    assert_lines(EDIT(model, cp_drawing_rename_action(edit, action(model, "busy", "a"), "slow")), TRUE,
                 "reward cost in idle, broken by a, b = price", "reward cost in busy by slow = price", NULL);
    /* It must not come to be paid as another state's action of that name is. */
    assert_lines(EDIT(model, cp_drawing_rename_action(edit, action(model, "busy", "fast"), "b")), TRUE,
                 "reward cost in idle, broken by a, b = price", "reward cost in busy by a = price", NULL);
    assert_lines(cp_edit_rename_constant(model->document, "k", "most", NULL), TRUE,
                 "reward cost by order(most) = 1", "discount 1/most", NULL);
    assert_lines(cp_edit_set_counter(model->document, "work", NULL, NULL), TRUE, "= price*work", "!jobs",
                 NULL);
    assert_lines(cp_edit_set_counter(model->document, NULL, NULL, NULL), TRUE, "reward cost = counter", NULL);
    g_assert_null(cp_edit_set_counter(model->document, "price", NULL, NULL));
    g_assert_null(cp_edit_rename_constant(model->document, "price", "jobs", NULL));
    g_assert_null(cp_edit_rename_constant(model->document, "price", "min", NULL));
}

static void test_deletions(void)
{
    g_autoptr(CpModel) model = fixture_case("workshop", NULL);
    assert_lines(EDIT(model, cp_drawing_delete(edit, &CP_PART(state(model, "broken")), 1)), TRUE,
                 "reward cost by a = price", "!reward down",
                 "min reach busy when 9 before idle when 0 from busy at k threshold < 1/2",
                 "until broken discount 1/k", NULL);
    assert_lines(EDIT(model, cp_drawing_delete(edit, &CP_PART(action(model, "idle", "order(1)")), 1)), TRUE,
                 "!order", NULL);
    const CpPart first = {action(model, "busy", "fast"), 0};
    assert_lines(EDIT(model, cp_drawing_delete(edit, &first, 1)), TRUE,
                 "action busy fast -> 1/2^d: busy [-d] for d in 1..min(k, 4)", NULL);
    g_autoptr(CpModel) lone = fixture_compile(
        "ocmdp 2\nstate s\nstate t\nreward r in t = 1\nstart s at 1\nquestion q: max average r\n");
    assert_lines(EDIT(lone, cp_drawing_delete(edit, &CP_PART(state(lone, "t")), 1)), TRUE, "reward r = 0",
                 NULL);
}

static CpDocument *paste(const CpModel *source, CpLineId line, const CpDocument *document)
{
    g_autofree char *text = cp_drawing_copy(source->document, &CP_PART(line), 1);
    g_autoptr(GArray) pasted = g_array_new(FALSE, FALSE, sizeof(CpPart));
    return cp_edit_paste(document, text, 0, 0, pasted, NULL);
}

static void test_clipboard(void)
{
    g_autoptr(CpModel) model = fixture_case("workshop", NULL);
    assert_lines(paste(model, state(model, "busy"), model->document), TRUE,
                 "reward cost in busy2 by fast when 2.. = price*jobs", "!in busy2 by a", NULL);
    assert_lines(paste(model, action(model, "idle", "order(1)"), model->document), TRUE,
                 "action idle order2 for n in 1..k when 0..n -> 2: busy [=n+1]",
                 "reward cost in idle by order2 once = n + 1", "reward cost in idle by order2(k) = 1", NULL);
    g_autoptr(CpDocument) empty = cp_document_new();
    assert_lines(paste(model, state(model, "busy"), empty), FALSE, "time continuous", "const price = 2",
                 "reward cost in busy by a = price", "= price*counter", NULL);
    g_autoptr(CpDocument) discrete = fixture_document("ocmdp 1\nstate s\naction s a -> s\n");
    g_assert_null(paste(model, state(model, "busy"), discrete));
    assert_lines(
        EDIT(model, cp_drawing_set_source(edit, action(model, "busy", "fast"), state(model, "broken"))), TRUE,
        "reward cost in broken by fast when 2.. = price*jobs", "!in busy by fast", NULL);
}

static void test_labels(void)
{
    g_autoptr(CpModel) model = fixture_case("workshop", NULL);
    const CpLineId order = action(model, "idle", "order(1)"), b = action(model, "broken", "b");
    assert_lines(EDIT(model, cp_drawing_set_guard(edit, order, "jobs <= n + 1")), TRUE,
                 "order for n in 1..k when 0..n + 1 -> 2: busy [=n+1]", NULL);
    assert_lines(EDIT(model, cp_drawing_add_outcome(edit, b, state(model, "busy"))), TRUE,
                 "b [=0] -> 1: idle, 1: busy", NULL);
    assert_lines(EDIT(model, cp_drawing_step_update(edit, CP_PART(b), 1)), TRUE, "b [=0] -> 1: idle", NULL);
    assert_lines(EDIT(model, cp_drawing_set_update(edit, CP_PART(b), "= k")), TRUE, "b [=k] -> 1: idle",
                 NULL);
    assert_lines(EDIT(model, cp_drawing_set_family(edit, CP_PART(b), "i in 1..2")), TRUE,
                 "b for i in 1..2 [=0] -> 1: idle", NULL);
    assert_lines(EDIT(model, cp_drawing_set_targets(edit, &CP_PART(state(model, "idle")), 1, FALSE)), TRUE,
                 "!objective", NULL);
    g_assert_null(EDIT(model, cp_drawing_set_targets(edit, &CP_PART(state(model, "idle")), 1, TRUE)));

    g_autoptr(CpModel) walk =
        fixture_compile("ocmdp 1\nconst p = 1/3\nstate s\naction s a -> p: s [+1], s [-1]\naction s b -> "
                        "s\nstart s at 1\nobjective max terminate *\n");
    assert_lines(EDIT(walk, cp_drawing_set_time(edit, TRUE)), TRUE, "ocmdp 2", "a -> p: s [+1], 1-p: s [-1]",
                 "b -> 1: s", NULL);
    g_autoptr(CpModel) rates = fixture_compile("ocmdp 2\ntime continuous\nstate s\naction s a -> 1: s [+1], "
                                               "3: s [-1]\nstart s at 1\nobjective max terminate *\n");
    assert_lines(EDIT(rates, cp_drawing_set_time(edit, FALSE)), TRUE, "a -> 1/4: s [+1], 3/4: s [-1]",
                 "!time", NULL);
}

static void test_typed_ranges(void)
{
    static const char *const ranges[][2] = {{"counter < 990", "1..989"},
                                            {">= k", "k.."},
                                            {"2 < jobs ≤ k", "3..k"},
                                            {"jobs = 4", "4"},
                                            {"5 > jobs", "1..4"},
                                            {"jobs > k", "k+1.."},
                                            {" 2 .. 9", "2..9"},
                                            {"..9", "1..9"},
                                            {"", ""},
                                            {"x < 3", NULL},
                                            {"1 < jobs > 2", NULL},
                                            {"1, 2", NULL}};
    g_autoptr(CpDocument) document = fixture_document("ocmdp 2\ncounter jobs\n");
    for (guint i = 0; i < G_N_ELEMENTS(ranges); i++) {
        g_autofree char *range = cp_typed_range(document, ranges[i][0], NULL);
        g_assert_cmpstr(range, ==, ranges[i][1]);
    }
}

static void test_questions(void)
{
    g_autoptr(CpModel) model = fixture_case("workshop", NULL);
    const CpDocument *document = model->document;
    const CpLine *breaks = cp_document_declaration(document, CP_LINE_QUESTION, "breaks");
    g_autoptr(CpDocument) asking = cp_edit_ask_line(document, breaks, NULL);
    assert_lines(cp_edit_set_start(asking, "idle", "2", NULL), TRUE, "from idle at 2 threshold < 1/2",
                 "start idle at 0", NULL);
    assert_lines(cp_edit_set_question_part(asking, breaks, CP_QUESTION_NAME, "fails", NULL), TRUE,
                 "ask fails", "!breaks", NULL);
    assert_lines(cp_edit_set_question_part(asking, breaks, CP_QUESTION_GOAL, "busy when jobs >= 5", NULL),
                 TRUE, "!reach broken", NULL);
    assert_lines(cp_edit_set_question_part(asking, breaks, CP_QUESTION_BARRIER, "k", NULL), TRUE,
                 "before * when k from busy at k threshold < 1/2", NULL);
    g_assert_null(cp_edit_set_question_part(asking, breaks, CP_QUESTION_GOAL, "idle from busy at 1", NULL));
    assert_lines(cp_edit_set_measure(asking, breaks, CP_MEASURE_AVERAGE, NULL), TRUE,
                 "question breaks: min average cost from busy at k", NULL);
    assert_lines(cp_edit_remove_question(asking, breaks, NULL), TRUE, "!breaks", NULL);
    assert_lines(cp_edit_set_bound(document, "20", NULL), TRUE, "bound 20 stay", NULL);

    const CpLine *reward = cp_document_first(document, CP_LINE_REWARD);
    assert_lines(cp_edit_set_reward_scope(document, reward, "fast", NULL), TRUE, "reward cost by fast = jobs",
                 NULL);
    assert_lines(cp_edit_set_reward_scope(document, reward, "by a when jobs > 2 once", NULL), TRUE,
                 "reward cost by a when 3.. once = jobs", NULL);
}

static CpDocument *completed(CpDocument *taken)
{
    g_autoptr(CpDocument) document = taken;
    g_autoptr(CpModel) model = cp_model_compile(document, NULL);
    CpDocument *whole = cp_edit_complete_strategies(model);
    g_autoptr(CpModel) after = cp_model_compile(whole, NULL);
    g_assert_nonnull(after->strategies[0].strategy);
    return whole;
}

#define CHOICE                                                                                               \
    "state s\naction s a -> s [+1]\naction s b -> s [-1]\nstart s at 1\nquestion q: max reach * when 0\n"

static void test_rows_follow_the_ends(void)
{
    g_autoptr(CpDocument) plain =
        fixture_document("ocmdp 2\n" CHOICE "bound 9\nstrategy x\n  1..4: s -> a\n  5..8: s -> b\n");
    assert_lines(completed(cp_edit_set_stay(plain, CP_LINE_FLOOR, TRUE, NULL)), TRUE, "0..4: s -> a", NULL);
    assert_lines(completed(cp_edit_set_stay(plain, CP_LINE_BOUND, TRUE, NULL)), TRUE, "5..: s -> b", NULL);

    g_autoptr(CpDocument) cyclic =
        fixture_document("ocmdp 2\n" CHOICE "strategy x\n  1: s -> a\n  2: s -> b\n  repeat from 1\n");
    assert_lines(completed(cp_edit_set_stay(cyclic, CP_LINE_FLOOR, TRUE, NULL)), TRUE,
                 "  0: s -> a\n  1: s -> a\n  2: s -> b\n  repeat from 1", NULL);
    g_autoptr(CpDocument) even = fixture_document("ocmdp 2\nfloor stay\n" CHOICE
                                                  "strategy x\n  0: s -> a\n  1: s -> b\n  repeat from 0\n");
    assert_lines(completed(cp_edit_set_stay(even, CP_LINE_FLOOR, FALSE, NULL)), TRUE,
                 "  1: s -> b\n  2: s -> a\n  repeat from 1", NULL);
}

static void test_cells(void)
{
    g_autoptr(CpModel) model = fixture_case("workshop", NULL);
    assert_lines(cp_edit_cut(model, "1", NULL), TRUE, "  0: idle -> order(k); busy -> 1/2: a, fast", NULL);
    assert_lines(cp_edit_cut(model, "9", NULL), TRUE, "  9..: busy -> fast", NULL);
    g_assert_null(cp_edit_cut(model, "10", NULL));
    assert_lines(cp_edit_choose(model, 0, 0, cp_state_find_action(model->states, "order(2)"), NULL), TRUE,
                 "0..2: idle -> order(2); busy -> 1/2: a, fast", NULL);

    g_autoptr(CpDocument) renamed =
        EDIT(model, cp_drawing_rename_action(edit, action(model, "idle", "order(1)"), "buy"));
    g_autoptr(CpModel) later = cp_model_compile(renamed, NULL);
    g_autofree char *name = NULL;
    assert_lines(cp_edit_adopt_strategy(later, model, model->strategies[0].strategy, &name, NULL), TRUE,
                 "0..2: idle -> buy(3); busy -> 1/2: a, 1/2: fast", NULL);
}

static void test_retyping(void)
{
    g_autoptr(CpDocument) document = fixture_document("ocmdp 1\nstate s\naction s a -> s\nstate t\n");
    g_autoptr(CpFaults) faults = cp_faults_new();
    g_autoptr(CpDocument) changed =
        cp_edit_retype(document, "ocmdp 1\nstate s\naction s a [=2] -> s # why\nstate t", faults);
    g_assert_cmpuint(cp_faults_count(faults), ==, 0);
    for (guint i = 0; i < 4; i++)
        g_assert_cmpuint(cp_document_line(changed, i)->id, ==, cp_document_line(document, i)->id);
    assert_lines(cp_document_ref(changed), FALSE, "ocmdp 2\nstate s\naction s a [=2] -> s # why\nstate t",
                 NULL);

    assert_lines(cp_edit_retype(document, "ocmdp 1\nstate s\naction s a ->\nstate t\n", faults), FALSE,
                 "action s a -> s\n# unfinished: action s a ->\nstate t", NULL);
    g_assert_cmpuint(cp_faults_get(faults, 0)->line, ==, 3);
    assert_lines(cp_edit_retype(document, "ocmdp 1\nstate s\nsta\naction s a -> s\n", faults), FALSE,
                 "state s\n# unfinished: sta\naction s a -> s", "!state t", NULL);
    assert_lines(cp_edit_retype(document, "state u\n", faults), FALSE,
                 "ocmdp 1\nstate s\naction s a -> s\nstate t\n# unfinished: state u", NULL);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/version-2/renames", test_renames);
    g_test_add_func("/version-2/deletions", test_deletions);
    g_test_add_func("/version-2/clipboard", test_clipboard);
    g_test_add_func("/version-2/labels", test_labels);
    g_test_add_func("/version-2/typed-ranges", test_typed_ranges);
    g_test_add_func("/version-2/questions", test_questions);
    g_test_add_func("/version-2/ends", test_rows_follow_the_ends);
    g_test_add_func("/version-2/cells", test_cells);
    g_test_add_func("/version-2/retyping", test_retyping);
    return g_test_run();
}
