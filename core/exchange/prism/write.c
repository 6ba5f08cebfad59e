/* An explored PRISM program as the text of a document. */
#include "core/document/expression.h"
#include "core/exchange/prism/frame.h"

/* An `action` line. Its guard is in the document's counter values. */
typedef struct {
    const char *name, *outcomes;
    const fmpz *from, *to;
} Rule;

typedef struct {
    const CpPrismSpace *space;
    const CpPrismFrame *frame;
    CpPrismContext *context;
    GString *out;
    GPtrArray *state_names; /* as the document spells them */
    const char *goal;
    const fmpz *last; /* the highest counter value at which a play goes on */
    GPtrArray *cuts;  /* where the actions to choose from change */
} Writer;

static const char *spell_integer(const Writer *writer, const fmpz_t number)
{
    return cp_prism_keep(writer->context, cp_expression_of_integer(number));
}

static const char *spell_name(const Writer *writer, const char *name)
{
    return cp_prism_keep(writer->context, cp_name_quote(name));
}

static gboolean varies(const GPtrArray *states, guint variable)
{
    const CpPrismState *const *all = (const CpPrismState *const *)states->pdata;
    for (guint i = 1; i < states->len; i++)
        if (all[i]->values[variable] != all[0]->values[variable])
            return TRUE;
    return FALSE;
}

static void name_states(Writer *writer)
{
    const CpPrismProgram *program = writer->space->program;
    const GPtrArray *states = writer->space->states;
    g_autofree gboolean *is_shown = g_new(gboolean, program->n_variables);
    for (guint v = 0; v < program->n_variables; v++)
        is_shown[v] = varies(states, v);
    writer->goal = "goal";
    for (guint s = 0; s < states->len; s++) {
        const slong *values = ((const CpPrismState *)states->pdata[s])->values;
        g_autoptr(GString) name = g_string_new(NULL);
        for (guint v = 0; v < program->n_variables; v++) {
            const CpPrismVariable *variable = &program->variables[v];
            if (!is_shown[v])
                continue;
            g_string_append(name, name->len > 0 ? " " : "");
            if (variable->expr->is_truth)
                g_string_append_printf(name, "%s%s", values[v] ? "" : "!", variable->name);
            else
                g_string_append_printf(name, "%s=%ld", variable->name, (long)values[v]);
        }
        if (name->len == 0)
            g_string_append(name, ((const CpPrismModule *)program->file->modules->pdata[0])->name);
        if (g_str_equal(name->str, writer->goal))
            writer->goal = "goal'";
        g_ptr_array_add(writer->state_names, (gpointer)spell_name(writer, name->str));
    }
}

/* NULL if it leads to a state that no run reaches, as a piece that none reaches may. */
static const char *spell_outcomes(const Writer *writer, const CpPrismChoice *choice)
{
    g_autoptr(GString) text = g_string_new(NULL);
    for (guint i = 0; i < choice->outcomes->len; i++) {
        const CpPrismOutcome *outcome = choice->outcomes->pdata[i];
        if (outcome->target->pieces == NULL)
            return NULL;
        g_autofree char *probability = cp_fmpq_text(outcome->probability);
        if (choice->outcomes->len > 1)
            g_string_append_printf(text, "%s%s: ", i > 0 ? ", " : "", probability);
        g_string_append(text, writer->state_names->pdata[outcome->target->index]);
        if (outcome->step != 0)
            g_string_append_printf(text, " [%+ld]", (long)outcome->step);
    }
    return cp_prism_keep(writer->context, g_string_free(g_steal_pointer(&text), FALSE));
}

/* The groups that somewhere offer this state two choices, which then need their commands' numbers. */
static GHashTable *crowded_names(const CpPrismState *state)
{
    GHashTable *crowded = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint i = 0; i < state->pieces->len; i++) {
        const CpPrismPiece *piece = state->pieces->pdata[i];
        g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
        for (guint c = 0; piece->kind == CP_PIECE_MOVES && c < piece->choices->len; c++) {
            const char *name = ((const CpPrismChoice *)piece->choices->pdata[c])->name;
            if (!g_hash_table_add(seen, (gpointer)name))
                g_hash_table_add(crowded, (gpointer)name);
        }
    }
    return crowded;
}

