#include "core/document/folding.h"

#include "core/document/document-private.h"

typedef struct {
    const char *text;
    const CpLine *unfolded; /* atomic; NULL until it is asked for */
    CpLineId id;
    guint n_outcomes : 27;
    guint kind : 5;
} Fold;

struct CpFolds {
    char *text;
    Fold *all;
    guint count;
};

/* An entry that is a fold points one byte into it, which tells it from a line. */
static Fold *fold_of(gconstpointer entry)
{
    return (GPOINTER_TO_SIZE(entry) & 1) != 0 ? (Fold *)((const char *)entry - 1) : NULL;
}

static const Fold *fold_at(const CpDocument *document, guint index)
{
    g_assert(index < document->lines->len);
    return fold_of(document->lines->pdata[index]);
}

CpFolds *cp_folds_new(char *text, guint n_lines)
{
    CpFolds *folds = g_atomic_rc_box_new(CpFolds);
    *folds = (CpFolds){.all = g_new(Fold, n_lines)};
    folds->text = text;
    return folds;
}

static void folds_clear(gpointer data)
{
    CpFolds *folds = data;
    for (guint i = 0; i < folds->count; i++)
        cp_line_unref(folds->all[i].unfolded);
    g_free(folds->all);
    g_free(folds->text);
}

void cp_folds_unref(CpFolds *folds)
{
    g_atomic_rc_box_release_full(folds, folds_clear);
}

gboolean cp_line_is_foldable(const CpLine *line)
{
    return line->kind == CP_LINE_STATE || line->kind == CP_LINE_BLANK ||
           (line->kind == CP_LINE_ACTION && !cp_action_has_family(line));
}

gpointer cp_folds_add(CpFolds *folds, const CpLine *line, const char *text)
{
    Fold *fold = &folds->all[folds->count++];
    *fold =
        (Fold){text, NULL, line->id, line->kind == CP_LINE_ACTION ? line->action.n_outcomes : 0, line->kind};
    cp_line_unref(line);
    return (char *)fold + 1;
}

gpointer cp_entry_ref(gpointer entry)
{
    return fold_of(entry) != NULL ? entry : (gpointer)cp_line_ref(entry);
}

void cp_entry_unref(gpointer entry)
{
    if (fold_of(entry) == NULL)
        cp_line_unref(entry);
}

CpLineId cp_document_id(const CpDocument *document, guint index)
{
    const Fold *fold = fold_at(document, index);
    return fold != NULL ? fold->id : ((const CpLine *)document->lines->pdata[index])->id;
}

const char *cp_document_line_text(const CpDocument *document, guint index)
{
    const Fold *fold = fold_at(document, index);
    return fold != NULL ? fold->text : ((const CpLine *)document->lines->pdata[index])->text;
}

guint cp_document_folded_outcomes(const CpDocument *document, guint index)
{
    const Fold *fold = fold_at(document, index);
    return fold != NULL ? fold->n_outcomes : 0;
}

gboolean cp_document_is_folded(const CpDocument *document, guint index)
{
    return fold_at(document, index) != NULL;
}

const CpLine *cp_document_skim(const CpDocument *document, guint index)
{
    static const CpLine stand_ins[] = {[CP_LINE_BLANK] = {.kind = CP_LINE_BLANK},
                                       [CP_LINE_STATE] = {.kind = CP_LINE_STATE},
                                       [CP_LINE_ACTION] = {.kind = CP_LINE_ACTION}};
    const Fold *fold = fold_at(document, index);
    return fold != NULL ? &stand_ins[fold->kind] : document->lines->pdata[index];
}

const CpLine *cp_document_read(const CpDocument *document, guint index)
{
    const Fold *fold = fold_at(document, index);
    const CpLine *line = fold != NULL ? g_atomic_pointer_get(&fold->unfolded) : document->lines->pdata[index];
    return line != NULL || fold == NULL ? cp_line_ref(line) : cp_line_parse(fold->text, fold->id, 1, NULL);
}

const CpLine *cp_document_line(const CpDocument *document, guint index)
{
    Fold *fold = (Fold *)fold_at(document, index);
    if (fold == NULL)
        return document->lines->pdata[index];
    if (g_atomic_pointer_get(&fold->unfolded) == NULL) {
        const CpLine *line = cp_line_parse(fold->text, fold->id, 1, NULL);
        if (!g_atomic_pointer_compare_and_exchange(&fold->unfolded, NULL, line))
            cp_line_unref(line);
    }
    return g_atomic_pointer_get(&fold->unfolded);
}
