#include "core/document/document-private.h"

#include <string.h>

#include "core/document/capacity.h"
#include "core/document/encoding.h"
#include "core/document/folding.h"
#include "core/document/scanner.h"

enum {
    MAX_SYNTAX_FAULTS = 20,
    MOST_LINES_UNFOLDED = 200000,
    MOST_BYTES_UNFOLDED = 16 << 20,
    LINES_BETWEEN_REPORTS = 1 << 15,
};

static CpDocument *document_new(guint capacity)
{
    CpDocument *document = g_atomic_rc_box_new(CpDocument);
    *document = (CpDocument){.lines = g_ptr_array_new_full(capacity, cp_entry_unref), .next_id = 1};
    return document;
}

CpDocument *cp_document_new(void)
{
    CpDocument *document = document_new(1);
    g_ptr_array_add(document->lines, (gpointer)cp_line_parse("ocmdp 2", document->next_id++, 1, NULL));
    return document;
}

CpDocument *cp_document_copy(const CpDocument *document)
{
    CpDocument *copy = document_new(document->lines->len);
    for (guint i = 0; i < document->lines->len; i++)
        g_ptr_array_add(copy->lines, cp_entry_ref(document->lines->pdata[i]));
    copy->folds = document->folds != NULL ? g_atomic_rc_box_acquire(document->folds) : NULL;
    copy->next_id = document->next_id;
    return copy;
}

static guint count_event_items(const CpEventSyntax *event)
{
    guint count = 0;
    for (guint i = 0; i < event->n_parts; i++)
        count += MAX(event->parts[i].n_states, 1);
    return count;
}

static guint count_list_items(const CpLine *line)
{
    guint count = 0;
    if (line->kind == CP_LINE_ACTION)
        count = line->action.n_outcomes;
    if (line->kind == CP_LINE_OBJECTIVE)
        count = line->objective.n_targets;
    if (line->kind == CP_LINE_PARTITION)
        count = line->partition.n_ranges;
    if (line->kind == CP_LINE_REWARD)
        count = line->reward.n_states + line->reward.n_actions;
    if (line->kind == CP_LINE_QUESTION)
        count = count_event_items(&line->question.goal) + count_event_items(&line->question.barrier);
    for (guint i = 0; line->kind == CP_LINE_ROW && i < line->row.n_choices; i++)
        count += line->row.choices[i].n_picks;
    return count;
}

typedef struct {
    guint version; /* 0 above the header */
    CpSizes sizes;
} Tally;

static const char no_header[] = "this is not a Counterpoint document: its first line must be 'ocmdp 2' or "
                                "'ocmdp 1' (a PRISM model needs importing)";

static void count_line(CpSizes *sizes, const CpDocument *document, guint index)
{
    const CpLine *line = cp_document_skim(document, index);
    const gsize length = strlen(cp_document_line_text(document, index));
    sizes->of[CP_SIZE_BYTES] += length + 1;
    sizes->of[CP_SIZE_LONGEST_LINE] = MAX(sizes->of[CP_SIZE_LONGEST_LINE], length);
    sizes->of[CP_SIZE_LINES]++;
    sizes->of[CP_SIZE_UNFOLDABLE_LINES] += !cp_line_is_foldable(line);
    sizes->of[CP_SIZE_LIST_ITEMS] += count_list_items(line) + cp_document_folded_outcomes(document, index);
    sizes->of[CP_SIZE_STATES] += line->kind == CP_LINE_STATE;
}

/* Gives NULL, or why the line cannot follow those counted. */
static const char *tally_line(Tally *tally, const CpDocument *document, guint index)
{
    const CpLine *line = cp_document_skim(document, index);
    if (line->kind == CP_LINE_HEADER && tally->version > 0)
        return "a second 'ocmdp' line: a file holds one document";
    if (line->kind == CP_LINE_HEADER)
        tally->version = line->version;
    if (line->kind != CP_LINE_BLANK && tally->version == 0)
        return no_header;
    count_line(&tally->sizes, document, index);
    return cp_capacity_objection(&tally->sizes, tally->version);
}

gboolean cp_document_is_huge(const CpDocument *document)
{
    CpSizes sizes = {0};
    for (guint i = 0; i < document->lines->len; i++)
        count_line(&sizes, document, i);
    return cp_capacity_objection(&sizes, 1) != NULL;
}

static gboolean refuse(CpFaults *faults, guint number, const char *message)
{
    cp_faults_add(faults, CP_FAULT_ERROR, CP_NO_LINE, number, 1, "%s", message);
    return FALSE;
}

