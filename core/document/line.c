#include "core/document/line.h"

#include <string.h>

#include "core/document/capacity.h"
#include "core/document/parser.h"

/* A line is one block: this, then its text, then the texts of its fields. */
typedef struct {
    CpLine line;
    gpointer items, inner; /* the parser's lists */
} Storage;

static void attach_choices(CpLine *line, CpChoiceSyntax *choices, const CpPickSyntax *picks)
{
    for (guint i = 0; i < line->row.n_choices; i++) {
        choices[i].picks = picks;
        picks += choices[i].n_picks;
    }
    line->row.choices = choices;
}

static void attach_events(CpQuestionSyntax *question, CpEventPartSyntax *parts, const CpField *states)
{
    guint n_states = 0;
    for (guint i = 0; i < question->goal.n_parts + question->barrier.n_parts; i++) {
        parts[i].states = parts[i].n_states > 0 ? states + n_states : NULL;
        n_states += parts[i].n_states;
    }
    question->goal.parts = parts;
    question->barrier.parts = question->barrier.n_parts > 0 ? parts + question->goal.n_parts : NULL;
}

/* Hands the lists over to the line, and points the line at them. */
static void attach_lists(Storage *storage, CpParser *parser)
{
    storage->items = parser->items != NULL ? g_array_free(parser->items, FALSE) : NULL;
    storage->inner = parser->inner != NULL ? g_array_free(parser->inner, FALSE) : NULL;
    CpLine *line = &storage->line;
    if (line->kind == CP_LINE_ACTION)
        line->action.outcomes = storage->items;
    if (line->kind == CP_LINE_OBJECTIVE)
        line->objective.targets = storage->items;
    if (line->kind == CP_LINE_PARTITION)
        line->partition.ranges = storage->items;
    if (line->kind == CP_LINE_REWARD) {
        line->reward.actions = storage->items;
        line->reward.states = storage->inner;
    }
    if (line->kind == CP_LINE_ROW && storage->items != NULL)
        attach_choices(line, storage->items, storage->inner);
    if (line->kind == CP_LINE_QUESTION && storage->items != NULL)
        attach_events(&line->question, storage->items, storage->inner);
}

/* On failure the parser's scanner holds the message. */
static const CpLine *run_parser(CpParser *parser, const CpLineForm *form, const char *text, CpLineId id)
{
    cp_scanner_init(&parser->scanner, text);
    /* With their zero bytes the fields take at most twice the line. Those of `a(1)` take 9 for its 4. */
    const gsize size = strlen(text) + 1;
    const gboolean is_blank = cp_parser_at(parser) == CP_TOKEN_END;
    const gsize n_copies = strchr(text, '(') != NULL ? 4 : 3;
    Storage *storage = g_atomic_rc_box_alloc(sizeof(Storage) + (is_blank ? 1 : n_copies) * size);
    char *copy = memcpy(storage + 1, text, size);
    memset(storage, 0, sizeof *storage);
    CpLine *line = &storage->line;
    line->id = id;
    line->text = copy;
    line->version = is_blank ? 1 : form->version;

    parser->line = line;
    parser->free_space = copy + size;
    if (!is_blank) {
        line->kind = form->kind;
        if (form->keyword != NULL)
            cp_scanner_advance(&parser->scanner);
        if (form->parse(parser) && cp_parser_at(parser) != CP_TOKEN_END)
            cp_scanner_expected(&parser->scanner, "the end of the line");
    }
    line->code_end = parser->scanner.previous_end;
    if (parser->scanner.n_calls > 0)
        line->version = 2;
    attach_lists(storage, parser);
    if (parser->scanner.message == NULL)
        return line;
    cp_line_unref(line);
    return NULL;
}

/* On failure `*outcome` holds the message. */
static const CpLine *parse_as(const CpLineForm *form, const char *text, CpLineId id, CpScanner *outcome)
{
    CpParser parser = {0};
    const CpLine *line = run_parser(&parser, form, text, id);
    *outcome = parser.scanner;
    if (line != NULL || !parser.has_doubted)
        return line;
    CpParser retry = {.is_retry = TRUE};
    line = run_parser(&retry, form, text, id);
    cp_scanner_clear(&retry.scanner);
    return line;
}

static const CpLine *parse_any(const char *text, CpLineId id, CpScanner *outcome)
{
    g_auto(CpScanner) start;
    cp_scanner_init(&start, text);
    const CpLineForm *form = cp_line_form_of(&start);
    const CpLine *line = parse_as(form, text, id, outcome);
    if (line != NULL)
        return line;
    if (form != &cp_row_form) {
        /* A row may begin with a constant that is named like a keyword. */
        g_auto(CpScanner) as_row;
        return parse_as(&cp_row_form, text, id, &as_row);
    }
    const CpToken second = cp_scanner_peek(&start);
    if (outcome->failure_offset <= second.start && start.token.kind != CP_TOKEN_NUMBER) {
        cp_scanner_clear(outcome);
        outcome->token = start.token;
        cp_scanner_expected(outcome, "a keyword (such as state, action or strategy), a strategy's row, or # "
                                     "and a comment");
    }
    return NULL;
}

