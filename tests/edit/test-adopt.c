#include <string.h>

#include "core/base/error.h"
#include "core/document/draft.h"
#include "core/edit/lines/setting.h"
#include "core/edit/strategy/adopt.h"
#include "tests/support/fixtures.h"

static const char TEXT[] = "ocmdp 1\nstate s\naction s a [-1] -> s\naction s b [+1] -> s\n"
                           "action s c [0] -> s\nstart s at 2\nobjective max terminate *\n"
                           "strategy one\n1: s -> a\n2..: s -> b\nstrategy two\n1..: s -> c\n";

/* With NULL, the line is removed. */
static CpModel *with_line(const CpModel *model, guint index, const char *text)
{
    g_autoptr(CpDraft) draft = cp_draft_new(model->document);
    const CpLineId id = cp_document_line(model->document, index)->id;
    if (text)
        cp_draft_replace(draft, id, text);
    else
        cp_draft_remove(draft, id);
    g_autoptr(CpDocument) document = cp_draft_finish(draft, NULL);
    return cp_model_compile(document, NULL);
}

static CpModel *adopt(const CpModel *model, const CpModel *origin, guint strategy, const char *expected_name)
{
    g_autofree char *name = NULL;
    g_autoptr(GError) error = NULL;
    g_autoptr(CpDocument) document =
        cp_edit_adopt_strategy(model, origin, origin->strategies[strategy].strategy, &name, &error);
    g_assert_no_error(error);
    g_assert_cmpstr(name, ==, expected_name);
    CpModel *adopted = cp_model_compile(document, NULL);
    g_assert_cmpstr(adopted->strategies[adopted->selected].name, ==, expected_name);
    return adopted;
}

static void test_replaces_nothing(void)
{
    g_autoptr(CpModel) origin = fixture_model(TEXT);
    g_autoptr(CpModel) first = adopt(origin, origin, 0, "best");
    g_autoptr(CpModel) second = adopt(first, origin, 1, "best2");
    g_autoptr(CpModel) again = adopt(second, origin, 0, "best");
    g_assert_cmpuint(again->n_strategies, ==, 4);
    g_assert_true(cp_model_same_problem(origin, again));
}

static void test_follows_edits(void)
{
    g_autoptr(CpModel) origin = fixture_model(TEXT);
    g_autoptr(CpModel) renamed = with_line(origin, 3, "action s up [+1] -> s");
    g_assert_true(cp_model_same_problem(origin, renamed));
    g_autoptr(CpModel) adopted = adopt(renamed, origin, 0, "best");
    g_autofree char *text = cp_document_text(adopted->document);
    g_assert_nonnull(strstr(text, "2..: s -> up"));

    g_autoptr(CpModel) steeper = with_line(origin, 3, "action s b [+2] -> s");
    g_assert_false(cp_model_same_problem(origin, steeper));

    g_autoptr(CpModel) without = with_line(origin, 3, NULL);
    g_autoptr(GError) error = NULL;
    g_autofree char *name = NULL;
    g_assert_null(cp_edit_adopt_strategy(without, origin, origin->strategies[0].strategy, &name, &error));
    g_assert_error(error, CP_ERROR, CP_ERROR_INVALID);
    g_assert_nonnull(strstr(error->message, "“b” in “s”"));
}

static void test_settings(void)
{
    g_autoptr(CpDocument) document =
        fixture_document("ocmdp 1\nview chain folded 1\nview  Chain\tfold  1 8\nview chain fold 9\n");
    g_assert_cmpstr(cp_setting(document, "chain", "fold"), ==, "1 8");
    g_assert_null(cp_setting(document, "chain", "show"));

    g_autoptr(CpDocument) changed = cp_edit_set_setting(document, "chain", "fold", "2", NULL);
    g_autofree char *text = cp_document_text(changed);
    g_assert_cmpstr(text, ==, "ocmdp 1\nview chain folded 1\nview chain fold 2\n");
    g_autoptr(CpDocument) removed = cp_edit_set_setting(document, "chain", "fold", NULL, NULL);
    g_assert_null(cp_setting(removed, "chain", "fold"));
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/adopt/replaces-nothing", test_replaces_nothing);
    g_test_add_func("/adopt/follows-edits", test_follows_edits);
    g_test_add_func("/adopt/settings", test_settings);
    return g_test_run();
}
