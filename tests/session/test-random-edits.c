/* Thousands of seeded edits through a session. With -m thorough, twenty times as many. */
#include <stdio.h>

#include "core/document/file.h"
#include "core/edit/drawing/inventory.h"
#include "core/edit/lines/named-question.h"
#include "core/edit/strategy/adopt.h"
#include "tests/session/random-edit.h"
#include "tests/support/fixtures.h"
#include "tests/support/scratch.h"
#include "ui/draw/model/scene.h"
#include "ui/session/job.h"
#include "ui/session/session.h"

enum {
    EDITS_PER_RUN = 150,
    EDITS_PER_FILE = 50, /* so many go by between saves to a real file, which wait for the disk */
};

static void wait_for_model(CpSession *session)
{
    while (cp_session_is_compiling(session))
        g_main_context_iteration(NULL, TRUE);
}

static void assert_declared(const CpModel *model, CpField state)
{
    g_assert_cmpuint(cp_model_find_state(model, state.text), !=, CP_NO_INDEX);
}

static void assert_row_declared(const CpModel *model, const CpInventory *inventory, const CpLine *row)
{
    for (guint i = 0; i < row->row.n_choices; i++) {
        const CpChoiceSyntax *choice = &row->row.choices[i];
        assert_declared(model, choice->state);
        for (guint k = 0; k < choice->n_picks; k++)
            g_assert_nonnull(cp_inventory_resolve(inventory, choice->state.text, &choice->picks[k].action,
                                                  &choice->picks[k].member, FALSE));
    }
}

static void assert_reward_declared(const CpModel *model, const CpInventory *inventory,
                                   const CpRewardSyntax *reward)
{
    for (guint k = 0; k < reward->n_states; k++)
        assert_declared(model, reward->states[k]);
    for (guint k = 0; k < reward->n_actions; k++)
        g_assert_nonnull(cp_inventory_resolve(inventory, NULL, &reward->actions[k].action,
                                              &reward->actions[k].member, TRUE));
}

/* Only a goal or a start that has lost all its states may name one that is gone. */
static void assert_question_declared(const CpModel *model, const CpQuestionSyntax *question)
{
    for (guint i = 0; i < question->barrier.n_parts; i++)
        for (guint k = 0; k < question->barrier.parts[i].n_states; k++)
            assert_declared(model, question->barrier.parts[i].states[k]);
    const char *reward = question->reward.text;
    g_assert_true(!reward || g_str_equal(reward, "time") ||
                  cp_document_declaration(model->document, CP_LINE_REWARD, reward));
    g_assert_nonnull(cp_asked_line(model->document));
}

static void assert_nothing_dangles(const CpModel *model)
{
    g_autoptr(CpDrawingEdit) edit = cp_drawing_edit_new(model->document);
    g_autoptr(CpInventory) inventory = cp_inventory_new(model->document);
    for (guint i = 0; i < cp_document_n_lines(model->document); i++) {
        const CpLine *line = cp_document_line(model->document, i);
        if (line->kind == CP_LINE_START || line->kind == CP_LINE_ACTION)
            assert_declared(model, line->kind == CP_LINE_START ? line->start.state : line->action.state);
        for (guint k = 0; line->kind == CP_LINE_ACTION && k < line->action.n_outcomes; k++)
            assert_declared(model, line->action.outcomes[k].target);
        for (guint k = 0; line->kind == CP_LINE_OBJECTIVE && k < line->objective.n_targets; k++)
            assert_declared(model, line->objective.targets[k]);
        if (line->kind == CP_LINE_ROW)
            assert_row_declared(model, inventory, line);
        if (line->kind == CP_LINE_REWARD)
            assert_reward_declared(model, inventory, &line->reward);
        if (line->kind == CP_LINE_QUESTION)
            assert_question_declared(model, &line->question);
        cp_look_reset(cp_drawing_look(edit, line->id));
        cp_drawing_look(edit, line->id)->listing = CP_LISTING_AUTOMATIC;
    }
    /* A `view` line that outlives every look had lost its state or action. */
    g_autoptr(CpDocument) plain = cp_drawing_edit_finish(edit, NULL);
    g_assert_null(cp_document_first(plain, CP_LINE_VIEW));
}