static guint column_of(const char *text, guint offset)
{
    return g_utf8_strlen(text, offset) + 1;
}

const CpLine *cp_line_parse(const char *text, CpLineId id, guint number, CpFaults *faults)
{
    g_auto(CpScanner) outcome = {0};
    const gsize length = strcspn(text, "\r\n");
    const char *valid_end = NULL;
    const CpLine *line = NULL;
    if (length > CP_MAX_LINE_BYTES_2)
        cp_scanner_fail(&outcome, 0, "this line is past the limit of %d MiB", CP_MAX_LINE_BYTES_2 >> 20);
    else if (!g_utf8_validate_len(text, length, &valid_end))
        cp_scanner_fail(&outcome, valid_end - text, "this is not UTF-8 text");
    else if (text[length] != '\0')
        cp_scanner_fail(&outcome, length, "a line break cannot stand here");
    else
        line = parse_any(text, id, &outcome);
    if (line == NULL && faults != NULL)
        cp_faults_add(faults, CP_FAULT_ERROR, id, number, column_of(text, outcome.failure_offset), "%s",
                      outcome.message);
    return line;
}

const CpLine *cp_line_ref(const CpLine *line)
{
    return g_atomic_rc_box_acquire((gpointer)line);
}

static void storage_clear(gpointer data)
{
    Storage *storage = data;
    g_free(storage->items);
    g_free(storage->inner);
}

void cp_line_unref(const CpLine *line)
{
    if (line != NULL)
        g_atomic_rc_box_release_full((gpointer)line, storage_clear);
}

guint cp_line_column(const CpLine *line, guint offset)
{
    return column_of(line->text, offset);
}

char *cp_name_quote(const char *name)
{
    if (g_utf8_validate(name, -1, NULL)) {
        g_auto(CpScanner) scanner;
        cp_scanner_init(&scanner, name);
        if (scanner.token.kind == CP_TOKEN_WORD && scanner.token.start == 0 &&
            name[scanner.token.end] == '\0')
            return g_strdup(name);
    }
    GString *quoted = g_string_new("\"");
    for (; *name != '\0'; name++) {
        if (*name == '"' || *name == '\\')
            g_string_append_c(quoted, '\\');
        g_string_append_c(quoted, *name);
    }
    g_string_append_c(quoted, '"');
    return g_string_free(quoted, FALSE);
}

void cp_append_name(GString *text, const char *name)
{
    const char *end = name;
    while (g_ascii_isalnum(*end) || *end == '_')
        end++;
    if (*end == '\0' && g_ascii_isalpha(*name) && end - name <= CP_MAX_NAME_BYTES) {
        g_string_append_len(text, name, end - name);
        return;
    }
    g_autofree char *quoted = cp_name_quote(name);
    g_string_append(text, quoted);
}

const char *cp_objective_keyword(CpObjective objective)
{
    static const char *const keywords[] = {
        [CP_OBJECTIVE_TERMINATE] = "terminate", [CP_OBJECTIVE_REACH] = "reach", [CP_OBJECTIVE_TOP] = "top"};
    return keywords[objective];
}

const char *cp_measure_keyword(CpMeasure measure)
{
    static const char *const keywords[] = {[CP_MEASURE_REACH] = "reach",
                                           [CP_MEASURE_AVOID] = "avoid",
                                           [CP_MEASURE_TOTAL] = "total",
                                           [CP_MEASURE_AVERAGE] = "average"};
    return keywords[measure];
}

gboolean cp_action_has_family(const CpLine *action)
{
    for (guint i = 0; i < action->action.n_outcomes; i++)
        if (action->action.outcomes[i].family.index.text != NULL)
            return TRUE;
    return action->action.family.index.text != NULL;
}

CpComparison cp_comparison_opposite(CpComparison comparison)
{
    static const CpComparison opposites[] = {
        [CP_AT_LEAST] = CP_BELOW, [CP_ABOVE] = CP_AT_MOST, [CP_AT_MOST] = CP_ABOVE, [CP_BELOW] = CP_AT_LEAST};
    return opposites[comparison];
}

const char *cp_comparison_sign(CpComparison comparison)
{
    static const char *const signs[] = {
        [CP_AT_LEAST] = ">=", [CP_ABOVE] = ">", [CP_AT_MOST] = "<=", [CP_BELOW] = "<"};
    return signs[comparison];
}
