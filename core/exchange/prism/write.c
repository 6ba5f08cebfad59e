/* An explored PRISM program as the text of a document. */
#include <string.h>

#include "core/exchange/prism/language/spell.h"
#include "core/exchange/prism/writer.h"
#include "core/text/numbers.h"

enum {
    MOST_WITH_LONG_NAMES = 10000,     /* more states are numbered, with their values in a comment */
    MOST_WITH_LONG_COMMENTS = 100000, /* with more, the variables are named once, above them */
    STATES_BETWEEN_REPORTS = 4096,
};

CpPrismRoster *cp_prism_roster_new(CpPrismContext *context)
{
    CpPrismRoster *roster = cp_prism_new(context, CpPrismRoster);
    *roster = (CpPrismRoster){cp_prism_list(context), cp_prism_table(context)};
    return roster;
}

void cp_prism_roster_add(CpPrismRoster *roster, const CpPrismWriter *writer, const char *ending,
                         const CpPrismState *state)
{
    GPtrArray *names = g_hash_table_lookup(roster->states, ending);
    if (names == NULL) {
        gpointer kept = (gpointer)cp_prism_intern(writer->context, ending);
        g_ptr_array_add(roster->endings, kept);
        g_hash_table_insert(roster->states, kept, names = cp_prism_list(writer->context));
    }
    g_ptr_array_add(names, writer->state_names->pdata[state->index]);
}

void cp_prism_append_listed_name(GString *out, const char *name)
{
    static const char *const keywords[] = {"before", "by", "discount",  "for",   "from", "in",
                                           "once",   "or", "threshold", "until", "when", NULL};
    g_autofree char *lower = g_ascii_strdown(name, -1);
    if (g_strv_contains(keywords, lower))
        g_string_append_printf(out, "\"%s\"", name);
    else
        cp_append_name(out, name);
}

char *cp_prism_spell_value(const CpPrismContext *context, const fmpz_t value)
{
    g_autofree char *digits = context->is_trial ? cp_fmpz_text(value) : NULL;
    return digits != NULL ? g_strconcat(CP_PRISM_VALUE_MARK, digits, CP_PRISM_VALUE_MARK, NULL)
                          : cp_expression_of_integer(value);
}

void cp_prism_write_guard(GString *out, const CpPrismContext *context, const fmpz_t from, const fmpz_t to,
                          const fmpz_t first, const fmpz_t last)
{
    if (fmpz_equal(from, first) && fmpz_equal(to, last))
        return;
    g_autofree char *low = cp_prism_spell_value(context, from), *high = cp_prism_spell_value(context, to);
    const gboolean is_open = fmpz_equal(to, last), is_single = !is_open && fmpz_equal(from, to);
    g_string_append_printf(out, " when %s%s%s", low, is_single ? "" : "..", is_open || is_single ? "" : high);
}

/* By variable, whether it takes several values. */
static gboolean *find_shown(const CpPrismSpace *space)
{
    const guint count = space->program->n_variables;
    gboolean *is_shown = g_new0(gboolean, count + 1);
    g_autofree slong *first = g_new0(slong, count + 1), *values = g_new0(slong, count + 1);
    cp_prism_state_values(first, space->states->pdata[0]);
    cp_prism_state_values(values, space->states->pdata[0]);
    for (guint s = 1; s < space->states->len; s++) {
        cp_prism_state_values(values, space->states->pdata[s]);
        for (guint v = 0; v < count; v++)
            is_shown[v] |= values[v] != first[v];
    }
    return is_shown;
}

static void describe_state(GString *text, const CpPrismProgram *program, const gboolean *is_shown,
                           const slong *values, gboolean is_terse)
{
    for (guint v = 0; v < program->n_variables; v++) {
        const CpPrismVariable *variable = &program->variables[v];
        if (!is_shown[v])
            continue;
        if (text->len > 0)
            g_string_append_c(text, ' ');
        if (is_terse)
            cp_prism_append_integer(text, values[v]);
        else if (variable->expr->is_truth)
            g_string_append(g_string_append(text, values[v] ? "" : "!"), variable->name);
        else
            cp_prism_append_integer(g_string_append_c(g_string_append(text, variable->name), '='), values[v]);
    }
    if (text->len == 0)
        g_string_append(text, ((const CpPrismModule *)program->file->modules->pdata[0])->name);
}