static void assert_reopens(const CpModel *model, const char *path)
{
    g_autoptr(CpFaults) faults = cp_faults_new();
    g_autofree char *text = cp_document_text(model->document);
    g_assert_true(!path || cp_document_save(model->document, path, NULL));
    g_autoptr(CpDocument) reopened =
        path ? cp_document_load(path, NULL, faults) : cp_document_parse(text, strlen(text), NULL, faults);
    g_assert_nonnull(reopened);
    g_autofree char *again = cp_document_text(reopened);
    g_assert_cmpstr(again, ==, text);
    g_autoptr(CpModel) compiled = cp_model_compile(reopened, NULL);
    g_assert_cmpuint(cp_faults_count(compiled->faults), ==, cp_faults_count(model->faults));
    g_assert_true(!cp_model_is_sound(model) || cp_model_same_problem(model, compiled));
}

/* A rename may split a line, so rewards are compared by what they pay. */
static void assert_pay_alike(const CpModel *model, const CpReward *a, const CpReward *b)
{
    cp_auto_fmpz(counter);
    cp_auto_fmpq_poly(per_time_a);
    cp_auto_fmpq_poly(per_time_b);
    cp_auto_fmpq_poly(once_a);
    cp_auto_fmpq_poly(once_b);
    for (guint s = 0; s < model->n_states; s++) {
        for (guint i = 0; i < 3 * (model->states[s].n_actions + 1); i++) {
            const guint action = i / 3 < model->states[s].n_actions ? i / 3 : CP_NO_INDEX;
            fmpz_set_ui(counter, 2UL * (i % 3));
            cp_reward_at(per_time_a, once_a, a, s, action, counter);
            cp_reward_at(per_time_b, once_b, b, s, action, counter);
            g_assert_true(fmpq_poly_equal(per_time_a, per_time_b) && fmpq_poly_equal(once_a, once_b));
        }
    }
}

static void assert_ask_alike(const CpModel *model, const CpQuestion *a, const CpQuestion *b)
{
    CpQuestion twin = *b;
    twin.reward = a->reward;
    g_assert_true(cp_question_same_value(a, &twin));
    if (a->reward)
        assert_pay_alike(model, a->reward, b->reward);
}

static void assert_same_meaning(const CpModel *before, const CpDocument *edited)
{
    g_autoptr(CpModel) after = cp_model_compile(edited, NULL);
    if (!cp_document_first(edited, CP_LINE_REWARD) && !cp_document_first(edited, CP_LINE_QUESTION))
        g_assert_cmpuint(cp_faults_count(after->faults), ==, cp_faults_count(before->faults));
    if (!cp_model_is_sound(before))
        return;
    if (!cp_model_is_sound(after))
        g_error("%s in:\n%s", cp_faults_first_error(after->faults)->message, cp_document_text(edited));
    CpModel twin = *after;
    twin.asked = before->asked;
    g_assert_true(cp_model_same_problem(before, &twin));
    assert_ask_alike(before, before->asked, after->asked);
    for (guint i = 0; i < before->n_questions; i++)
        if (before->questions[i].question)
            assert_ask_alike(before, before->questions[i].question, after->questions[i].question);
    for (guint i = 0; before->n_rewards == after->n_rewards && i < before->n_rewards; i++)
        assert_pay_alike(before, before->rewards[i], after->rewards[i]);
    g_assert_cmpuint(after->n_rewards, >=, before->n_rewards);
    for (guint i = 0; i < before->n_strategies; i++)
        g_assert_true(!before->strategies[i].strategy || after->strategies[i].strategy);
}

