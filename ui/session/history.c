#include "ui/session/history.h"

struct CpHistory {
    GPtrArray *documents;
    guint present;
    char *gesture;     /* that made the present step, while another commit may still join it */
    CpDocument *saved; /* NULL if no file holds the work */
};

CpHistory *cp_history_new(const CpDocument *document, gboolean is_saved)
{
    CpHistory *history = g_new0(CpHistory, 1);
    history->documents = g_ptr_array_new_with_free_func((GDestroyNotify)cp_document_unref);
    g_ptr_array_add(history->documents, cp_document_ref(document));
    cp_history_mark_saved(history, is_saved ? document : NULL);
    return history;
}

void cp_history_free(CpHistory *history)
{
    g_ptr_array_unref(history->documents);
    g_clear_pointer(&history->saved, cp_document_unref);
    g_free(history->gesture);
    g_free(history);
}

const CpDocument *cp_history_present(const CpHistory *history)
{
    return history->documents->pdata[history->present];
}

void cp_history_push(CpHistory *history, const CpDocument *document, const char *gesture)
{
    CpDocument *kept = cp_document_ref(document);
    if (gesture == NULL || g_strcmp0(gesture, history->gesture) != 0)
        history->present++;
    g_ptr_array_set_size(history->documents, (int)history->present);
    g_ptr_array_add(history->documents, kept);
    g_free(history->gesture);
    history->gesture = g_strdup(gesture);
}

void cp_history_amend(CpHistory *history, const CpDocument *document)
{
    if (!cp_history_is_dirty(history))
        cp_history_mark_saved(history, document);
    g_autoptr(CpDocument) replaced = history->documents->pdata[history->present];
    history->documents->pdata[history->present] = cp_document_ref(document);
}

gboolean cp_history_can_step(const CpHistory *history, int step)
{
    return step < 0 ? history->present > 0 : history->present + 1 < history->documents->len;
}

void cp_history_step(CpHistory *history, int step)
{
    if (cp_history_can_step(history, step))
        history->present += step;
    g_clear_pointer(&history->gesture, g_free);
}

gboolean cp_history_is_dirty(const CpHistory *history)
{
    return history->saved == NULL || !cp_document_equal(history->saved, cp_history_present(history));
}

void cp_history_mark_saved(CpHistory *history, const CpDocument *document)
{
    g_autoptr(CpDocument) replaced = history->saved;
    history->saved = document != NULL ? cp_document_ref(document) : NULL;
    /* So that undo can always return to what was saved. */
    g_clear_pointer(&history->gesture, g_free);
}
