/* An explored PRISM program as the text of a document. */
#include "core/exchange/prism/language/spell.h"
#include "core/exchange/prism/writer.h"
#include "core/text/numbers.h"

enum {
    MOST_WITH_LONG_NAMES = 10000, /* more states are numbered, with their values in a comment */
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

static gboolean varies(const GPtrArray *states, guint variable)
{
    const CpPrismState *const *all = (const CpPrismState *const *)states->pdata;
    for (guint i = 1; i < states->len; i++)
        if (all[i]->values != NULL && all[i]->values[variable] != all[0]->values[variable])
            return TRUE;
    return FALSE;
}

static void describe_state(GString *text, const CpPrismProgram *program, const gboolean *is_shown,
                           const slong *values)
{
    g_string_append(text, values == NULL ? "too-late" : "");
    for (guint v = 0; v < program->n_variables && values != NULL; v++) {
        const CpPrismVariable *variable = &program->variables[v];
        if (!is_shown[v])
            continue;
        g_string_append(text, text->len > 0 ? " " : "");
        if (variable->expr->is_truth)
            g_string_append(g_string_append(text, values[v] ? "" : "!"), variable->name);
        else
            g_string_append_printf(text, "%s=%ld", variable->name, (long)values[v]);
    }
    if (text->len == 0)
        g_string_append(text, ((const CpPrismModule *)program->file->modules->pdata[0])->name);
}

static void write_states(CpPrismWriter *writer)
{
    const CpPrismProgram *program = writer->space->program;
    const GPtrArray *states = writer->space->states;
    g_autofree gboolean *is_shown = g_new(gboolean, program->n_variables + 1);
    for (guint v = 0; v < program->n_variables; v++)
        is_shown[v] = varies(states, v);
    g_autoptr(GString) description = g_string_new(NULL);
    for (guint s = 0; s < states->len; s++) {
        describe_state(g_string_truncate(description, 0), program, is_shown,
                       ((const CpPrismState *)states->pdata[s])->values);
        if (g_str_equal(description->str, writer->goal))
            writer->goal = "goal'";
        GString *name = g_string_new(NULL);
        if (states->len > (writer->space->horizon > 0 ? 0 : MOST_WITH_LONG_NAMES)) {
            g_string_printf(name, "s%u", s);
            g_string_append_printf(writer->out, "state %s  # %s\n", name->str, description->str);
        } else {
            cp_prism_append_listed_name(name, description->str);
            g_string_append_printf(writer->out, "state %s\n", name->str);
        }
        g_ptr_array_add(writer->state_names,
                        (gpointer)cp_prism_keep(writer->context, g_string_free(name, FALSE)));
    }
    if (writer->frame->needs_goal)
        g_string_append_printf(writer->out, "state %s\n", writer->goal);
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
    CpPrismWriter writer = {space,  frame, context, out,  cp_prism_list(context),
                            "goal", NULL,  first,   last, cp_prism_list(context)};
    for (guint r = 0; r < space->rewards->len; r++)
        g_ptr_array_add(writer.ledgers, cp_prism_roster_new(context));
    write_counter(&writer);
    write_states(&writer);
    g_string_append_c(out, '\n');
    cp_control_report(context->control, "Writing the document", -1);
    for (guint s = 0; s < space->states->len && cp_prism_charge(context, counter->place, 1000); s++)
        cp_prism_write_actions(&writer, space->states->pdata[s]);
    if (frame->needs_goal)
        g_string_append_printf(out, "action %s stay -> %s%s\n", writer.goal,
                               space->program->file->type == CP_PRISM_CTMC ? "1: " : "", writer.goal);
    g_string_append_c(out, '\n');
    cp_prism_write_questions(&writer, asked);
    g_autofree char *head = spell_head(space, options);
    return g_string_free(g_string_prepend(out, head), FALSE);
}
