#define _GNU_SOURCE
#include "core/decide/z3-client.h"

#include <errno.h>
#include <signal.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include "config.h"
#include "core/disk/descriptor.h"

enum {
    POLL_MILLISECONDS = 10
};
static const char HELPER_NAME[] = "counterpoint-z3";

char *cp_z3_find_helper(void)
{
    g_autofree char *program = g_file_read_link("/proc/self/exe", NULL);
    g_autofree char *folder = g_path_get_dirname(program != NULL ? program : CP_LIBEXECDIR);
    g_autofree char *moved_prefix = g_build_filename(folder, "..", "libexec", NULL);
    const char *const folders[] = {folder, CP_LIBEXECDIR, moved_prefix};
    for (guint i = 0; i < G_N_ELEMENTS(folders); i++) {
        g_autofree char *path = g_build_filename(folders[i], HELPER_NAME, NULL);
        if (g_file_test(path, G_FILE_TEST_IS_EXECUTABLE))
            return g_steal_pointer(&path);
    }
    return NULL;
}

/* A file in memory, not a pipe: a helper that dies early then cannot block or signal the writer. */
static int open_script(const char *script)
{
    const int file = memfd_create("formula", MFD_CLOEXEC);
    const int failure = file >= 0 ? cp_descriptor_write(file, script, strlen(script)) : 0;
    if (failure == 0)
        return file;
    close(file);
    errno = failure;
    return -1;
}

/* FALSE if stopped before the helper closed its output. */
static gboolean read_output(GString *output, int pipe, const CpControl *control)
{
    while (!cp_control_stopped(control)) {
        GPollFD watch = {.fd = pipe, .events = G_IO_IN};
        if (g_poll(&watch, 1, POLL_MILLISECONDS) <= 0)
            continue;
        char buffer[4096];
        const gssize count = read(pipe, buffer, sizeof buffer);
        if (count == 0 || (count < 0 && errno != EINTR))
            return TRUE;
        g_string_append_len(output, buffer, MAX(count, 0));
    }
    return FALSE;
}

/* Returns NULL, with the reason in the answer, unless the helper finished. */
static char *run_helper(CpZ3Answer *answer, const CpFormula *formula, const char *helper,
                        const CpControl *control)
{
    g_autofree char *script = cp_formula_smtlib(formula);
    const int input = open_script(script);
    if (input < 0) {
        answer->reason = g_strdup_printf("the formula could not be passed to Z3: %s", g_strerror(errno));
        return NULL;
    }
    g_autofree char *parent = g_strdup_printf("%d", getpid());
    const char *const words[] = {helper, cp_formula_has_quantifiers(formula) ? "NRA" : "QF_NRA", parent,
                                 NULL};
    g_autoptr(GError) error = NULL;
    GPid child;
    int pipe;
    const gboolean started = g_spawn_async_with_pipes_and_fds(
        NULL, words, NULL, G_SPAWN_DO_NOT_REAP_CHILD | G_SPAWN_STDERR_TO_DEV_NULL, NULL, NULL, input, -1, -1,
        NULL, NULL, 0, &child, NULL, &pipe, NULL, &error);
    close(input);
    if (!started) {
        answer->reason = g_strdup_printf("Z3 could not be started: %s", error->message);
        return NULL;
    }
    g_autoptr(GString) output = g_string_new(NULL);
    const gboolean finished = read_output(output, pipe, control);
    close(pipe);
    kill(child, SIGKILL);
    while (waitpid(child, NULL, 0) < 0 && errno == EINTR) {
    }
    if (!finished)
        answer->reason = g_strdup(cp_control_reason(control));
    else if (!g_str_has_suffix(output->str, "\nend\n"))
        answer->reason = g_strdup("Z3 crashed or ran out of memory");
    return answer->reason == NULL ? g_string_free(g_steal_pointer(&output), FALSE) : NULL;
}

CpZ3Answer *cp_z3_solve(const CpFormula *formula, const char *helper, const CpControl *control)
{
    CpZ3Answer *answer = g_new0(CpZ3Answer, 1);
    answer->status = CP_Z3_UNKNOWN;
    answer->witness = g_hash_table_new_full(g_str_hash, g_str_equal, NULL, (GDestroyNotify)g_strfreev);
    if (helper == NULL) {
        answer->reason = g_strdup_printf("Z3 is needed, but its helper %s is not installed", HELPER_NAME);
        return answer;
    }
    g_autofree char *output = run_helper(answer, formula, helper, control);
    if (output == NULL)
        return answer;
    g_auto(GStrv) lines = g_strsplit(output, "\n", -1);
    if (strcmp(lines[0], "sat") != 0 && strcmp(lines[0], "unsat") != 0) {
        g_autofree char *why = g_utf8_make_valid(lines[0], -1);
        answer->reason = g_strdup_printf("Z3 gave up (%s)", why);
        return answer;
    }
    answer->status = lines[0][0] == 's' ? CP_Z3_SATISFIABLE : CP_Z3_UNSATISFIABLE;
    for (char **line = lines + 1; *line != NULL; line++) {
        GStrv fields = g_strsplit(*line, " ", -1);
        if (g_strv_length(fields) == 3)
            g_hash_table_replace(answer->witness, fields[0], fields);
        else
            g_strfreev(fields);
    }
    return answer;
}

void cp_z3_answer_free(CpZ3Answer *answer)
{
    if (answer == NULL)
        return;
    g_hash_table_unref(answer->witness);
    g_free(answer->reason);
    g_free(answer);
}

static gboolean read_fraction(fmpq_t number, const char *text)
{
    return fmpq_set_str(number, text, 10) == 0 && fmpz_sgn(fmpq_denref(number)) > 0;
}

gboolean cp_z3_answer_get(fmpq_t lower, fmpq_t upper, const CpZ3Answer *answer, const CpTerm *variable)
{
    char **fields = g_hash_table_lookup(answer->witness, cp_term_name(variable));
    return fields != NULL && read_fraction(lower, fields[1]) && read_fraction(upper, fields[2]);
}