/* `comment` may be NULL. */
static const char *declare_state(CpPrismWriter *writer, const char *name, const char *comment)
{
    const gsize size = strlen(name) + 1;
    char *kept = memcpy(cp_arena_take(writer->space->arena, size), name, size);
    g_ptr_array_add(writer->state_names, kept);
    g_string_append(g_string_append(writer->out, "state "), name);
    if (comment != NULL)
        g_string_append(g_string_append(writer->out, "  # "), comment);
    g_string_append_c(writer->out, '\n');
    return kept;
}

static void write_states(CpPrismWriter *writer)
{
    const CpPrismProgram *program = writer->space->program;
    const GPtrArray *states = writer->space->states;
    const gboolean is_numbered = states->len > (writer->space->horizon > 0 ? 0 : MOST_WITH_LONG_NAMES),
                   is_terse = states->len > MOST_WITH_LONG_COMMENTS;
    g_autofree gboolean *is_shown = find_shown(writer->space);
    g_string_append(writer->out, is_terse ? "# The values after each state are those of" : "");
    for (guint v = 0; v < program->n_variables && is_terse; v++)
        if (is_shown[v])
            g_string_append_printf(writer->out, " %s", program->variables[v].name);
    g_string_append(writer->out, is_terse ? "\n" : "");
    g_autofree slong *values = g_new0(slong, program->n_variables + 1);
    g_autoptr(GString) description = g_string_new(NULL), name = g_string_new(NULL);
    for (guint s = 0; s < states->len; s++) {
        const CpPrismState *state = states->pdata[s];
        cp_prism_state_values(values, state);
        g_string_assign(description, state->packed == NULL ? "too-late" : "");
        if (state->packed != NULL)
            describe_state(description, program, is_shown, values, is_terse);
        if (g_str_equal(description->str, writer->goal))
            writer->goal = "goal'";
        if (is_numbered)
            cp_prism_append_integer(g_string_assign(name, "s"), s);
        else
            cp_prism_append_listed_name(g_string_truncate(name, 0), description->str);
        declare_state(writer, name->str, is_numbered ? description->str : NULL);
    }
    if (writer->frame->needs_goal)
        g_string_append_printf(writer->out, "state %s\n", writer->goal);
}

static void write_pickers(CpPrismWriter *writer)
{
    const GPtrArray *queries = writer->space->queries;
    writer->pickers = cp_arena_array(writer->space->arena, const char *, queries->len);
    for (guint q = 0; q < queries->len; q++) {
        if (writer->frame->senses[q].n_starts == 1)
            continue;
        g_autofree char *name =
            g_strconcat("starts: ", ((const CpPrismQuery *)queries->pdata[q])->name, NULL);
        g_autofree char *quoted = cp_name_quote(name);
        writer->pickers[q] = declare_state(writer, quoted, NULL);
        cp_prism_write_picker(writer, q);
    }
}

static void write_words(GString *out, const char *keyword, const char *words)
{
    g_autofree char *valid = g_utf8_make_valid(words != NULL ? words : "", -1);
    for (char *at = valid; *at != '\0'; at++)
        *at = g_ascii_iscntrl(*at) ? ' ' : *at;
    if (*g_strstrip(valid) != '\0')
        g_string_append_printf(out, "%s %s\n", keyword, valid);
}

/* Last of all, when it is known which are named; and from the last to the first, since one may name others.
 */