gboolean cp_document_check(const CpDocument *document, CpFaults *faults)
{
    Tally tally = {0};
    for (guint i = 0; i < document->lines->len; i++) {
        const char *objection = tally_line(&tally, document, i);
        if (objection != NULL)
            return refuse(faults, i + 1, objection);
    }
    return tally.version > 0 || refuse(faults, 1, no_header);
}

guint cp_document_version(const CpDocument *document)
{
    return cp_document_first(document, CP_LINE_HEADER)->version;
}

guint cp_document_raise_version(CpDocument *document)
{
    const CpLine *header = cp_document_first(document, CP_LINE_HEADER);
    guint first = 0, place = 0;
    if (header->version == 2)
        return 0;
    while (first < document->lines->len && cp_document_line(document, first)->version == 1)
        first++;
    if (first == document->lines->len || !cp_document_index(document, header->id, &place))
        return 0;
    g_autofree char *text = g_strdup(header->text);
    text[header->expression.start] = '2';
    document->lines->pdata[place] = (gpointer)cp_line_parse(text, header->id, place + 1, NULL);
    cp_line_unref(header);
    return first + 1;
}

static guint count_lines(const char *text)
{
    guint count = 0;
    for (const char *end; *text != '\0'; text = end + (*end != '\0'), count++)
        end = text + strcspn(text, "\n");
    return count;
}

static gboolean begins_like_header(const char *text)
{
    g_auto(CpScanner) scanner;
    cp_scanner_init(&scanner, text);
    /* An invisible character gets a message of its own from the line's parser. */
    return scanner.token.kind == CP_TOKEN_END || g_ascii_iscntrl(text[scanner.token.start]) ||
           cp_scanner_is_keyword(&scanner, scanner.token, "ocmdp");
}

/* Cuts the text into lines in place. */
static gboolean parse_lines(CpDocument *document, char *text, guint n_lines, const CpControl *control,
                            CpFaults *faults)
{
    Tally tally = {0};
    guint n_bad = 0;
    for (char *next = text; *text != '\0' && n_bad < MAX_SYNTAX_FAULTS; text = next) {
        next = text + strcspn(text, "\n");
        if (*next != '\0')
            *next++ = '\0';
        const guint number = document->next_id++;
        if (cp_control_stopped(control)) {
            cp_faults_add(faults, CP_FAULT_ERROR, CP_NO_LINE, number, 1, "reading stopped here: %s",
                          cp_control_reason(control));
            return FALSE;
        }
        if (number % LINES_BETWEEN_REPORTS == 0)
            cp_control_report(control, "Reading the document", (double)number / n_lines);
        if (tally.version == 0 && !begins_like_header(text))
            return refuse(faults, number, no_header);
        const CpLine *line = cp_line_parse(text, number, number, faults);
        if (line == NULL && tally.version == 0)
            return FALSE;
        if (line == NULL) {
            n_bad++;
            continue;
        }
        const gboolean folds = document->folds != NULL && tally.version == 2 && cp_line_is_foldable(line);
        g_ptr_array_add(document->lines, folds ? cp_folds_add(document->folds, line, text) : (gpointer)line);
        const char *objection = tally_line(&tally, document, document->lines->len - 1);
        if (objection != NULL)
            return refuse(faults, number, objection);
    }
    if (tally.version == 0)
        return refuse(faults, 1, "the file is empty: a document begins with the line 'ocmdp 2' or 'ocmdp 1'");
    return n_bad == 0;
}

CpDocument *cp_document_parse(const char *bytes, gsize length, const CpControl *control, CpFaults *faults)
{
    const gsize most_bytes = length > CP_MAX_FILE_BYTES ? cp_capacity_in_bytes(bytes, length) : length;
    g_autofree char *owned = cp_text_decode_within(bytes, length, most_bytes, faults);
    char *text = owned;
    if (text == NULL)
        return NULL;
    const guint n_lines = count_lines(text);
    if (n_lines > CP_MAX_LINES) {
        const guint version = cp_capacity_in_bytes(text, strlen(text)) > CP_MAX_FILE_BYTES ? 2 : 1;
        const char *objection = cp_capacity_objection(&(CpSizes){.of[CP_SIZE_LINES] = n_lines}, version);
        if (objection != NULL) {
            refuse(faults, (version == 2 ? CP_MAX_LINES_2 : CP_MAX_LINES) + 1, objection);
            return NULL;
        }
    }
    g_autoptr(CpDocument) document = document_new(n_lines);
    if (n_lines > MOST_LINES_UNFOLDED || length > MOST_BYTES_UNFOLDED)
        document->folds = cp_folds_new(g_steal_pointer(&owned), n_lines);
    if (!parse_lines(document, text, n_lines, control, faults))
        return NULL;
    const guint newer = cp_document_raise_version(document);
    if (newer > 0)
        cp_faults_add(faults, CP_FAULT_WARNING, newer, newer, 1,
                      "this line needs version 2 of the format, so the file is read and saved as 'ocmdp 2'");
    return g_steal_pointer(&document);
}