/* The rules of one piece, without their guards. */
static GArray *piece_rules(const Writer *writer, const CpPrismState *state, const CpPrismPiece *piece,
                           GHashTable *crowded)
{
    GArray *rules = g_array_new(FALSE, FALSE, sizeof(Rule));
    g_autoptr(GHashTable) taken = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint c = 0; piece->kind == CP_PIECE_MOVES && c < piece->choices->len; c++) {
        const CpPrismChoice *choice = piece->choices->pdata[c];
        Rule rule = {.name = choice->name, .outcomes = spell_outcomes(writer, choice)};
        if (g_hash_table_contains(crowded, choice->name))
            rule.name = cp_prism_format(writer->context, "%s%s", choice->name, choice->numbers);
        while (!g_hash_table_add(taken, (gpointer)rule.name))
            rule.name = cp_prism_format(writer->context, "%s'", rule.name);
        if (rule.outcomes != NULL)
            g_array_append_val(rules, rule);
    }
    if (rules->len == 0) {
        const gboolean arrives = piece->kind == CP_PIECE_TARGET && writer->frame->needs_goal &&
                                 !writer->frame->is_target[state->index];
        const Rule rule = {.name = arrives ? "arrive" : "stay",
                           .outcomes = arrives ? writer->goal : writer->state_names->pdata[state->index]};
        g_array_append_val(rules, rule);
    }
    return rules;
}

/* FALSE if no play goes on in the piece. */
static gboolean place_piece(const Writer *writer, const CpPrismPiece *piece, fmpz_t from, fmpz_t to)
{
    fmpz_sub(from, piece->ends[CP_SIDE_LOW], writer->frame->offset);
    fmpz_sub(to, piece->ends[CP_SIDE_HIGH], writer->frame->offset);
    if (fmpz_sgn(from) <= 0)
        fmpz_one(from);
    if (fmpz_cmp(to, writer->last) > 0)
        fmpz_set(to, writer->last);
    return fmpz_cmp(from, to) <= 0;
}

static gboolean same_names(const GArray *a, const GArray *b)
{
    for (guint i = 0; i < a->len && a->len == b->len; i++)
        if (!g_str_equal(g_array_index(a, Rule, i).name, g_array_index(b, Rule, i).name))
            return FALSE;
    return a->len == b->len;
}

/* Lengthens the action's last rule if this one goes on from it unchanged. */
static void add_rule(const Writer *writer, GPtrArray *rules, GHashTable *latest, const Rule *rule)
{
    Rule *before = g_hash_table_lookup(latest, rule->name);
    cp_auto_fmpz(previous);
    fmpz_sub_ui(previous, rule->from, 1);
    if (before != NULL && fmpz_equal(before->to, previous) && g_str_equal(before->outcomes, rule->outcomes)) {
        before->to = rule->to;
        return;
    }
    Rule *kept = cp_prism_new(writer->context, Rule);
    *kept = *rule;
    g_ptr_array_add(rules, kept);
    g_hash_table_insert(latest, (gpointer)kept->name, kept);
}

static GPtrArray *state_rules(const Writer *writer, const CpPrismState *state)
{
    GPtrArray *rules = cp_prism_list(writer->context);
    g_autoptr(GHashTable) crowded = crowded_names(state);
    g_autoptr(GHashTable) latest = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(GArray) last_choice = NULL;
    for (guint i = 0; i < state->pieces->len; i++) {
        fmpz *from = cp_prism_integer(writer->context), *to = cp_prism_integer(writer->context);
        if (!place_piece(writer, state->pieces->pdata[i], from, to))
            continue;
        g_autoptr(GArray) offered = piece_rules(writer, state, state->pieces->pdata[i], crowded);
        for (guint r = 0; r < offered->len; r++) {
            const Rule *rule = &g_array_index(offered, Rule, r);
            add_rule(writer, rules, latest, &(Rule){rule->name, rule->outcomes, from, to});
        }
        if (offered->len < 2)
            continue;
        if (last_choice != NULL && !same_names(last_choice, offered))
            g_ptr_array_add(writer->cuts, from);
        g_clear_pointer(&last_choice, g_array_unref);
        last_choice = g_steal_pointer(&offered);
    }
    return rules;
}

static void write_range(const Writer *writer, const fmpz_t from, const fmpz_t to)
{
    g_string_append(writer->out, spell_integer(writer, from));
    if (fmpz_equal(to, writer->last))
        g_string_append(writer->out, "..");
    else if (!fmpz_equal(from, to))
        g_string_append_printf(writer->out, "..%s", spell_integer(writer, to));
}

static void write_actions(const Writer *writer, const CpPrismState *state)
{
    const GPtrArray *rules = state_rules(writer, state);
    const char *name = writer->state_names->pdata[state->index];
    for (guint i = 0; i < rules->len; i++) {
        const Rule *rule = rules->pdata[i];
        g_string_append_printf(writer->out, "action %s %s", name, spell_name(writer, rule->name));
        if (!fmpz_is_one(rule->from) || !fmpz_equal(rule->to, writer->last)) {
            g_string_append(writer->out, " when ");
            write_range(writer, rule->from, rule->to);
        }
        g_string_append_printf(writer->out, " -> %s\n", rule->outcomes);
        /* Long names are repeated in every outcome. */
        if (writer->out->len > CP_MAX_FILE_BYTES) {
            cp_prism_fail_limit(writer->context, (CpPrismPlace){0}, "bytes in the document",
                                CP_MAX_FILE_BYTES);
            return;
        }
    }
}

