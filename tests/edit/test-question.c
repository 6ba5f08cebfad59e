#include "core/edit/lines/question.h"
#include "tests/support/fixtures.h"

/* Takes the edited document over, in place of the old one. */
static void step(CpDocument **document, CpDocument *edited)
{
    g_assert_nonnull(edited);
    cp_document_unref(*document);
    *document = edited;
}

static void assert_text(const CpDocument *document, const char *expected)
{
    g_autofree char *text = cp_document_text(document);
    g_assert_cmpstr(text, ==, expected);
}

static void test_question(void)
{
    g_autoptr(CpDocument) document = fixture_document("ocmdp 1\nstate q\nbound 3 # wealth\n");
    step(&document, cp_edit_set_threshold(document, " 1/2 ", NULL));
    step(&document, cp_edit_set_objective(document, CP_MINIMISE, CP_OBJECTIVE_TOP,
                                          (const char *const[]){"q", "a b", NULL}, NULL));
    step(&document, cp_edit_set_start(document, "q", "2", NULL));
    step(&document, cp_edit_set_counter(document, "my jobs", "-1", NULL));
    step(&document, cp_edit_set_bound(document, "10^18", NULL));
    assert_text(document,
                "ocmdp 1\ncounter \"my jobs\" offset -1\nstate q\nbound 10^18 # wealth\nstart q at 2\n"
                "objective min top q, \"a b\"\nthreshold 1/2\n");
    step(&document, cp_edit_set_threshold(document, "", NULL));
    step(&document, cp_edit_set_counter(document, NULL, NULL, NULL));
    step(&document, cp_edit_set_bound(document, NULL, NULL));
    step(&document,
         cp_edit_set_objective(document, CP_MAXIMISE, CP_OBJECTIVE_REACH, (const char *const[]){NULL}, NULL));
    assert_text(document, "ocmdp 1\nstate q\nbound inf # wealth\nstart q at 2\nobjective max reach *\n");
}

static void test_refuses_more_than_an_expression(void)
{
    static const char *const typed[] = {"1 # x", "1, 2", "1\nstate q", "1 +", "-1: q -> a"};
    g_autoptr(CpDocument) document = cp_document_new();
    for (guint i = 0; i < G_N_ELEMENTS(typed); i++) {
        g_assert_null(cp_edit_set_bound(document, typed[i], NULL));
        g_assert_null(cp_edit_set_start(document, "q", typed[i], NULL));
        g_assert_null(cp_edit_set_constant(document, "c", typed[i], NULL));
    }
}

static void test_description(void)
{
    g_autoptr(CpDocument) document = fixture_document("ocmdp 1\nstate q\nnote old\n");
    step(&document, cp_edit_set_description(document, "Take #2", "one\r\n\r\ntwo\n", NULL));
    assert_text(document, "ocmdp 1\ntitle Take #2\nstate q\nnote one\nnote\nnote two\n");
    step(&document, cp_edit_set_description(document, NULL, "", NULL));
    assert_text(document, "ocmdp 1\nstate q\n");
}

static void test_constants(void)
{
    g_autoptr(CpDocument) document =
        fixture_document("ocmdp 1\nconst p = 1/2  # fair\nconst r = 2*k\nstate p\n");
    step(&document, cp_edit_set_constant(document, "p", "1/3", NULL));
    step(&document, cp_edit_set_constant(document, "k", "4", NULL));
    step(&document, cp_edit_set_constant(document, "z", "r", NULL));
    assert_text(document,
                "ocmdp 1\nconst p = 1/3  # fair\nconst k = 4\nconst r = 2*k\nconst z = r\nstate p\n");
    step(&document, cp_edit_remove_constant(document, "p"));
    g_assert_null(cp_document_declaration(document, CP_LINE_CONST, "p"));
    g_assert_null(cp_edit_rename_constant(document, "k", "r", NULL));
}

static void test_rename_constant(void)
{
    g_autoptr(CpDocument) document = fixture_document("ocmdp 1\nconst e = 1e2 # e\nbound\"e\"\n"
                                                      "action e e when e..e+ee -> e: e [e], 1-e: e\n"
                                                      "  e..: e -> e: e\n");
    step(&document, cp_edit_rename_constant(document, "e", "k", NULL));
    assert_text(document, "ocmdp 1\nconst k = 1e2 # e\nbound k\naction e e when k..k+ee -> k: e [k], 1-k: e\n"
                          "  k..: e -> k: e\n");
    step(&document, cp_edit_rename_constant(document, "k", "inf", NULL));
    g_assert_nonnull(cp_document_first(document, CP_LINE_BOUND)->expression.text);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/question/question", test_question);
    g_test_add_func("/question/refuses-more-than-an-expression", test_refuses_more_than_an_expression);
    g_test_add_func("/question/description", test_description);
    g_test_add_func("/question/constants", test_constants);
    g_test_add_func("/question/rename-constant", test_rename_constant);
    return g_test_run();
}
