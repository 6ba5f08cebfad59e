#include <string.h>

#include "tests/support/fixtures.h"

static void test_kinds(void)
{
    static const struct {
        const char *text;
        CpLineKind kind;
    } rows[] = {
        {"  # only a comment", CP_LINE_BLANK},
        {"TITLE", CP_LINE_TITLE},
        {"note \"unclosed # and more", CP_LINE_NOTE},
        {"state state at(1,-2)", CP_LINE_STATE},
        {"state 状態\xc2\xa0# after a no-break space", CP_LINE_STATE},
        {"state q₀", CP_LINE_STATE},
        {"counter offset offset offset", CP_LINE_COUNTER},
        {"action when when when when..->when", CP_LINE_ACTION},
        {"action q a[−1]when 1..∞→p:q,1-p:q", CP_LINE_ACTION},
        {"start at at at", CP_LINE_START},
        {"bound ∞", CP_LINE_BOUND},
        {"objective MIN top top, reach max", CP_LINE_OBJECTIVE},
        {"partition 1,2,3..4 repeat from 2", CP_LINE_PARTITION},
        {"partition 1..repeat, repeat+1, repeat from 1", CP_LINE_PARTITION},
        {"1..:", CP_LINE_ROW},
        {"bound-1..: q -> a", CP_LINE_ROW},
        {"start: q -> a, b; r -> p: a, b", CP_LINE_ROW},
        {"note..5: q -> a", CP_LINE_ROW},
        {"Repeat From 1", CP_LINE_REPEAT},
    };
    for (guint i = 0; i < G_N_ELEMENTS(rows); i++) {
        g_test_message("%s", rows[i].text);
        const CpLine *line = cp_line_parse(rows[i].text, 1, 1, NULL);
        g_assert_nonnull(line);
        g_assert_cmpint(line->kind, ==, rows[i].kind);
        cp_line_unref(line);
    }
}

static void test_fields(void)
{
    const CpLine *line =
        cp_line_parse("action \"a \\\"#\\\\\" go when 2.. -> 1 - p : t [+2], u  # why", 7, 1, NULL);
    g_assert_cmpstr(line->action.state.text, ==, "a \"#\\");
    g_assert_true(line->action.guard.has_dots);
    g_assert_null(line->action.guard.to.text);
    g_assert_cmpuint(line->action.n_outcomes, ==, 2);
    const CpField *probability = &line->action.outcomes[0].probability;
    g_assert_cmpstr(probability->text, ==, "1 - p");
    g_assert_cmpmem(line->text + probability->start, probability->end - probability->start, "1 - p", 5);
    g_assert_null(line->action.outcomes[1].probability.text);
    g_assert_cmpstr(line->text + line->code_end, ==, "  # why");
    cp_line_unref(line);

    line = cp_line_parse("partition 1., 2..", 1, 1, NULL);
    g_assert_cmpstr(line->partition.ranges[0].from.text, ==, "1");
    cp_line_unref(line);

    line = cp_line_parse("title Take #2 ", 1, 1, NULL);
    g_assert_cmpstr(line->words.text, ==, "Take #2");
    cp_line_unref(line);
}

static void test_names_survive_quoting(void)
{
    static const char *const names[] = {"q", "η'", "1st", "a b", " a", "a#", "\"", "\\", "a\\\"b", "→", "at"};
    for (guint i = 0; i < G_N_ELEMENTS(names); i++) {
        g_autofree char *quoted = cp_name_quote(names[i]);
        g_autofree char *text = g_strconcat("state ", quoted, NULL);
        const CpLine *line = cp_line_parse(text, 1, 1, NULL);
        g_assert_cmpstr(line->state.name.text, ==, names[i]);
        cp_line_unref(line);
    }
}

