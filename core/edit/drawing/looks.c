#include "core/edit/drawing/looks.h"

#include <math.h>

typedef struct {
    CpLook look;
    GArray *sources; /* of CpLineId; where several lines speak of one subject, the last counts */
    char *as_read;   /* how this file would have spelled it then, so that an unchanged line stays as typed */
} Entry;

struct CpLooks {
    GHashTable *entries; /* the subject's line id -> Entry */
};

static const CpLook automatic = {NAN, NAN, NAN, NULL, CP_LISTING_AUTOMATIC};
static const char *const listing_words[] = {
    [CP_LISTING_ARROWS] = "arrows", [CP_LISTING_SHORT_TABLE] = "summary", [CP_LISTING_FULL_TABLE] = "table"};

double cp_look_bend(const CpLook *look, guint outcome)
{
    return look->bends && outcome < look->bends->len ? g_array_index(look->bends, double, outcome) : NAN;
}

void cp_look_set_bend(CpLook *look, guint outcome, double bend)
{
    const double unset = NAN;
    while (look->bends->len <= outcome)
        g_array_append_val(look->bends, unset);
    g_array_index(look->bends, double, outcome) = bend;
}

void cp_look_reset(CpLook *look)
{
    look->dot_x = look->dot_y = look->loop = NAN;
    g_array_set_size(look->bends, 0);
}

static void assign_look(CpLook *look, const CpLook *other)
{
    GArray *bends = g_array_set_size(look->bends, 0);
    if (other->bends)
        g_array_append_vals(bends, other->bends->data, other->bends->len);
    *look = *other;
    look->bends = bends;
}

int cp_coordinate_round(double coordinate)
{
    return (int)lround(CLAMP(coordinate, -CP_MAX_COORDINATE, CP_MAX_COORDINATE));
}

static gboolean read_number(const char *word, double *number)
{
    char *end = NULL;
    if (!word || word[strspn(word, "+-.0123456789")] != '\0')
        return FALSE;
    *number = g_ascii_strtod(word, &end);
    return end != word && *end == '\0' && fabs(*number) <= CP_MAX_COORDINATE;
}

static gboolean read_coordinate(const char *text, const CpConstants *constants, double *coordinate)
{
    if (read_number(text, coordinate))
        return TRUE;
    cp_auto_fmpq(value);
    if (!text || !cp_expression_evaluate(value, text, constants, NULL, NULL))
        return FALSE;
    *coordinate = fmpq_get_d(value);
    return fabs(*coordinate) <= CP_MAX_COORDINATE;
}

gboolean cp_state_position(const CpLine *state, const CpConstants *constants, double *x, double *y)
{
    return read_coordinate(state->state.x.text, constants, x) &&
           read_coordinate(state->state.y.text, constants, y);
}

/* Words end at blanks, except in quotes. */
static GStrv split_words(const char *text)
{
    g_autoptr(GStrvBuilder) words = g_strv_builder_new();
    while (*(text += strspn(text, " \t"))) {
        g_autoptr(GString) word = g_string_new(NULL);
        for (gboolean is_quoted = FALSE; *text && (is_quoted || !strchr(" \t", *text)); text++) {
            if (*text == '"')
                is_quoted = !is_quoted;
            else
                g_string_append_c(word, is_quoted && *text == '\\' && text[1] ? *++text : *text);
        }
        g_strv_builder_add(words, word->str);
    }
    return g_strv_builder_end(words);
}

static gboolean is_word(const char *word, const char *keyword)
{
    return word && g_ascii_strcasecmp(word, keyword) == 0;
}

static CpListing read_listing(const char *word)
{
    for (CpListing listing = CP_LISTING_ARROWS; listing <= CP_LISTING_FULL_TABLE; listing++)
        if (is_word(word, listing_words[listing]))
            return listing;
    return CP_LISTING_AUTOMATIC;
}

static gboolean read_look(CpLook *look, char **words)
{
    while (*words) {
        const char *word = *words++;
        if (is_word(word, "dot") && read_number(words[0], &look->dot_x) &&
            read_number(words[1], &look->dot_y)) {
            words += 2;
        } else if (is_word(word, "loop") && read_number(words[0], &look->loop)) {
            words++;
        } else if (is_word(word, "bend")) {
            for (double bend = 0; is_word(*words, "auto") || read_number(*words, &bend); words++)
                cp_look_set_bend(look, look->bends->len, is_word(*words, "auto") ? NAN : bend);
        } else if ((look->listing = read_listing(word)) == CP_LISTING_AUTOMATIC) {
            return FALSE;
        }
    }
    return TRUE;
}

