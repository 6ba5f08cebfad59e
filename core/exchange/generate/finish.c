#include "core/exchange/generate/finish.h"

#include "core/base/error.h"
#include "core/model/model.h"

char *cp_generate_clean(const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text != NULL ? text : "", -1);
    GString *clean = g_string_new(NULL);
    gboolean in_comment = FALSE;
    for (const char *at = valid; *at != '\0'; at = g_utf8_next_char(at)) {
        const gunichar character = g_utf8_get_char(at);
        const gboolean ends_line = character == '\n' || character == '\r';
        in_comment = character == '#' || (in_comment && !ends_line);
        if (ends_line)
            g_string_append_c(clean, '\n');
        else if (!in_comment)
            g_string_append_unichar(clean, g_unichar_isgraph(character) ? character : ' ');
    }
    return g_string_free(clean, FALSE);
}

CpDocument *cp_generate_finish(const GString *text, const CpControl *control, GError **error)
{
    g_autoptr(CpFaults) faults = cp_faults_new();
    g_autoptr(CpDocument) document = cp_document_parse(text->str, text->len, control, faults);
    g_autoptr(CpModel) model = document != NULL ? cp_model_compile(document, control) : NULL;
    const CpFault *fault = cp_faults_first_error(model != NULL ? model->faults : faults);
    if (fault == NULL)
        return g_steal_pointer(&document);
    if (cp_control_check(control, error))
        g_set_error_literal(error, CP_ERROR, CP_ERROR_INVALID, fault->message);
    return NULL;
}
