#include "core/document/draft.h"

#include <string.h>

#include "core/base/error.h"
#include "core/document/document-private.h"
#include "core/document/folding.h"

struct CpDraft {
    CpDocument *document;
    CpFaults *faults;
    gboolean has_just_added; /* so that the next line of the same rank goes just below */
    guint added_at;
};

CpDraft *cp_draft_new(const CpDocument *base)
{
    CpDraft *draft = g_new(CpDraft, 1);
    *draft = (CpDraft){.document = cp_document_copy(base), .faults = cp_faults_new()};
    return draft;
}

void cp_draft_free(CpDraft *draft)
{
    if (draft == NULL)
        return;
    cp_document_unref(draft->document);
    cp_faults_free(draft->faults);
    g_free(draft);
}

const CpDocument *cp_draft_peek(const CpDraft *draft)
{
    return draft->document;
}

static gboolean has_failed(const CpDraft *draft)
{
    return cp_faults_count(draft->faults) > 0;
}

static gboolean locate(CpDraft *draft, CpLineId id, guint *index)
{
    if (!has_failed(draft) && !cp_document_index(draft->document, id, index))
        cp_faults_add(draft->faults, CP_FAULT_ERROR, id, 1, 1, "that line is no longer in the document");
    return !has_failed(draft);
}

static const CpLine *parse_new(CpDraft *draft, const char *text)
{
    return has_failed(draft) ? NULL : cp_line_parse(text, draft->document->next_id++, 1, draft->faults);
}

/* Where a kind of line usually stands. The lines of a strategy count as one kind. */
static int rank_of(CpLineKind kind)
{
    static const int ranks[] = {
        [CP_LINE_BLANK] = G_MAXINT, [CP_LINE_HEADER] = 0,     [CP_LINE_TITLE] = 1,
        [CP_LINE_NOTE] = 2,         [CP_LINE_TIME] = 3,       [CP_LINE_CONST] = 4,
        [CP_LINE_COUNTER] = 5,      [CP_LINE_FLOOR] = 6,      [CP_LINE_STATE] = 7,
        [CP_LINE_ACTION] = 8,       [CP_LINE_REWARD] = 9,     [CP_LINE_BOUND] = 10,
        [CP_LINE_START] = 11,       [CP_LINE_OBJECTIVE] = 12, [CP_LINE_THRESHOLD] = 13,
        [CP_LINE_QUESTION] = 14,    [CP_LINE_ASK] = 15,       [CP_LINE_PARTITION] = 16,
        [CP_LINE_USE] = 17,         [CP_LINE_STRATEGY] = 18,  [CP_LINE_ROW] = 18,
        [CP_LINE_REPEAT] = 18,      [CP_LINE_VIEW] = 19,
    };
    return ranks[kind];
}

static guint usual_place(const CpDocument *document, CpLineKind kind)
{
    if (kind == CP_LINE_BLANK)
        return document->lines->len;
    const int rank = rank_of(kind);
    int nearest = -1;
    guint place = 0;
    for (guint i = document->lines->len; i > 0 && nearest < rank; i--) {
        const int other = rank_of(cp_document_skim(document, i - 1)->kind);
        if (other <= rank && other > nearest) {
            nearest = other;
            place = i;
        }
    }
    return place;
}

static CpLineId insert(CpDraft *draft, guint index, const CpLine *line)
{
    draft->has_just_added = FALSE;
    g_ptr_array_insert(draft->document->lines, (gint)index, (gpointer)line);
    return line->id;
}

CpLineId cp_draft_add(CpDraft *draft, const char *text)
{
    const CpLine *line = parse_new(draft, text);
    if (line == NULL)
        return CP_NO_LINE;
    const gboolean follows =
        draft->has_just_added &&
        rank_of(cp_document_line(draft->document, draft->added_at)->kind) == rank_of(line->kind);
    draft->added_at = follows ? draft->added_at + 1 : usual_place(draft->document, line->kind);
    insert(draft, draft->added_at, line);
    draft->has_just_added = TRUE;
    return line->id;
}

CpLineId cp_draft_insert_after(CpDraft *draft, CpLineId after, const char *text)
{
    guint index = 0;
    const CpLine *line = locate(draft, after, &index) ? parse_new(draft, text) : NULL;
    return line != NULL ? insert(draft, index + 1, line) : CP_NO_LINE;
}

