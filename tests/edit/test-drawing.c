/* The edits of the drawing, by the exact text that they leave. */
#include <math.h>

#include "core/edit/drawing/clipboard.h"
#include "tests/support/fixtures.h"

#define STATES "ocmdp 1\nstate p at (0, 0)\nstate q at (200, 0)\n"

typedef struct {
    CpDocument *document;
    CpDrawingEdit *edit;
} Editing;

static Editing begin(const char *text)
{
    CpDocument *document = fixture_document(text);
    return (Editing){document, cp_drawing_edit_new(document)};
}

/* The line that stands at this number of the file. */
static CpLineId line(const Editing *editing, guint number)
{
    return cp_document_line(editing->document, number - 1)->id;
}

static void assert_text(CpDocument *taken, const char *expected)
{
    g_autoptr(CpDocument) document = taken;
    g_assert_nonnull(document);
    g_autofree char *text = cp_document_text(document);
    g_assert_cmpstr(text, ==, expected);
}

static void end(Editing *editing, const char *expected)
{
    assert_text(cp_drawing_edit_finish(editing->edit, NULL), expected);
    cp_drawing_edit_free(editing->edit);
    cp_document_unref(editing->document);
}

static void end_refused(Editing *editing)
{
    g_autoptr(GError) error = NULL;
    g_assert_null(cp_drawing_edit_finish(editing->edit, &error));
    g_assert_nonnull(error);
    cp_drawing_edit_free(editing->edit);
    cp_document_unref(editing->document);
}

static void test_first_state_starts(void)
{
    Editing e = begin("ocmdp 1\n");
    const CpLineId first = cp_drawing_add_state(e.edit, NULL, 19.6, -40);
    const CpLineId second = cp_drawing_add_state(e.edit, NULL, 1e30, 0);
    cp_drawing_add_outcome(e.edit, cp_drawing_add_action(e.edit, first, second), first);
    cp_drawing_add_action(e.edit, first, first);
    end(&e, "ocmdp 1\nstate s0 at (20, -40)\nstate s1 at (1000000, 0)\naction s0 a -> s1, s0\n"
            "action s0 b -> s0\nstart s0 at 1\nobjective max terminate *\n");
}

static void test_rename_state(void)
{
    Editing e = begin("ocmdp 1\nconst p = 1/2\nstate   p   # p\nstate q\naction p p → p : p[1],  q # p\n"
                      "start p at 2\nobjective min reach q p\nstrategy p\n  1.. : p->p\n"
                      "view ACTION p p  dot 1 2\nview state p table\nview p is not mine\n");
    cp_drawing_rename_state(e.edit, line(&e, 3), " a \"b\" ");
#define N "\"a \\\"b\\\"\""
    end(&e, "ocmdp 1\nconst p = 1/2\nstate   " N "   # p\nstate q\naction " N " p → p : " N "[1],  q # p\n"
            "start " N " at 2\nobjective min reach q " N "\nstrategy p\n  1.. : " N "->p\n"
            "view action " N " p dot 1 2\nview state " N " table\nview p is not mine\n");
}

static void test_bad_names(void)
{
    static const char *const names[] = {"", "  ", "q", "two\nlines", "\xff"};
    for (guint i = 0; i < G_N_ELEMENTS(names); i++) {
        Editing e = begin(STATES);
        cp_drawing_rename_state(e.edit, line(&e, 2), names[i]);
        end_refused(&e);
    }
}

static void test_rename_action(void)
{
    Editing e = begin(STATES "action p a when 1 -> p\naction p a when 2.. -> q\naction q a -> q\n"
                             "strategy s\n  1..: p -> 1/2: a, b; q -> a\nview action p a nth 2 bend 30\n");
    cp_drawing_rename_action(e.edit, line(&e, 4), "go");
    end(&e, STATES "action p go when 1 -> p\naction p go when 2.. -> q\naction q a -> q\n"
                   "strategy s\n  1..: p -> 1/2: go, b; q -> a\nview action p go nth 2 bend 30\n");

    e = begin(STATES "action p a when 1 -> p\naction p b -> q\n");
    cp_drawing_rename_action(e.edit, line(&e, 5), "a");
    end_refused(&e);
    e = begin(STATES "action p a when 1 -> p\naction p b -> q\n");
    cp_drawing_set_guard(e.edit, line(&e, 5), " 2 .. ");
    cp_drawing_rename_action(e.edit, line(&e, 5), "a");
    end(&e, STATES "action p a when 1 -> p\naction p a when 2.. -> q\n");
}

static void test_updates(void)
{
    Editing e =
        begin(STATES "action p a [-1] -> p, q\naction p b -> p [1], q [-k]\naction q a -> p [1], q [-k]\n");
    cp_drawing_set_update(e.edit, (CpPart){line(&e, 4), 1}, "2");
    cp_drawing_set_update(e.edit, CP_PART(line(&e, 5)), "k-1");
    cp_drawing_step_update(e.edit, CP_PART(line(&e, 6)), 1);
    end(&e, STATES "action p a -> p [-1], q [+2]\naction p b [k-1] -> p, q\naction q a -> p [+2], q [-k]\n");
}

