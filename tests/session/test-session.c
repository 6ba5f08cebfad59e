#include "core/document/draft.h"
#include "core/edit/drawing/drawing.h"
#include "core/edit/lines/question.h"
#include "tests/gui/coin.h"
#include "tests/support/fixtures.h"
#include "ui/session/job.h"
#include "ui/session/session.h"

typedef struct {
    CpSession *session;
    guint n_changes, n_meanings;
} Fixture;

static void count(guint *counter)
{
    (*counter)++;
}

static void set_up(Fixture *fixture, gconstpointer unused)
{
    g_autoptr(CpDocument) document = fixture_document(COIN "bound 4\n");
    fixture->session = cp_session_new();
    cp_session_open(fixture->session, document, TRUE);
    g_signal_connect_swapped(fixture->session, "changed", G_CALLBACK(count), &fixture->n_changes);
    g_signal_connect_swapped(fixture->session, "meaning-changed", G_CALLBACK(count), &fixture->n_meanings);
}

static void tear_down(Fixture *fixture, gconstpointer unused)
{
    g_object_unref(fixture->session);
    g_assert_true(cp_jobs_drain(60));
}

static void change(CpSession *session, void (*how)(CpSession *, const CpDocument *), CpLineKind kind,
                   const char *line)
{
    g_autoptr(CpDraft) draft = cp_draft_new(cp_session_committed(session));
    cp_draft_set(draft, kind, line);
    g_autoptr(CpDocument) edited = cp_draft_finish(draft, NULL);
    how(session, edited);
}

static void assert_value(CpSession *session, const char *expected)
{
    while (cp_session_is_stale(session) || cp_session_is_analysing(session))
        g_main_context_iteration(NULL, TRUE);
    assert_encloses_text(&cp_session_verification(session)->value, expected);
    g_assert_true(cp_value_has_digits(&cp_session_verification(session)->value, 15));
}

static void test_unlimited_undo(Fixture *fixture, gconstpointer unused)
{
    CpSession *session = fixture->session;
    for (int bound = 5; bound <= 1004; bound++) {
        g_autofree char *line = g_strdup_printf("bound %d", bound);
        change(session, cp_session_commit, CP_LINE_BOUND, line);
    }
    assert_value(session, "1/1004");
    guint n_steps = 0;
    for (; cp_session_can_undo(session); n_steps++)
        cp_session_undo(session);
    g_assert_cmpuint(n_steps, ==, 1000);
    g_assert_false(cp_session_is_dirty(session));
    assert_value(session, "1/4");

    cp_session_redo(session);
    change(session, cp_session_commit, CP_LINE_BOUND, "bound 3");
    g_assert_false(cp_session_can_redo(session));
}

static void test_looks_need_no_analysis(Fixture *fixture, gconstpointer unused)
{
    assert_value(fixture->session, "1/4");
    change(fixture->session, cp_session_commit, CP_LINE_STATE, "state q at (5, 5)");
    change(fixture->session, cp_session_commit, CP_LINE_TITLE, "title Coins");
    change(fixture->session, cp_session_commit, CP_LINE_TITLE, "title Coins");
    g_assert_cmpuint(fixture->n_changes, ==, 2);
    g_assert_cmpuint(fixture->n_meanings, ==, 0);
    g_assert_false(cp_session_is_stale(fixture->session));
}

static void test_preview(Fixture *fixture, gconstpointer unused)
{
    CpSession *session = fixture->session;
    change(session, cp_session_preview, CP_LINE_BOUND, "bound 5");
    change(session, cp_session_preview, CP_LINE_BOUND, "bound 6");
    assert_value(session, "1/6");
    g_assert_false(cp_session_is_dirty(session));
    cp_session_cancel_preview(session);
    assert_value(session, "1/4");
    g_assert_false(cp_session_can_undo(session));
}

static void nudge(CpSession *session, const CpDocument *document)
{
    cp_session_commit_run(session, document, "nudge");
}