static char *spell_constants(const CpPrismSpace *space)
{
    const GPtrArray *constants = cp_prism_names_constants(space->program->names);
    g_autoptr(GPtrArray) lines = g_ptr_array_new_with_free_func(g_free);
    for (guint i = constants->len; i-- > 0;) {
        const CpPrismConstant *constant = constants->pdata[i];
        if (!constant->is_spelled)
            continue;
        GString *line = g_string_new("const ");
        cp_append_name(line, constant->name);
        cp_prism_spell(g_string_append(line, " = "), constant->definition, CP_BINDS_AS_SUM, FALSE,
                       &(CpPrismScope){.context = space->context});
        g_ptr_array_add(lines, g_string_free(g_string_append_c(line, '\n'), FALSE));
    }
    GString *text = g_string_new(NULL);
    for (guint i = lines->len; i-- > 0;)
        g_string_append(text, lines->pdata[i]);
    return g_string_free(text, FALSE);
}

static char *spell_head(const CpPrismSpace *space, const CpPrismOptions *options)
{
    GString *head = g_string_new("ocmdp 2\n");
    write_words(head, "title", options->title);
    write_words(head, "note", "Imported from PRISM.");
    if (options->constants != NULL && options->constants[0] != NULL) {
        g_autofree char *settings = g_strjoinv(", ", (char **)options->constants);
        write_words(head, "note", cp_prism_format(space->context, "Constants: %s.", settings));
    }
    write_words(head, "note Property:", options->property);
    g_autofree char *constants = spell_constants(space);
    g_string_append_printf(head, "\n%s%s",
                           space->program->file->type == CP_PRISM_CTMC ? "time continuous\n" : "", constants);
    return g_string_free(head, FALSE);
}

static void write_counter(CpPrismWriter *writer)
{
    const CpPrismVariable *variable = writer->space->counter.variable;
    const fmpz *offset = writer->frame->offset;
    writer->counter = cp_prism_keep(writer->context, cp_name_quote(variable->name));
    g_string_append_printf(writer->out, "counter %s", writer->counter);
    if (!fmpz_is_zero(offset) && variable->expr != NULL) {
        g_autofree char *shift = cp_prism_spell_value(writer->context, offset);
        g_string_append_printf(writer->out, " offset %s", shift);
        writer->counter =
            cp_prism_format(writer->context, "(%s%s%s)", writer->counter, *shift == '-' ? "" : "+", shift);
    }
    g_string_append(writer->out, "\n\n");
}

char *cp_prism_write(const CpPrismSpace *space, const CpPrismFrame *frame, const CpPrismQuery *asked,
                     const CpPrismOptions *options)
{
    CpPrismContext *context = space->context;
    const CpPrismVariable *counter = space->counter.variable;
    fmpz *first = cp_prism_integer(context), *last = cp_prism_integer(context);
    fmpz_set_ui(first, !frame->floor_stays || space->is_timed);
    if (frame->bound != NULL)
        fmpz_sub_ui(last, frame->bound, !frame->bound_stays);
    else
        fmpz_sub(last, counter->high, frame->offset);
    if (space->horizon > 0)
        fmpz_set_si(last, space->horizon);
    cp_prism_overshoot(space, frame);
    GString *out = g_string_new(NULL);
    CpPrismWriter writer = {.space = space,
                            .frame = frame,
                            .context = context,
                            .out = out,
                            .state_names = cp_prism_list(context),
                            .goal = "goal",
                            .first = first,
                            .last = last,
                            .ledgers = cp_prism_list(context)};
    for (guint r = 0; r < space->rewards->len; r++)
        g_ptr_array_add(writer.ledgers, cp_prism_roster_new(context));
    write_counter(&writer);
    write_states(&writer);
    write_pickers(&writer);
    g_string_append_c(out, '\n');
    for (guint s = 0; s < space->states->len && cp_prism_charge(context, counter->place, 1000); s++) {
        if (s % STATES_BETWEEN_REPORTS == 0)
            cp_control_report(context->control, "Writing the document", (double)s / space->states->len);
        cp_prism_write_actions(&writer, space->states->pdata[s]);
    }
    if (frame->needs_goal)
        g_string_append_printf(out, "action %s stay -> %s%s\n", writer.goal,
                               space->program->file->type == CP_PRISM_CTMC ? "1: " : "", writer.goal);
    g_string_append_c(out, '\n');
    cp_prism_write_questions(&writer, asked);
    g_autofree char *head = spell_head(space, options);
    return g_string_free(g_string_prepend(out, head), FALSE);
}
