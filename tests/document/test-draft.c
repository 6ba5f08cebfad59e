#include "core/base/error.h"
#include "core/document/draft.h"
#include "tests/support/fixtures.h"

static void assert_result(const CpDraft *draft, const char *expected)
{
    g_autoptr(CpDocument) document = cp_draft_finish(draft, NULL);
    g_autofree char *text = cp_document_text(document);
    g_assert_cmpstr(text, ==, expected);
}

static void test_usual_order(void)
{
    g_autoptr(CpDocument) empty = cp_document_new();
    g_autoptr(CpDraft) draft = cp_draft_new(empty);
    static const char *const lines[] = {"view x",     "strategy s", "1..:",    "start q at 1", "state q",
                                        "strategy t", "use t",      "title T", "state r"};
    for (guint i = 0; i < G_N_ELEMENTS(lines); i++)
        cp_draft_add(draft, lines[i]);
    assert_result(draft,
                  "ocmdp 2\ntitle T\nstate q\nstate r\nstart q at 1\nuse t\nstrategy s\n1..:\nstrategy t\n"
                  "view x\n");
    g_assert_cmpuint(cp_document_n_lines(empty), ==, 1);
}

static void test_keeps_what_was_typed(void)
{
    g_autoptr(CpDocument) base =
        fixture_document("ocmdp 1\n\tbound 5  # five\nstate\"a b\"at(1,2)\nnote x\nnote y\n");
    const CpLine *bound = cp_document_line(base, 1), *state = cp_document_line(base, 2);
    g_autoptr(CpDraft) draft = cp_draft_new(base);
    cp_draft_set(draft, CP_LINE_NOTE, NULL);
    cp_draft_insert_after(draft, cp_document_line(base, 0)->id, "# new");
    cp_draft_replace(draft, bound->id, "bound 2*3");
    cp_draft_replace_field(draft, state->id, &state->state.name, "c");
    assert_result(draft, "ocmdp 1\n# new\n\tbound 2*3  # five\nstate c at(1,2)\n");
    g_assert_cmpstr(cp_document_find(cp_draft_peek(draft), bound->id)->expression.text, ==, "2*3");
    g_assert_null(cp_document_find(cp_draft_peek(draft), cp_document_line(base, 3)->id));
}

static void test_refuses_what_would_not_reopen(void)
{
    static const char *const lines[] = {"state", "note a\nstate q", "note a\r", "note \xff", "ocmdp 1"};
    g_autoptr(CpDocument) empty = cp_document_new();
    for (guint i = 0; i < G_N_ELEMENTS(lines); i++) {
        g_autoptr(CpDraft) draft = cp_draft_new(empty);
        g_autoptr(GError) error = NULL;
        cp_draft_insert_after(draft, cp_draft_add(draft, lines[i]), "state fine");
        g_assert_null(cp_draft_finish(draft, &error));
        g_assert_error(error, CP_ERROR, CP_ERROR_INVALID);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/draft/usual-order", test_usual_order);
    g_test_add_func("/draft/keeps-what-was-typed", test_keeps_what_was_typed);
    g_test_add_func("/draft/refuses-what-would-not-reopen", test_refuses_what_would_not_reopen);
    return g_test_run();
}