static void test_run_ends_at_a_save(Fixture *fixture, gconstpointer unused)
{
    CpSession *session = fixture->session;
    change(session, nudge, CP_LINE_BOUND, "bound 5");
    change(session, nudge, CP_LINE_BOUND, "bound 6");
    cp_session_mark_saved(session, cp_session_committed(session));
    change(session, nudge, CP_LINE_BOUND, "bound 7");
    cp_session_undo(session);
    g_assert_false(cp_session_is_dirty(session));
    cp_session_undo(session);
    assert_value(session, "1/4");
}

static void test_amend(Fixture *fixture, gconstpointer unused)
{
    change(fixture->session, cp_session_amend, CP_LINE_STATE, "state q at (5, 5)");
    g_assert_false(cp_session_is_dirty(fixture->session));
    g_assert_false(cp_session_can_undo(fixture->session));
}

static void test_fault_drops_the_result(Fixture *fixture, gconstpointer unused)
{
    assert_value(fixture->session, "1/4");
    change(fixture->session, cp_session_commit, CP_LINE_START, NULL);
    g_assert_null(cp_session_strategy(fixture->session));
    g_assert_null(cp_session_verification(fixture->session));
    g_assert_cmpuint(cp_faults_count(cp_session_obstacles(fixture->session)), ==, 1);
}

static void wait_for_model(CpSession *session)
{
    while (cp_session_is_compiling(session))
        g_main_context_iteration(NULL, TRUE);
}

static void test_slow_compilation(void)
{
    g_autoptr(CpSession) session = cp_session_new();
    g_autoptr(CpDocument) small = fixture_document(
        "ocmdp 2\nconst n = 1\nstate s at (0, 0)\naction s go for i in 1..n -> i/(n+1): s [+1], s [-1]\n"
        "bound 3\nstart s at 1\nquestion q: max reach * when 3\n");
    cp_session_open(session, small, TRUE);
    cp_session_take(session, cp_edit_set_constant(small, "n", "50000", NULL), NULL);
    g_assert_true(cp_session_is_compiling(session));
    g_assert_null(cp_session_strategy(session));
    /* An edit made meanwhile builds on the one before. */
    cp_session_take(session, cp_edit_set_threshold(cp_session_document(session), "1/2", NULL), NULL);
    wait_for_model(session);
    g_assert_cmpuint(cp_session_model(session)->states[0].n_actions, ==, 50000);
    g_assert_true(cp_session_model(session)->asked->has_threshold);
    g_assert_nonnull(cp_session_strategy(session));

    const CpModel *model = cp_session_model(session);
    g_autoptr(CpDrawingEdit) edit = cp_drawing_edit_new(model->document);
    cp_drawing_move_state(edit, model->states[0].line_id, 20, 20);
    cp_session_take(session, cp_drawing_edit_finish(edit, NULL), NULL);
    g_assert_false(cp_session_is_compiling(session));

    for (int step = 0; step < 3; step++)
        cp_session_undo(session);
    wait_for_model(session);
    g_assert_true(cp_document_equal(cp_session_document(session), small));
    g_assert_true(cp_jobs_drain(60));
    g_assert_cmpuint(cp_session_model(session)->states[0].n_actions, ==, 1);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add("/session/unlimited-undo", Fixture, NULL, set_up, test_unlimited_undo, tear_down);
    g_test_add("/session/looks-need-no-analysis", Fixture, NULL, set_up, test_looks_need_no_analysis,
               tear_down);
    g_test_add("/session/preview", Fixture, NULL, set_up, test_preview, tear_down);
    g_test_add("/session/run-ends-at-a-save", Fixture, NULL, set_up, test_run_ends_at_a_save, tear_down);
    g_test_add("/session/amend", Fixture, NULL, set_up, test_amend, tear_down);
    g_test_add("/session/fault-drops-the-result", Fixture, NULL, set_up, test_fault_drops_the_result,
               tear_down);
    g_test_add_func("/session/slow-compilation", test_slow_compilation);
    return g_test_run();
}
