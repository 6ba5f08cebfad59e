#include "core/text/escape.h"

static void expect(char *(*escape)(const char *), const char *text, const char *expected)
{
    g_autofree char *escaped = escape(text);
    g_assert_cmpstr(escaped, ==, expected);
}

static void test_latex(void)
{
    expect(cp_escape_latex, "50% of a_b & #1", "50\\% of a\\_b \\& \\#1");
    expect(cp_escape_latex, "\\input{x}", "\\textbackslash{}input\\{x\\}");
    expect(cp_escape_latex, "[a<b]", "{[}a\\textless{}b{]}");
    expect(cp_escape_latex, "a--b\nc", "a-{}-b c");
    expect(cp_escape_latex, "é e\xcc\x81 ß", "\\'{e} \\'{e} \\ss{}");
    expect(cp_escape_latex, "λ₁", "\\ensuremath{\\lambda}\\ensuremath{{}_1}");
    expect(cp_escape_latex, "да!", "{\\ifdefined\\Umathcode{}да\\else[U+0434 U+0430]\\fi}!");
}

static void test_csv(void)
{
    expect(cp_escape_csv, "", "");
    expect(cp_escape_csv, "plain name", "plain name");
    expect(cp_escape_csv, "a, \"b\"", "\"a, \"\"b\"\"\"");
    expect(cp_escape_csv, "=1+1", "\"'=1+1\"");
    expect(cp_escape_csv, " @x", "\"' @x\"");
    expect(cp_escape_csv, "-x", "\"'-x\"");
    expect(cp_escape_csv, "+x", "\"'+x\"");
}

static void test_dot(void)
{
    expect(cp_escape_dot, "a \"b\" \\N\n&lt;", "\"a \\\"b\\\" \\\\N\\n&amp;lt;\"");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/escape/latex", test_latex);
    g_test_add_func("/escape/csv", test_csv);
    g_test_add_func("/escape/dot", test_dot);
    return g_test_run();
}