/* Nothing that is typed into one field may spill into another. */
static void test_fields_are_sealed(void)
{
    static const char *const typed[] = {"1: p, 0", "1 # x", "1] -> p #", "1\nstate r", "0,5", "1 -> q"};
    for (guint i = 0; i < 3 * G_N_ELEMENTS(typed); i++) {
        Editing e = begin(STATES "action p a -> p, q\n");
        if (i % 3 == 0)
            cp_drawing_set_probability(e.edit, (CpPart){line(&e, 4), 0}, typed[i / 3]);
        else if (i % 3 == 1)
            cp_drawing_set_update(e.edit, CP_PART(line(&e, 4)), typed[i / 3]);
        else
            cp_drawing_set_guard(e.edit, line(&e, 4), typed[i / 3]);
        end_refused(&e);
    }
    Editing e = begin(STATES "action p a -> p, q\n");
    cp_drawing_set_outcomes(e.edit, line(&e, 4), "p # , q");
    end_refused(&e);
}

static void test_typed_outcomes(void)
{
    Editing e = begin(STATES "action p a [1] -> p # why\n");
    cp_drawing_set_outcomes(e.edit, line(&e, 4), "1/3: q [-1], fresh");
    end(&e, STATES "state fresh\naction p a -> 1/3: q [-1], fresh # why\n");
}

static void test_delete_state(void)
{
    Editing e = begin(
        STATES "state r\naction p a -> q\naction p b -> 1/4: q, 1/4: r, p\naction p c -> 1/2: q, 1/2: r\n"
               "action q a -> q\naction q b -> p\nstart q at 1\nobjective min top q, r\n"
               "strategy s\n  1..k: q -> a; p -> 1/2: a, 1/3: b, 1/6: c # why\n  k+1..: p -> a\n"
               "view action p a bend 9\nview action p b bend 1 2 3\nview state q arrows\n");
    cp_drawing_delete(e.edit, &CP_PART(line(&e, 3)), 1);
    end(&e, "ocmdp 1\nstate p at (0, 0)\nstate r\naction p b -> 1/4: r, p\naction p c -> r\n"
            "objective min top r\nstrategy s\n  1..k: p -> 1/3: b, c # why\n  k+1..:\n"
            "view action p b bend 2 3\n");
}

static void test_delete_one_guarded_line(void)
{
    Editing e = begin(STATES "action p a when 1 -> p\naction p a when 2.. -> q\nstrategy s\n  1..: p -> a\n"
                             "view action p a loop 90\nview action p a nth 2 bend 30\n");
    cp_drawing_delete(e.edit, &CP_PART(line(&e, 4)), 1);
    end(&e, STATES "action p a when 2.. -> q\nstrategy s\n  1..: p -> a\nview action p a bend 30\n");
}

static void test_strange_view_lines_stay(void)
{
#define STRANGE                                                                                              \
    STATES "action p a -> p\nview\nview action p\nview action p a dot 1\nview action p a loop nan\n"         \
           "view action p a nth\nview action p a glow 3\nview state \"p\nview action p a  LOOP  +90.0\n"
    Editing e = begin(STRANGE);
    g_assert_cmpfloat(cp_drawing_look(e.edit, line(&e, 4))->loop, ==, 90);
    g_assert_true(isnan(cp_drawing_look(e.edit, line(&e, 4))->dot_x));
    end(&e, STRANGE);
}

static void test_copy_and_paste(void)
{
    static const char original[] =
        "ocmdp 1\nconst h = 2\nconst x = 1/h\nconst unused = 3\nstate p at (0, 0)\n"
        "state q at (200, 0)\naction p a -> x: p, q\naction q a -> q\n"
        "view action p a dot 100 0\n";
    g_autoptr(CpDocument) document = fixture_document(original);
    g_autofree char *text = cp_drawing_copy(document, &CP_PART(cp_document_line(document, 4)->id), 1);
    g_assert_cmpstr(text, ==,
                    "ocmdp 2\nconst h = 2\nconst x = 1/h\nstate p at (0, 0)\naction p a -> x: p, q\n"
                    "view action p a dot 100 0\n");

    g_autoptr(GArray) pasted = g_array_new(FALSE, FALSE, sizeof(CpPart));
    g_autoptr(CpDocument) other = fixture_document("ocmdp 1\nconst h = 5\nstate p\n");
    assert_text(cp_edit_paste(other, text, 40, 60, pasted, NULL),
                "ocmdp 1\nconst h = 5\nconst x = 1/h\nstate p\nstate p2 at (40, 60)\nstate q\n"
                "action p2 a -> x: p2, q\nview action p2 a dot 100 0\n");
    g_assert_cmpuint(pasted->len, ==, 2);

    g_autoptr(CpDocument) plain = fixture_document(STATES "action p a -> q\n");
    assert_text(cp_edit_paste(plain, "action p a [+1] -> p", 0, 0, pasted, NULL),
                STATES "action p a -> q\naction p a2 [+1] -> p\n");
    g_autoptr(GError) error = NULL;
    g_assert_null(cp_edit_paste(plain, "state r\nDear reader", 0, 0, pasted, &error));
    g_assert_nonnull(strstr(error->message, "line 2"));
    g_assert_null(cp_edit_paste(plain, "", 0, 0, pasted, NULL));
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/drawing/first-state", test_first_state_starts);
    g_test_add_func("/drawing/rename-state", test_rename_state);
    g_test_add_func("/drawing/bad-names", test_bad_names);
    g_test_add_func("/drawing/rename-action", test_rename_action);
    g_test_add_func("/drawing/updates", test_updates);
    g_test_add_func("/drawing/sealed-fields", test_fields_are_sealed);
    g_test_add_func("/drawing/typed-outcomes", test_typed_outcomes);
    g_test_add_func("/drawing/delete-state", test_delete_state);
    g_test_add_func("/drawing/delete-guarded-line", test_delete_one_guarded_line);
    g_test_add_func("/drawing/strange-view-lines", test_strange_view_lines_stay);
    g_test_add_func("/drawing/copy-and-paste", test_copy_and_paste);
    return g_test_run();
}
