/* Past each limit comes a refusal that says so, and below it an answer, in 1 GiB of memory. */
#include <sys/resource.h>

#include "tests/cli/program.h"
#include "tests/support/scratch.h"

#define BASE "ocmdp 1\nstate q\naction q a [-1] -> q\nstart q at 1\nobjective max terminate *\n"

/* The opening, so many copies of the piece with its @ counting from 1, and the ending. */
typedef struct {
    const char *name, *opening, *piece;
    guint copies;
    const char *ending;
    const char *refusal; /* NULL if it is within the limits */
} Bulk;

static const Bulk bulks[] = {
    {"file", BASE, "# 345678901234567890123456789012345678901234567890123456789012345678901234567890\n",
     840000, "", "limit of 64 MiB"},
    {"lines", BASE, "\n", 1000000, "", "limit of 10^6 lines"},
    {"line", BASE "# ", "12345678", 530000, "", "limit of 4 MiB"},
    {"name", BASE "state ", "x", 1001, "", "limit of 1000 bytes"},
    {"states", BASE, "state s@\n", 100000, "", "limit of 10^5 states"},
    {"outcomes", BASE, "action q b@ -> q,q,q,q,q,q,q,q,q,q,q,q,q,q,q,q,q,q,q,q\n", 100000, "",
     "limit of 2*10^6"},
    {"digits", BASE "const c = ", "9", 400000, "", "limit of 10^6 bits"},
    {"powers", BASE "const c = ", "1^", 100000, "1", "limit of 200 levels"},
    {"long-numbers", BASE, "const c@ = 2^999999\n", 10000, "", "limit on arithmetic"},
    {"long-sum", BASE "action q b -> ", "1/1000@: q, ", 100000, "q", "limit on arithmetic"},
    {"many-signs", BASE "threshold ", "--", 100000, "1", NULL},
    {"many-constants", BASE, "const c@ = @ / 3\n", 50000, "", NULL},
    {"many-strategies", BASE, "strategy s@\n1..@:\nrepeat from 1\n", 20000, "", NULL},
    {"many-guards", BASE "strategy s\n1..: q -> a\n", "action q b@ when @ -> q\n", 5000, "", NULL},
    {"many-outcomes", BASE "state r\naction r b -> ", "q [-1], r, ", 50000, "q", NULL},
};

/* The sanitizers reserve far more addresses than they use. */
static void cap_memory(gpointer unused)
{
#if !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)
    setrlimit(RLIMIT_AS, &(struct rlimit){1 << 30, 1 << 30});
#endif
}

static void test_bulk(gconstpointer data)
{
    const Bulk *bulk = data;
    g_auto(GStrv) parts = g_strsplit(bulk->piece, "@", -1);
    g_autoptr(GString) text = g_string_new(bulk->opening);
    for (guint i = 1; i <= bulk->copies; i++) {
        g_string_append(text, parts[0]);
        for (guint k = 1; parts[k] != NULL; k++)
            g_string_append_printf(text, "%u%s", i, parts[k]);
    }
    g_string_append(text, bulk->ending);
    g_autofree char *path = scratch_file("bulk.ocmdp", text->str);
    g_autoptr(Run) run =
        run_words((const char *const[]){"verify", path, "--json", "--timeout", "inf", NULL}, cap_memory);
    g_assert_cmpint(run->exit_code, ==, bulk->refusal != NULL ? 2 : 0);
    if (bulk->refusal != NULL)
        assert_contains(run->err, bulk->refusal);
    else
        assert_enclosure(run->json, "1", 15);
}

static void allow_little_memory(gpointer unused)
{
    g_setenv("COUNTERPOINT_MEMORY", "1", TRUE);
}

static void test_memory_budget(void)
{
    g_autoptr(GString) text = g_string_new("ocmdp 1\nbound 10^18\nstart s0 at 10^17\nobjective max top s0\n");
    for (guint s = 0; s < 50; s++)
        g_string_append_printf(text, "state s%u\naction s%u go -> s%u [+1], s%u [-1], s%u [+1], s%u [-1]\n",
                               s, s, (s + 1) % 50, s * 7 % 50, s * s % 50, s);
    g_autofree char *path = scratch_file("wide.ocmdp", text->str);
    const char *const words[] = {"verify", path, "--json", NULL};
    g_autoptr(Run) refused = run_words(words, allow_little_memory);
    g_assert_cmpint(refused->exit_code, ==, 3);
    assert_contains(member_text(refused->json, "reason"), "needs at least 4 MiB, and may use 1;");
    g_autoptr(Run) answered = run_words(words, NULL);
    g_assert_cmpint(answered->exit_code, ==, 0);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    for (guint i = 0; i < G_N_ELEMENTS(bulks); i++) {
        g_autofree char *name = g_strconcat("/limits/", bulks[i].name, NULL);
        g_test_add_data_func(name, &bulks[i], test_bulk);
    }
    g_test_add_func("/limits/memory-budget", test_memory_budget);
    return g_test_run();
}