/* Replaces the bytes from `start` to `end` of a line. */
static void splice(CpDraft *draft, guint index, guint start, guint end, const char *text)
{
    const CpLine *old = cp_document_line(draft->document, index);
    g_autofree char *whole = g_strdup_printf("%.*s%s%s", (int)start, old->text, text, old->text + end);
    const CpLine *line = cp_line_parse(whole, old->id, index + 1, draft->faults);
    if (line == NULL)
        return;
    draft->has_just_added &= line->kind == old->kind;
    cp_entry_unref(draft->document->lines->pdata[index]);
    draft->document->lines->pdata[index] = (gpointer)line;
}

void cp_draft_replace(CpDraft *draft, CpLineId id, const char *text)
{
    guint index = 0;
    if (!locate(draft, id, &index))
        return;
    const CpLine *old = cp_document_line(draft->document, index);
    const guint indent = MIN(strspn(old->text, " \t"), old->code_end);
    splice(draft, index, indent, old->code_end, text + strspn(text, " \t"));
}

void cp_draft_replace_fields(CpDraft *draft, CpLineId id, const CpField *fields, guint n_fields,
                             const char *spelling)
{
    guint index = 0;
    if (n_fields == 0 || !locate(draft, id, &index))
        return;
    const char *text = cp_document_line(draft->document, index)->text;
    g_autoptr(GString) middle = g_string_new(NULL);
    for (guint i = 0; i < n_fields; i++) {
        const CpField *field = &fields[i];
        if (i > 0)
            g_string_append_len(middle, text + fields[i - 1].end, field->start - fields[i - 1].end);
        /* Quotes and signs need no space around them, but what replaces them may: `state"a b"at(1,2)`. */
        if (field->start > 0 && !strchr(" \t([,:;=.>\"+-*/^", text[field->start - 1]))
            g_string_append_c(middle, ' ');
        g_string_append(middle, spelling);
        if (!strchr(" \t()[],:;.-#\"+*/^", text[field->end]))
            g_string_append_c(middle, ' ');
    }
    splice(draft, index, fields[0].start, fields[n_fields - 1].end, middle->str);
}

void cp_draft_replace_field(CpDraft *draft, CpLineId id, const CpField *field, const char *spelling)
{
    cp_draft_replace_fields(draft, id, field, 1, spelling);
}

void cp_draft_set(CpDraft *draft, CpLineKind kind, const char *text)
{
    const CpLine *first = cp_document_first(draft->document, kind);
    if (text != NULL && first != NULL)
        cp_draft_replace(draft, first->id, text);
    else if (text != NULL)
        cp_draft_add(draft, text);
    draft->has_just_added = FALSE;
    for (guint i = draft->document->lines->len; text == NULL && i > 0; i--)
        if (cp_document_skim(draft->document, i - 1)->kind == kind)
            g_ptr_array_remove_index(draft->document->lines, i - 1);
}

void cp_draft_splice(CpDraft *draft, guint index, guint n_removed, const char *const *texts)
{
    GPtrArray *lines = draft->document->lines;
    guint done = 0;
    for (; texts[done] != NULL && !has_failed(draft); done++) {
        const CpLine *line = parse_new(draft, texts[done]);
        const CpLine *old = done < n_removed ? cp_document_line(draft->document, index + done) : NULL;
        if (line != NULL && old != NULL && old->kind == line->kind) {
            cp_line_unref(line);
            splice(draft, index + done, 0, strlen(old->text), texts[done]);
        } else if (line != NULL) {
            if (old != NULL)
                g_ptr_array_remove_index(lines, index + done);
            insert(draft, index + done, line);
        }
    }
    if (done < n_removed && !has_failed(draft))
        g_ptr_array_remove_range(lines, index + done, n_removed - done);
    draft->has_just_added = FALSE;
}

void cp_draft_remove(CpDraft *draft, CpLineId id)
{
    guint index = 0;
    draft->has_just_added = FALSE;
    if (cp_document_index(draft->document, id, &index))
        g_ptr_array_remove_index(draft->document->lines, index);
}

CpDocument *cp_draft_finish(const CpDraft *draft, GError **error)
{
    if (!has_failed(draft) && cp_document_check(draft->document, draft->faults)) {
        CpDocument *document = cp_document_copy(draft->document);
        cp_document_raise_version(document);
        return document;
    }
    g_set_error_literal(error, CP_ERROR, CP_ERROR_INVALID, cp_faults_get(draft->faults, 0)->message);
    return NULL;
}
