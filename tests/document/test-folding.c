/* A large document, whose lines are folded, is like any other; and version 2 has more room than version 1. */
#include <string.h>

#include "core/document/capacity.h"
#include "core/document/draft.h"
#include "core/document/folding.h"
#include "core/model/model.h"
#include "tests/support/fixtures.h"

enum {
    PADDING = 200001, /* blank lines, past the most that stay unfolded */
};

static const char MODEL[] = "state a\nstate b # the goal\naction a go -> 1/3: b [+1], a\n"
                            "action a bet for k in 1..2 -> b [+k]\naction b stop -> b [-1]\n"
                            "start a at 1\nquestion q: max reach b\n";

static CpDocument *parse(const char *text)
{
    g_autoptr(CpFaults) faults = cp_faults_new();
    CpDocument *document = cp_document_parse(text, strlen(text), NULL, faults);
    g_assert_nonnull(document);
    return document;
}

static char *padded(const char *header, const char *ending)
{
    g_autofree char *padding = g_strnfill(PADDING, '\n');
    return g_strconcat(header, MODEL, padding, ending, NULL);
}

static void test_lines(void)
{
    g_autofree char *text = padded("ocmdp 2\n", "");
    g_autoptr(CpDocument) document = parse(text);
    g_assert_true(cp_document_is_folded(document, 3));
    g_assert_false(cp_document_is_folded(document, 4));
    g_assert_false(cp_document_is_huge(document));
    g_assert_cmpint(cp_document_skim(document, 3)->kind, ==, CP_LINE_ACTION);
    g_autofree char *saved = cp_document_text(document);
    g_assert_true(g_str_equal(saved, text));

    const CpLine *line = cp_document_line(document, 3);
    g_assert_cmpuint(line->id, ==, 4);
    g_assert_cmpstr(line->action.outcomes[0].probability.text, ==, "1/3");
    g_assert_true(cp_document_find(document, 4) == line);
    g_assert_cmpstr(cp_document_declaration(document, CP_LINE_STATE, "b")->text, ==, "state b # the goal");
}

static void test_model(void)
{
    g_autofree char *text = padded("ocmdp 2\n", "state stuck\naction b more -> 1/2: nowhere, b\n");
    g_autoptr(CpDocument) document = parse(text);
    g_autoptr(CpModel) model = cp_model_compile(document, NULL);
    g_assert_cmpuint(model->n_states, ==, 3);
    g_assert_cmpuint(model->states[0].n_actions, ==, 3);
    g_assert_cmpstr(model->states[0].actions[0].name, ==, "go");
    g_assert_cmpint(model->states[0].actions[0].rules[0].outcomes[0].update, ==, 1);
    const CpFault *fault = cp_faults_first_error(model->faults);
    assert_contains(fault->message, "no state 'nowhere'");
    g_assert_cmpuint(fault->line, ==, PADDING + 10);
    g_assert_cmpuint(fault->column, ==, 23);
    assert_contains(cp_faults_get(model->faults, 1)->message, "'stuck' has no action");
}

static void test_edits(void)
{
    g_autofree char *text = padded("ocmdp 2\n", "");
    CpDocument *original = parse(text);
    g_autoptr(CpDraft) draft = cp_draft_new(original);
    cp_document_unref(original);
    cp_draft_replace(draft, 3, "state c");
    cp_draft_remove(draft, 2);
    cp_draft_add(draft, "state d");
    cp_draft_replace(draft, 6, "action c stop -> d");
    g_autoptr(CpDocument) edited = cp_draft_finish(draft, NULL);
    g_autofree char *saved = cp_document_text(edited);
    g_assert_true(g_str_has_prefix(saved,
                                   "ocmdp 2\nstate c # the goal\nstate d\naction a go -> 1/3: b [+1], a\n"
                                   "action a bet for k in 1..2 -> b [+k]\naction c stop -> d\n"));
    g_autoptr(CpDocument) reopened = parse(saved);
    g_assert_true(cp_document_equal(reopened, edited));
}

static void test_room(void)
{
    g_autoptr(GString) text = g_string_new("# above the header\nocmdp 2\n");
    for (guint s = 0; s <= CP_MAX_STATES; s++)
        g_string_append_printf(text, "state s%u\n", s);
    g_autoptr(CpDocument) document = parse(text->str);
    g_assert_true(cp_document_is_huge(document));
    g_assert_cmpuint(cp_capacity_in_bytes(text->str, text->len), ==, 512 << 20);

    *strchr(text->str, '2') = '1';
    g_autoptr(CpFaults) faults = cp_faults_new();
    g_assert_null(cp_document_parse(text->str, text->len, NULL, faults));
    assert_contains(cp_faults_first_error(faults)->message, "10^5 states; 'ocmdp 2' has more room");
    g_assert_cmpuint(cp_capacity_in_bytes(text->str, text->len), ==, 64 << 20);
    g_assert_cmpuint(cp_capacity_in_bytes("dtmc\nocmdp 2\n", 13), ==, 64 << 20);
    assert_contains(cp_capacity_objection(&(CpSizes){.of[CP_SIZE_STATES] = 2000001}, 2), "2*10^6 states");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/folding/lines", test_lines);
    g_test_add_func("/folding/model", test_model);
    g_test_add_func("/folding/edits", test_edits);
    g_test_add_func("/folding/room", test_room);
    return g_test_run();
}