/* Undoes to the start and redoes to the end, through every step in between. */
static void assert_history(CpSession *session, const GPtrArray *steps)
{
    for (guint i = 1; i < 2 * steps->len - 1; i++) {
        const gboolean undoes = i < steps->len;
        (undoes ? cp_session_undo : cp_session_redo)(session);
        wait_for_model(session);
        g_autofree char *text = cp_document_text(cp_session_document(session));
        g_assert_cmpstr(text, ==, steps->pdata[undoes ? steps->len - 1 - i : i + 1 - steps->len]);
        g_assert_cmpint(cp_session_can_undo(session), ==, i != steps->len - 1);
    }
    g_assert_false(cp_session_can_redo(session));
}

static void run(const CpDocument *start, guint seed, const char *path, GHashTable *kinds)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    g_autoptr(CpSession) session = cp_session_new();
    g_autoptr(GPtrArray) steps = g_ptr_array_new_with_free_func(g_free);
    cp_session_open(session, start, TRUE);
    g_ptr_array_add(steps, cp_document_text(start));
    while (steps->len <= EDITS_PER_RUN) {
        const RandomEdit edit = random_edit(cp_session_model(session), random);
        g_autoptr(CpDocument) edited = edit.document;
        if (!edited || cp_document_equal(edited, cp_session_document(session)))
            continue;
        if (g_test_verbose()) {
            g_autofree char *text = cp_document_text(edited);
            g_test_message("seed %u, %s:\n%s", seed, edit.kind, text);
        }
        if (edit.keeps_meaning)
            assert_same_meaning(cp_session_model(session), edited);
        cp_session_commit(session, edited);
        wait_for_model(session);
        const CpModel *model = cp_session_model(session);
        g_autofree char *text = cp_document_text(model->document);
        if (g_str_equal(text, steps->pdata[steps->len - 1]))
            continue;
        assert_nothing_dangles(model);
        assert_reopens(model, steps->len % EDITS_PER_FILE == 0 ? path : NULL);
        g_autoptr(CpScene) scene = cp_scene_new(model->document, model, TRUE);
        g_assert_cmpuint(scene->n_states, ==, model->n_states);
        g_hash_table_add(kinds, (char *)edit.kind);
        g_ptr_array_add(steps, g_steal_pointer(&text));
    }
    assert_history(session, steps);
}

static void test_random_edits(void)
{
    static const char *const starts[] = {NULL,    "paper-compression", "commented", "typed-names", "parrondo",
                                         "queue", "inventory",         "workshop"};
    g_autofree char *path = scratch_path("edited.ocmdp");
    g_autoptr(GHashTable) kinds = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint seed = 0; seed < (g_test_thorough() ? 640 : 32); seed++) {
        const char *name = starts[seed % G_N_ELEMENTS(starts)];
        g_autoptr(CpModel) model = name ? fixture_case(name, NULL) : NULL;
        g_autoptr(CpDocument) start = model ? cp_document_ref(model->document) : cp_document_new();
        run(start, seed, path, kinds);
        g_assert_true(cp_jobs_drain(60));
    }
    g_assert_cmpuint(g_hash_table_size(kinds), ==, random_edit_n_kinds());
}

/* Few runs above stay sound for long, so here every edit that keeps the meaning starts from a sound model. */
static void test_renames(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(7);
    g_autoptr(CpModel) model = fixture_case("workshop", NULL);
    for (guint n_done = 0; n_done < (g_test_thorough() ? 8000 : 400);) {
        const RandomEdit edit = random_edit(model, random);
        g_autoptr(CpDocument) edited = edit.document;
        if (!edited || !edit.keeps_meaning)
            continue;
        assert_same_meaning(model, edited);
        cp_model_unref(model);
        model = ++n_done % 20 == 0 ? fixture_case("workshop", NULL) : cp_model_compile(edited, NULL);
        assert_nothing_dangles(model);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/edits/random", test_random_edits);
    g_test_add_func("/edits/renames", test_renames);
    return g_test_run();
}
