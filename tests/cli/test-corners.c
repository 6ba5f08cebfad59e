/* Odd corners of the format, each with an answer worked out by hand. */
#include "tests/cli/program.h"
#include "tests/support/scratch.h"

typedef struct {
    const char *name, *text, *value;
} Corner;

#define FAIR "state s\naction s a -> s [+1], s [-1]\n"
#define TWO_WAYS "state s\naction s fair -> s [+1], s [-1]\n"
#define LEAP "state s\nstate t\nstate u\naction t a [-1] -> u\naction u a [-1] -> u\n"

static const Corner corners[] = {
    {"start-at-zero", FAIR "start s at 0\nobjective max terminate s", "1"},
    {"start-at-zero-elsewhere", LEAP "start s at 0\nobjective max terminate t", "0"},
    {"start-at-zero-reached", LEAP "start t at 0\nobjective max reach t", "1"},
    {"start-at-zero-not-top", FAIR "bound 5\nstart s at 0\nobjective max top *", "0"},
    {"start-at-bound", FAIR "bound 5\nstart s at 5\nobjective min top *", "1"},
    {"start-at-bound-not-zero", FAIR "bound 5\nstart s at 5\nobjective max terminate *", "0"},
    {"start-at-bound-reached", LEAP "bound 5\nstart t at 5\nobjective max reach t", "1"},
    {"bound-one", FAIR "bound 1\nstart s at 1\nobjective max top s\nstrategy x\n1..0:", "1"},
    {"bound-two", FAIR "bound 2\nstart s at 1\nobjective max top s", "1/2"},
    {"largest-bound", FAIR "bound 10^100\nstart s at 3\nobjective max top s", "3e-100"},
    {"just-below-largest-bound", FAIR "bound 10^100\nstart s at 10^100-1\nobjective max terminate s",
     "1e-100"},
    {"largest-start", FAIR "start s at 10^100\nobjective max terminate s", "1"},
    {"largest-start-and-drift",
     "state s\naction s a -> 10/11: s [+1], s [-1]\nstart s at 10^100\nobjective max terminate s",
     "1e-10^100"},
    {"overshoot-zero", LEAP "action s a -> 1/3: t [-7], u [-1]\nstart s at 2\nobjective max terminate t",
     "1/3"},
    {"overshoot-bound", LEAP "action s a -> 1/3: t [+7], u [+1]\nbound 5\nstart s at 2\nobjective max top t",
     "1/3"},
    {"widest-updates",
     "state s\naction s a -> 1/3: s [+10^4], s [-10^4]\nbound 9\nstart s at 4\nobjective max top s", "1/3"},
    {"reach-on-last-step", LEAP "action s a -> 1/3: t [-7], u [-1]\nstart s at 2\nobjective max reach t",
     "1/3"},
    {"reach-at-bound", LEAP "action s a -> 1/3: t [+7], u [+1]\nbound 4\nstart s at 2\nobjective min reach t",
     "1/3"},
    {"reach-cut-off", LEAP "action s a [-2] -> t\nstart s at 2\nobjective max reach u", "0"},
    {"reach-a-stuck-target",
     "state s\nstate t\naction s a [+1] -> 1/5: t, s\nbound 3\nstart s at 1\nobjective max reach t", "9/25"},
    {"reach-while-climbing",
     "state s\nstate t\nstate u\naction s a [+3] -> s, t, u\nstart s at 1\nobjective max reach t", "1/2"},
    {"reach-everything", FAIR "start s at 4\nobjective min reach *", "1"},
    {"even-steps", "state s\naction s a -> s [+2], s [-2]\nbound 10^18+1\nstart s at 1\nobjective max top s",
     "1/500000000000000001"},
    {"idle-for-ever", "state s\naction s a -> s\nstart s at 1\nobjective max terminate s", "0"},
    {"zero-edge", "state s\nstate t\naction s a -> 1: s, 0: t [-1]\nstart s at 1\nobjective max reach t",
     "0"},
    {"stuck-past-guard",
     "state s\naction s a when 1..10^30-1 -> s [+1], s [-1]\nstart s at 10^30/4\n"
     "objective max terminate s",
     "3/4"},
    {"leap-over-guard",
     "state s\naction s a when 3.. -> s [-3], s [-1]\nstart s at 4\nobjective max terminate s", "1/4"},
    {"guard-at-largest-counter",
     "state s\naction s a when 1..10^100 -> s [+1], s [-1]\nstart s at 10^100\n"
     "objective max terminate s",
     "1/(10^100+1)"},
    {"empty-guard", FAIR "action s b when 5..4 -> s [+1]\nbound 8\nstart s at 5\nobjective max top s", "5/8"},
    {"forced-against-strategy",
     "state s\naction s up when 1..3 -> s [+1]\naction s fair when 3.. -> s [+1], s [-1]\n"
     "bound 6\nstart s at 1\nobjective max top s\nstrategy x\n1..: s -> fair",
     "1"},
    {"empty-rows",
     TWO_WAYS "action s up -> s [+1]\nbound 8\nstart s at 2\nobjective max top s\nstrategy x\n"
              "1..0: s -> up\n1..3: s -> fair\n4..3: s -> up\n4..7: s -> fair\n8..: s -> absent",
     "1/4"},
    {"repeat-under-guard",
     TWO_WAYS "action s up when 10^20.. -> s [+1]\nbound 10^40\nstart s at 1\nobjective max top s\n"
              "strategy x\n1..2: s -> fair\n3: s -> up\nrepeat from 1",
     "1/(10^20+2)"},
    {"repeat-under-guard-for-ever",
     TWO_WAYS "action s up when 10^20.. -> s [+1]\nstart s at 10^20\n"
              "objective max terminate s\nstrategy x\n1..2: s -> fair\n3: s -> up\nrepeat from 1",
     "2/(10^20+2)"},
    {"repeat-ends-with-guard",
     TWO_WAYS "action s down when 1..10^20 -> s [-1]\nbound 10^20+9\nstart s at 10^20+1\n"
              "objective max terminate s\nstrategy x\n1: s -> down\n2: s -> down\nrepeat from 2",
     "8/9"},
    {"repeat-longer-than-bound",
     TWO_WAYS "action s up -> s [+1]\nbound 10\nstart s at 1\nobjective max top s\n"
              "strategy x\n1..4: s -> fair\n5..10^50: s -> up\nrepeat from 1",
     "1/5"},
    {"long-period",
     TWO_WAYS "action s up -> s [+1]\nstart s at 7\nobjective max terminate s\nstrategy x\n"
              "1..10^50-1: s -> fair\n10^50: s -> up\nrepeat from 1",
     "1-7/10^50"},
    {"leap-over-rows",
     "state s\nstate t\naction s a [-4] -> s\naction s b [-1] -> t\naction t a [-1] -> t\n"
     "start s at 10^60+3\nobjective max terminate s\nstrategy x\n1..2: s -> b\n3: s -> a\n4: s -> b\n"
     "repeat from 1",
     "1"},
    {"offset-shifts-nothing", FAIR "counter n offset -3\nbound 10\nstart s at 3\nobjective max top s",
     "3/10"},
    /* Other tools' users report each of these. */
    {"sum-of-decimals",
     "state s\naction s a -> 0.06: s [+1], 0.94: s [-1]\nbound 2\nstart s at 1\nobjective max top s", "3/50"},
    {"ten-billion", "const n = 10000000000\n" FAIR "bound n\nstart s at n/2\nobjective max top s", "1/2"},
    {"slow-to-converge",
     "state s\naction s a -> 1e-30: s [+1], 2e-30: s [-1], s\nbound 2\nstart s at 1\n"
     "objective max top s",
     "1/3"},
};

static void test_corner(gconstpointer data)
{
    const Corner *corner = data;
    g_autofree char *text = g_strconcat("ocmdp 1\n", corner->text, NULL);
    g_autofree char *path = scratch_file("corner.ocmdp", text);
    g_autoptr(Run) run = run_cli("verify '%s' --json --timeout inf", path);
    g_assert_cmpint(run->exit_code, ==, 0);
    assert_enclosure(run->json, corner->value, 15);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    for (guint i = 0; i < G_N_ELEMENTS(corners); i++) {
        g_autofree char *name = g_strconcat("/corners/", corners[i].name, NULL);
        g_test_add_data_func(name, &corners[i], test_corner);
    }
    return g_test_run();
}
