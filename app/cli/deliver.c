#include "app/cli/deliver.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "app/cli/input.h"
#include "app/cli/output.h"
#include "app/cli/progress.h"
#include "core/disk/save.h"

static gboolean is_standard_output(const char *path)
{
    return path == NULL || g_str_equal(path, "-");
}

static gboolean is_input(const CpInvocation *invocation, const char *path)
{
    for (guint i = 0; i < invocation->inputs->len; i++)
        if (cp_file_is_same(path, invocation->inputs->pdata[i]))
            return TRUE;
    return FALSE;
}

gboolean cp_cli_can_deliver(CpInvocation *invocation, const char *path, gboolean is_text)
{
    g_autoptr(GError) error = NULL;
    if (is_standard_output(path)) {
        if (is_text || (invocation->json == NULL && !isatty(STDOUT_FILENO)))
            return TRUE;
        cp_cli_fail(invocation, "this format is not text: name a file for it with -o");
    } else if (is_input(invocation, path)) {
        cp_cli_fail(invocation, "-o %s would replace the file that is read: name another", path);
    } else if (!cp_file_can_save(path, &error)) {
        cp_cli_fail_with(invocation, error);
    } else {
        return TRUE;
    }
    return FALSE;
}

gboolean cp_cli_save(const CpInvocation *invocation, const char *path, const char *bytes, gsize length,
                     GError **error)
{
    const CpSaveOptions options = {
        .expected_digest = is_input(invocation, path) ? invocation->digest : NULL,
        .control = &invocation->control,
    };
    /* The path may lead to where standard output goes. */
    cp_progress_clear();
    fflush(stdout);
    return cp_file_save_with(path, bytes, length, &options, error);
}

CpExit cp_cli_deliver(CpInvocation *invocation, const char *path, GBytes *content)
{
    gsize length;
    const char *bytes = g_bytes_get_data(content, &length);
    const gboolean is_printed = is_standard_output(path);
    g_autoptr(GError) error = NULL;
    if (!is_printed && !cp_cli_save(invocation, path, bytes, length, &error))
        return cp_cli_fail_with(invocation, error);
    if (invocation->json != NULL) {
        g_autofree char *text = is_printed ? g_strndup(bytes, length) : NULL;
        cp_json_text(invocation->json, "output", is_printed ? NULL : path);
        cp_json_text(invocation->json, "text", text);
        cp_cli_report_status(invocation, NULL);
    } else if (is_printed) {
        cp_progress_clear();
        fwrite(bytes, 1, length, stdout);
    }
    return CP_EXIT_YES;
}

CpExit cp_cli_deliver_document(CpInvocation *invocation, const char *path, const CpDocument *document)
{
    /* Compiling is how --question and --threshold are put in and checked. */
    const gboolean asks = invocation->question != NULL || invocation->threshold != NULL;
    g_autoptr(CpModel) model = asks ? cp_cli_compile(invocation, document) : NULL;
    if (asks && model == NULL)
        return cp_cli_failure(invocation);
    char *text = cp_document_text(model != NULL ? model->document : document);
    g_autoptr(GBytes) content = g_bytes_new_take(text, strlen(text));
    return cp_cli_deliver(invocation, path, content);
}