static void assert_refused(const char *bytes, gsize length, guint line, guint column, const char *cause)
{
    g_autoptr(CpFaults) faults = cp_faults_new();
    g_assert_null(cp_document_parse(bytes, length, NULL, faults));
    const CpFault *fault = cp_faults_first_error(faults);
    g_test_message("%u:%u: %s", fault->line, fault->column, fault->message);
    g_assert_nonnull(strstr(fault->message, cause));
    g_assert_cmpuint(fault->line, ==, line);
    g_assert_cmpuint(fault->column, ==, column);
}

static void test_bad_lines(void)
{
    static const struct {
        const char *text;
        guint column;
        const char *cause;
    } rows[] = {
        {"stat q", 1, "keyword"},
        {"// comment", 1, "keyword"},
        {"state", 6, "name"},
        {"state 1st", 7, "name"},
        {"state éé éé", 10, "end of the line"},
        {"state \"\"", 7, "empty"},
        {"state \"q", 7, "never closed"},
        {"state “q”", 7, "curly"},
        {"state q\x01", 8, "U+0001"},
        {"const p = 0,5", 12, "comma"},
        {"bound 1,000", 8, "comma"},
        {"action q a -> 1/2 q", 19, "':'"},
        {"action q a -> q,", 17, "name of a state"},
        {"action q a [1 -> q", 15, "']'"},
        {"objective reach q", 11, "'max'"},
        {"1..: q -> a, r -> b", 16, "';'"},
        {"ocmdp 1", 1, "second"},
    };
    for (guint i = 0; i < G_N_ELEMENTS(rows); i++) {
        g_autofree char *text = g_strconcat("ocmdp 1\n", rows[i].text, NULL);
        assert_refused(text, strlen(text), 2, rows[i].column, rows[i].cause);
    }
}

#define BYTES(literal) literal, sizeof(literal) - 1

static void test_bad_files(void)
{
    assert_refused(BYTES(""), 1, 1, "empty");
    assert_refused(BYTES("# x\nmdp\n"), 2, 1, "ocmdp 1");
    assert_refused(BYTES("\033[1mocmdp 1"), 1, 1, "colour code");
    assert_refused(BYTES("ocmdp 3\nnew syntax\n"), 1, 7, "version");
    assert_refused(BYTES("ocmdp 1\r\ntitle caf\xe9\r\n"), 2, 10, "UTF-8");
    assert_refused(BYTES("ocmdp 1\n\0"), 2, 1, "not a text file");
    assert_refused(BYTES("\xff\xfeo\0c"), 1, 1, "UTF-16");
}

static void test_encodings(void)
{
    static const char *const encodings[] = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"};
    static const char *const line_ends[] = {"\n", "\r\n", "\r"};
    for (guint i = 0; i < 2 * G_N_ELEMENTS(encodings) - 2; i++) {
        for (guint k = 0; k < G_N_ELEMENTS(line_ends); k++) {
            const gboolean marked = i < G_N_ELEMENTS(encodings);
            g_autofree char *text =
                g_strjoin(line_ends[k], marked ? "\ufeffocmdp 1" : "ocmdp 1", "", "state 𝔮é", NULL);
            gsize length = 0;
            g_autofree char *bytes =
                g_convert(text, -1, encodings[i % G_N_ELEMENTS(encodings)], "UTF-8", NULL, &length, NULL);
            g_autoptr(CpFaults) faults = cp_faults_new();
            g_autoptr(CpDocument) document = cp_document_parse(bytes, length, NULL, faults);
            g_autofree char *saved = cp_document_text(document);
            g_assert_cmpstr(saved, ==, "ocmdp 1\n\nstate 𝔮é\n");
        }
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/syntax/kinds", test_kinds);
    g_test_add_func("/syntax/fields", test_fields);
    g_test_add_func("/syntax/names-survive-quoting", test_names_survive_quoting);
    g_test_add_func("/syntax/bad-lines", test_bad_lines);
    g_test_add_func("/syntax/bad-files", test_bad_files);
    g_test_add_func("/syntax/encodings", test_encodings);
    return g_test_run();
}