static void write_objective(const Writer *writer)
{
    const CpPrismFrame *frame = writer->frame;
    g_autoptr(GString) targets = g_string_new(NULL);
    gboolean is_every_state = !frame->needs_goal;
    for (guint s = 0; s < writer->state_names->len; s++) {
        if (frame->is_target[s])
            g_string_append_printf(targets, " %s", (const char *)writer->state_names->pdata[s]);
        is_every_state &= frame->is_target[s];
    }
    if (frame->needs_goal)
        g_string_append_printf(targets, " %s", writer->goal);
    g_string_append_printf(writer->out, "objective %s %s%s\n",
                           frame->direction == CP_MAXIMISE ? "max" : "min",
                           cp_objective_keyword(frame->objective), is_every_state ? " *" : targets->str);
    if (frame->threshold != NULL)
        g_string_append_printf(writer->out, "threshold %s\n",
                               cp_prism_keep(writer->context, cp_fmpq_text(frame->threshold)));
}

static gint compare_cuts(gconstpointer a, gconstpointer b)
{
    return fmpz_cmp(*(const fmpz *const *)a, *(const fmpz *const *)b);
}

/* So that a search can choose among all the actions of every interval. */
static void write_partition(const Writer *writer)
{
    if (writer->cuts->len == 0)
        return;
    g_ptr_array_sort(writer->cuts, compare_cuts);
    cp_auto_fmpz(from);
    cp_auto_fmpz(to);
    fmpz_one(from);
    g_string_append(writer->out, "partition ");
    for (guint i = 0; i < writer->cuts->len; i++) {
        if (fmpz_equal(writer->cuts->pdata[i], from))
            continue;
        fmpz_sub_ui(to, writer->cuts->pdata[i], 1);
        write_range(writer, from, to);
        g_string_append(writer->out, ", ");
        fmpz_set(from, writer->cuts->pdata[i]);
    }
    write_range(writer, from, writer->last);
    g_string_append_c(writer->out, '\n');
}

static void write_words(const Writer *writer, const char *keyword, const char *words)
{
    g_autofree char *valid = g_utf8_make_valid(words, -1);
    for (char *at = valid; *at != '\0'; at++)
        *at = g_ascii_iscntrl(*at) ? ' ' : *at;
    if (*g_strstrip(valid) != '\0')
        g_string_append_printf(writer->out, "%s %s\n", keyword, valid);
}

char *cp_prism_write(const CpPrismSpace *space, const CpPrismFrame *frame, const char *title,
                     const char *const *note)
{
    CpPrismContext *context = space->context;
    const CpPrismVariable *counter = space->counter.variable;
    fmpz *last = cp_prism_integer(context), *start = cp_prism_integer(context);
    if (frame->bound != NULL)
        fmpz_sub_ui(last, frame->bound, 1);
    else
        fmpz_sub(last, counter->high, frame->offset);
    fmpz_sub(start, counter->initial, frame->offset);
    GString *out = g_string_new("ocmdp 1\n");
    Writer writer = {space, frame, context, out, cp_prism_list(context), NULL, last, cp_prism_list(context)};
    name_states(&writer);

    write_words(&writer, "title", title != NULL ? title : "");
    for (; *note != NULL; note++)
        write_words(&writer, "note", *note);
    g_string_append_printf(out, "\ncounter %s", spell_name(&writer, counter->name));
    if (!fmpz_is_zero(frame->offset))
        g_string_append_printf(out, " offset %s", spell_integer(&writer, frame->offset));
    g_string_append(out, "\n\n");
    for (guint s = 0; s < space->states->len; s++)
        g_string_append_printf(out, "state %s\n", (const char *)writer.state_names->pdata[s]);
    if (frame->needs_goal)
        g_string_append_printf(out, "state %s\n", writer.goal);
    g_string_append_c(out, '\n');
    for (guint s = 0; s < space->states->len && cp_prism_charge(context, counter->place, 1000); s++)
        write_actions(&writer, space->states->pdata[s]);
    if (frame->needs_goal)
        g_string_append_printf(out, "action %s stay -> %s\n", writer.goal, writer.goal);
    g_string_append_printf(out, "\nbound %s\nstart %s at %s\n",
                           frame->bound != NULL ? spell_integer(&writer, frame->bound) : "inf",
                           (const char *)writer.state_names->pdata[0], spell_integer(&writer, start));
    write_objective(&writer);
    write_partition(&writer);
    return g_string_free(out, FALSE);
}