/* NULL for a look that says nothing. */
static char *spell_look(const CpLook *look, const char *subject)
{
    g_autoptr(GString) text = g_string_new(NULL);
    if (look->listing != CP_LISTING_AUTOMATIC)
        g_string_append_printf(text, " %s", listing_words[look->listing]);
    if (!isnan(look->dot_x))
        g_string_append_printf(text, " dot %d %d", cp_coordinate_round(look->dot_x),
                               cp_coordinate_round(look->dot_y));
    if (!isnan(look->loop))
        g_string_append_printf(text, " loop %d", cp_coordinate_round(look->loop));
    guint n_bends = look->bends->len;
    while (n_bends > 0 && isnan(cp_look_bend(look, n_bends - 1)))
        n_bends--;
    for (guint i = 0; i < n_bends; i++) {
        g_string_append(text, i == 0 ? " bend " : " ");
        if (isnan(cp_look_bend(look, i)))
            g_string_append(text, "auto");
        else
            g_string_append_printf(text, "%d", cp_coordinate_round(cp_look_bend(look, i)));
    }
    return text->len > 0 ? g_strconcat("view ", subject, text->str, NULL) : NULL;
}

/* `action` is NULL for a state. `nth` tells apart the lines that share their names. */
static char *spell_subject(const char *state, const char *action, guint nth)
{
    GString *text = g_string_new(action ? "action " : "state ");
    cp_append_name(text, state);
    if (action)
        cp_append_name(g_string_append_c(text, ' '), action);
    if (nth > 1)
        g_string_append_printf(text, " nth %u", nth);
    return g_string_free(text, FALSE);
}

/* Names the next state or action of a document. `seen` counts the names so far. */
static char *next_subject(GHashTable *seen, const CpLine *line)
{
    const gboolean is_action = line->kind == CP_LINE_ACTION;
    const char *state = is_action ? line->action.state.text : line->state.name.text;
    const char *action = is_action ? line->action.name.text : NULL;
    char *first = spell_subject(state, action, 1);
    const guint nth = GPOINTER_TO_UINT(g_hash_table_lookup(seen, first)) + 1;
    g_hash_table_replace(seen, first, GUINT_TO_POINTER(nth));
    return spell_subject(state, action, nth);
}

/* Maps what `view` lines call each state and action to its line id. */
static GHashTable *index_subjects(const CpDocument *document)
{
    g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    GHashTable *subjects = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (guint i = 0; i < cp_document_n_lines(document); i++) {
        const CpLine *line = cp_document_line(document, i);
        if (line->kind == CP_LINE_STATE || line->kind == CP_LINE_ACTION)
            g_hash_table_insert(subjects, next_subject(seen, line), GUINT_TO_POINTER(line->id));
    }
    return subjects;
}

static void entry_free(gpointer data)
{
    Entry *entry = data;
    g_array_unref(entry->look.bends);
    g_array_unref(entry->sources);
    g_free(entry->as_read);
    g_free(entry);
}

static Entry *find_entry(const CpLooks *looks, CpLineId subject)
{
    return g_hash_table_lookup(looks->entries, GUINT_TO_POINTER(subject));
}

static Entry *ensure_entry(CpLooks *looks, CpLineId subject)
{
    Entry *entry = find_entry(looks, subject);
    if (entry)
        return entry;
    entry = g_new(Entry, 1);
    *entry = (Entry){automatic, g_array_new(FALSE, FALSE, sizeof(CpLineId)), NULL};
    entry->look.bends = g_array_new(FALSE, FALSE, sizeof(double));
    g_hash_table_insert(looks->entries, GUINT_TO_POINTER(subject), entry);
    return entry;
}

/* A line with any word that is not known here is somebody else's. */
static void read_line(CpLooks *looks, GHashTable *subjects, const CpLine *line)
{
    g_auto(GStrv) words = split_words(line->words.text ? line->words.text : "");
    const gboolean is_action = is_word(words[0], "action");
    guint used = is_action ? 3 : 2;
    if (!(is_action || is_word(words[0], "state")) || g_strv_length(words) < used)
        return;
    double nth = 1;
    if (is_word(words[used], "nth") && read_number(words[used + 1], &nth) && nth >= 1)
        used += 2;
    g_autofree char *subject = spell_subject(words[1], is_action ? words[2] : NULL, (guint)fmax(nth, 1));
    const CpLineId id = GPOINTER_TO_UINT(g_hash_table_lookup(subjects, subject));
    g_autoptr(GArray) bends = g_array_new(FALSE, FALSE, sizeof(double));
    CpLook look = automatic;
    look.bends = bends;
    if (id == CP_NO_LINE || !read_look(&look, words + used))
        return;

    Entry *entry = ensure_entry(looks, id);
    assign_look(&entry->look, &look);
    g_array_append_val(entry->sources, line->id);
    g_free(entry->as_read);
    entry->as_read = spell_look(&look, subject);
}