CpDocument *cp_document_ref(const CpDocument *document)
{
    return g_atomic_rc_box_acquire((gpointer)document);
}

static void document_clear(gpointer data)
{
    CpDocument *document = data;
    g_ptr_array_unref(document->lines);
    g_clear_pointer(&document->folds, cp_folds_unref);
}

void cp_document_unref(CpDocument *document)
{
    if (document != NULL)
        g_atomic_rc_box_release_full(document, document_clear);
}

char *cp_document_text(const CpDocument *document)
{
    GString *text = g_string_new(NULL);
    for (guint i = 0; i < document->lines->len; i++) {
        g_string_append(text, cp_document_line_text(document, i));
        g_string_append_c(text, '\n');
    }
    return g_string_free(text, FALSE);
}

gboolean cp_document_equal(const CpDocument *a, const CpDocument *b)
{
    if (a->lines->len != b->lines->len)
        return FALSE;
    for (guint i = 0; i < a->lines->len; i++) {
        const char *one = cp_document_line_text(a, i), *other = cp_document_line_text(b, i);
        if (one != other && strcmp(one, other) != 0)
            return FALSE;
    }
    return TRUE;
}

guint cp_document_n_lines(const CpDocument *document)
{
    return document->lines->len;
}

static gboolean search_outwards(const CpDocument *document, CpLineId id, guint from, guint *index)
{
    const guint n_lines = document->lines->len;
    for (guint step = 0; step < from || from + step < n_lines; step++) {
        *index = from + step;
        if (*index < n_lines && cp_document_id(document, *index) == id)
            return TRUE;
        *index = from - 1 - step;
        if (step < from && cp_document_id(document, *index) == id)
            return TRUE;
    }
    return FALSE;
}

gboolean cp_document_index(const CpDocument *document, CpLineId id, guint *index)
{
    if (id == CP_NO_LINE)
        return FALSE;
    /* Ids begin as line numbers. After edits, whoever wants many lines mostly takes them in their order. */
    const guint n_lines = document->lines->len;
    gint *last_found = (gint *)&document->last_found;
    const gboolean is_unmoved = id <= n_lines && cp_document_id(document, id - 1) == id;
    const guint hint = is_unmoved ? id - 1 : (guint)g_atomic_int_get(last_found);
    if (!search_outwards(document, id, MIN(hint, n_lines), index))
        return FALSE;
    g_atomic_int_set(last_found, (gint)*index);
    return TRUE;
}

const CpLine *cp_document_find(const CpDocument *document, CpLineId id)
{
    guint index = 0;
    return cp_document_index(document, id, &index) ? cp_document_line(document, index) : NULL;
}

const CpLine *cp_document_first(const CpDocument *document, CpLineKind kind)
{
    for (guint i = 0; i < document->lines->len; i++)
        if (cp_document_skim(document, i)->kind == kind)
            return cp_document_line(document, i);
    return NULL;
}

static const char *declared_name(const CpLine *line)
{
    if (line->kind == CP_LINE_CONST)
        return line->constant.name.text;
    if (line->kind == CP_LINE_STATE)
        return line->state.name.text;
    if (line->kind == CP_LINE_REWARD)
        return line->reward.name.text;
    if (line->kind == CP_LINE_QUESTION)
        return line->question.name.text;
    return line->kind == CP_LINE_STRATEGY ? line->name.text : NULL;
}

const CpLine *cp_document_declaration(const CpDocument *document, CpLineKind kind, const char *name)
{
    for (guint i = 0; i < document->lines->len; i++) {
        if (cp_document_skim(document, i)->kind == kind &&
            g_strcmp0(declared_name(cp_document_line(document, i)), name) == 0)
            return cp_document_line(document, i);
    }
    return NULL;
}
