#include "core/exchange/export/bound.h"

#include <string.h>

#include "core/document/draft.h"
#include "core/edit/lines/question.h"

CpDocument *cp_export_set_bound(const CpDocument *document, const char *text, GError **error)
{
    g_autofree char *expression = g_strstrip(g_strdup(text));
    if (!g_str_has_suffix(expression, " stay"))
        return cp_edit_set_bound(document, text, error);
    g_autofree char *line = g_strconcat("bound ", expression, NULL);
    expression[strlen(expression) - strlen(" stay")] = '\0';
    g_autoptr(CpDocument) bounded = cp_edit_set_bound(document, expression, error);
    const CpLine *written = bounded != NULL ? cp_document_first(bounded, CP_LINE_BOUND) : NULL;
    if (written == NULL)
        return g_steal_pointer(&bounded);
    g_autoptr(CpDraft) draft = cp_draft_new(bounded);
    cp_draft_replace(draft, written->id, line);
    return cp_draft_finish(draft, error);
}
