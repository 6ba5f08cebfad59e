/* The command line loses no file and no output, and stops when told to. */
#include "tests/support/fixtures.h"
#include "tests/support/scratch.h"

typedef struct {
    const char *name;
    const char *script; /* for bash, in an empty folder but for the document `m` */
    const char *expected;
} Story;

/* A lattice of states that takes seconds to paint and compress. */
#define LARGE_DRAWING                                                                                        \
    "{ echo ocmdp 1; for i in {0..399}; do echo \"state s$i at ($((i % 20 * 190)), $((i / 20 * 190)))\"; "   \
    "echo \"action s$i a -> s$(((i * 7 + 1) % 400)) [1], s$(((i * 13 + 5) % 400)) [-1]\"; done; "            \
    "echo start s0 at 1; echo 'objective max terminate *'; } >large; "

static const Story stories[] = {
    {"appending-to-a-log",
     "echo first >log; for o in /dev/stdout /dev/fd/1 /proc/self/fd/1; do cli export m --to dot -o $o >>log; "
     "done; cli export m --to dot -o /dev/stderr 2>>log; cli export m --to dot -o /proc/$$/fd/7; "
     "head -1 log; grep -c digraph log",
     "first\n5\n"},
    {"report-comes-before-the-document",
     "{ echo first; cli synth m -o /dev/stdout; echo last; } >log; sed -n '1p;$p' log; "
     "grep -o '^Probability\\|^ocmdp' log",
     "first\nlast\nProbability\nocmdp\n"},
    {"input-is-never-replaced",
     "echo 2 3 >list; ln list hard; ln -s list soft; echo 1/2 >half; for o in list ./hard soft; do "
     "cli generate sqrt-sum --numbers @list --total 3 -o $o 2>err; echo $?; done; grep -o 'that is read' "
     "err; "
     "cli generate queue --down 1/2 --up @half -o half 2>err; cli generate queue --down 1/2 --up @/dev/stdin "
     "-o half <half 2>err; cat list half",
     "2\n2\n2\nthat is read\n2 3\n1/2\n"},
    {"a-kind-is-no-file", "touch queue; cli generate queue --down 1/2 --up 1/2 -o queue; echo $?", "0\n"},
    {"synth-may-update-its-input", "cli synth m -o m >report; grep -c '^use best' m", "1\n"},
    /* The program waits to print its report, into a full pipe, while its input is changed. */
    {"synth-keeps-an-edit-made-meanwhile",
     "mkfifo out err; exec 3<>out; dd if=/dev/zero of=out oflag=nonblock bs=1 2>/dev/null; "
     "sed -i 's/^start.*/start play at 0/' m; cli synth m -o m >out 2>err & exec 4<err; read -r warning <&4; "
     "echo '# mine' >>m; head -c 4096 <&3 >/dev/null; wait $!; echo $?; grep -o 'changed by another' <&4; "
     "tail -1 m",
     "2\nchanged by another\n# mine\n"},
    {"lost-help",
     "for w in --help --version 'verify --help' 'export -h'; do cli $w 2>>err >/dev/full; echo $?; done; "
     "grep -c 'cannot write' err",
     "2\n2\n2\n2\n4\n"},
    {"size-limit",
     "echo old >out; (ulimit -f 1; cli export m --to svg -o out 2>/dev/null; echo $?); cat out; ls -A",
     "2\nold\nlog\nm\nout\n"},
    {"silent-pipes",
     "mkfifo p; for w in 'import p' 'export p --to svg' 'generate sqrt-sum --numbers @p --total 1' "
     "'export m --to dot -o p' 'synth m -o p'; do cli $w --timeout 1/5 &>/dev/null; echo $?; done",
     "3\n3\n3\n3\n3\n"},
    {"pictures-keep-the-time",
     LARGE_DRAWING "cli export large -o out.png --timeout 1/5 --json | grep -o stopped; ls",
     "stopped\nlarge\nlog\nm\n"},
    /* The drawing comes through a pipe, so the signal arrives after the program has begun to listen. */
    {"pictures-can-be-interrupted",
     LARGE_DRAWING
     "mkfifo p; \"$program\" export p -o out.png 2>err & cat large >p; sleep 0.2; kill -INT $!; "
     "wait $!; echo $?; ls out.png 2>/dev/null",
     "3\n"},
};

static void test_story(gconstpointer data)
{
    const Story *story = data;
    g_autofree char *document =
        scratch_file("m", "ocmdp 1\nstate play\naction play a -> play [1], play [-1]\n"
                          "action play b -> 1/3: play [1], play [-1]\nbound 9\n"
                          "start play at 3\nobjective max top *\n");
    g_autofree char *folder = scratch_path(".");
    g_autofree char *program = fixture_program("counterpoint-cli");
    g_autofree char *script = g_strconcat(
        "program=$0; cli() { timeout -s KILL 60 \"$program\" \"$@\"; }; exec 7>>log; ", story->script, NULL);
    const char *arguments[] = {"bash", "-c", script, program, NULL};
    g_autofree char *output = NULL;
    g_assert_true(g_spawn_sync(folder, (char **)arguments, NULL, G_SPAWN_SEARCH_PATH, NULL, NULL, &output,
                               NULL, NULL, NULL));
    g_assert_cmpstr(output, ==, story->expected);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_set_nonfatal_assertions();
    for (guint i = 0; i < G_N_ELEMENTS(stories); i++) {
        g_autofree char *name = g_strconcat("/files/", stories[i].name, NULL);
        g_test_add_data_func(name, &stories[i], test_story);
    }
    return g_test_run();
}