CpLooks *cp_looks_read(const CpDocument *document)
{
    CpLooks *looks = g_new(CpLooks, 1);
    looks->entries = g_hash_table_new_full(NULL, NULL, NULL, entry_free);
    g_autoptr(GHashTable) subjects = NULL;
    for (guint i = 0; i < cp_document_n_lines(document); i++) {
        const CpLine *line = cp_document_line(document, i);
        if (line->kind != CP_LINE_VIEW)
            continue;
        if (!subjects)
            subjects = index_subjects(document);
        read_line(looks, subjects, line);
    }
    return looks;
}

void cp_looks_free(CpLooks *looks)
{
    g_hash_table_unref(looks->entries);
    g_free(looks);
}

const CpLook *cp_looks_get(const CpLooks *looks, CpLineId subject)
{
    const Entry *entry = find_entry(looks, subject);
    return entry ? &entry->look : &automatic;
}

CpLook *cp_looks_change(CpLooks *looks, CpLineId subject)
{
    return &ensure_entry(looks, subject)->look;
}

void cp_looks_carry(CpLooks *looks, CpLineId subject, const CpLooks *other, CpLineId original)
{
    const Entry *entry = find_entry(other, original);
    if (entry)
        assign_look(cp_looks_change(looks, subject), &entry->look);
}

/* With no `text`, the entry's lines go. */
static void write_entry(const Entry *entry, const char *text, CpDraft *draft)
{
    for (guint i = 0; i < entry->sources->len; i++) {
        const CpLineId id = g_array_index(entry->sources, CpLineId, i);
        if (text && i + 1 == entry->sources->len)
            cp_draft_replace(draft, id, text);
        else
            cp_draft_remove(draft, id);
    }
    if (text && entry->sources->len == 0)
        cp_draft_add(draft, text);
}

static int compare_sources(gconstpointer first, gconstpointer second)
{
    const CpLineId a = g_array_index((*(const Entry *const *)first)->sources, CpLineId, 0);
    const CpLineId b = g_array_index((*(const Entry *const *)second)->sources, CpLineId, 0);
    return (a > b) - (a < b);
}

void cp_looks_write(const CpLooks *looks, CpDraft *draft)
{
    if (g_hash_table_size(looks->entries) == 0)
        return;
    g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GPtrArray) texts = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GPtrArray) changed = g_ptr_array_new();
    g_autoptr(GHashTable) present = g_hash_table_new(NULL, NULL);
    const CpDocument *document = cp_draft_peek(draft);
    for (guint i = 0; i < cp_document_n_lines(document); i++) {
        const CpLine *line = cp_document_line(document, i);
        if (line->kind != CP_LINE_STATE && line->kind != CP_LINE_ACTION)
            continue;
        g_autofree char *subject = next_subject(seen, line);
        Entry *entry = find_entry(looks, line->id);
        if (!entry)
            continue;
        g_hash_table_add(present, entry);
        g_autofree char *text = spell_look(&entry->look, subject);
        if (g_strcmp0(text, entry->as_read) != 0) {
            g_ptr_array_add(changed, entry);
            g_ptr_array_add(texts, g_steal_pointer(&text));
        }
    }
    for (guint i = 0; i < changed->len; i++)
        write_entry(changed->pdata[i], texts->pdata[i], draft);

    g_autoptr(GPtrArray) orphans = g_ptr_array_new();
    GHashTableIter iter;
    g_hash_table_iter_init(&iter, looks->entries);
    for (gpointer entry; g_hash_table_iter_next(&iter, NULL, &entry);)
        if (!g_hash_table_contains(present, entry) && ((const Entry *)entry)->sources->len > 0)
            g_ptr_array_add(orphans, entry);
    /* A draft finds lines fastest in their order. */
    g_ptr_array_sort(orphans, compare_sources);
    for (guint i = 0; i < orphans->len; i++)
        write_entry(orphans->pdata[i], NULL, draft);
}
