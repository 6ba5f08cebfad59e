/* The `action` lines of an imported document, and what they earn. */
#include "core/base/counters.h"
#include "core/exchange/prism/language/spell.h"
#include "core/exchange/prism/writer.h"

/* An `action` line, or a line of a reward. Its guard is in the document's counter values. */
typedef struct {
    const char *name; /* of the action; empty for what the state earns by itself */
    const char *text; /* its outcomes, or the amount */
    const fmpz *from, *to;
} Rule;

/* Rules in order, and the latest of each name. */
typedef struct {
    GArray *all;
    GHashTable *latest; /* one more than its index */
} Rules;

/* NULL if it leads to a state that no run reaches, as a piece that none reaches may. */
static const char *spell_outcomes(const CpPrismWriter *writer, const CpPrismChoice *choice,
                                  GStringChunk *texts)
{
    g_autoptr(GString) text = g_string_new(NULL);
    cp_auto_fmpz(value);
    for (guint i = 0; i < choice->n_outcomes; i++) {
        const CpPrismOutcome *outcome = &choice->outcomes[i];
        if (outcome->target->pieces == NULL)
            return NULL;
        if (choice->n_outcomes > 1 || !g_str_equal(outcome->weight, "1") ||
            writer->space->program->file->type == CP_PRISM_CTMC)
            g_string_append(g_string_append(g_string_append(text, i > 0 ? ", " : ""), outcome->weight), ": ");
        g_string_append(text, writer->state_names->pdata[outcome->target->index]);
        if (outcome->reset != NULL) {
            fmpz_sub(value, outcome->reset, writer->frame->offset);
            g_autofree char *spelled = cp_prism_spell_value(writer->context, value);
            g_string_append_printf(text, " [=%s]", spelled);
        } else if (outcome->step != 0) {
            cp_prism_append_integer(g_string_append(text, outcome->step > 0 ? " [+" : " ["), outcome->step);
            g_string_append_c(text, ']');
        }
    }
    return g_string_chunk_insert(texts, text->str);
}

/* The groups that somewhere offer this state two choices, which then need their commands' numbers. */
static GHashTable *crowded_names(const CpPrismState *state)
{
    GHashTable *crowded = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint i = 0; i < state->n_pieces; i++) {
        const CpPrismPiece *piece = &state->pieces[i];
        g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
        for (guint c = 0; piece->kind == CP_PIECE_MOVES && c < piece->n_choices; c++) {
            const char *name = piece->choices[c].name;
            if (!g_hash_table_add(seen, (gpointer)name))
                g_hash_table_add(crowded, (gpointer)name);
        }
    }
    return crowded;
}

/* FALSE if no play goes on in the piece. */
static gboolean place_piece(const CpPrismWriter *writer, const CpPrismPiece *piece, fmpz_t from, fmpz_t to)
{
    fmpz_sub(from, piece->ends[CP_SIDE_LOW], writer->frame->offset);
    fmpz_sub(to, piece->ends[CP_SIDE_HIGH], writer->frame->offset);
    cp_raise_to(from, writer->first);
    cp_lower_to(to, writer->last);
    return fmpz_cmp(from, to) <= 0;
}

/* Lengthens the last rule of that name if this one goes on from it unchanged. */
static void add_rule(Rules *rules, Rule rule)
{
    if (rule.text == NULL)
        return;
    const guint place = GPOINTER_TO_UINT(g_hash_table_lookup(rules->latest, rule.name));
    Rule *before = place > 0 ? &g_array_index(rules->all, Rule, place - 1) : NULL;
    cp_auto_fmpz(previous);
    fmpz_sub_ui(previous, rule.from, 1);
    if (before != NULL && fmpz_equal(before->to, previous) && g_str_equal(before->text, rule.text)) {
        before->to = rule.to;
        return;
    }
    g_array_append_val(rules->all, rule);
    g_hash_table_insert(rules->latest, (gpointer)rule.name, GUINT_TO_POINTER(rules->all->len));
}

/* All that one state's lines are made from. */
typedef struct {
    const CpPrismWriter *writer;
    const CpPrismState *state;
    GHashTable *crowded;
    GStringChunk *texts;
    Rules *rules; /* of the actions, then of each reward */
} Collector;

static void add_staying(const Collector *collector, const CpPrismPiece *piece, const fmpz *from,
                        const fmpz *to)
{
    const CpPrismWriter *writer = collector->writer;
    const guint state = collector->state->index;
    const gboolean arrives =
        piece->kind == CP_PIECE_TARGET && writer->frame->needs_goal && !writer->frame->is_target[state];
    g_autofree char *outcome = g_strconcat(writer->space->program->file->type == CP_PRISM_CTMC ? "1: " : "",
                                           arrives ? writer->goal : writer->state_names->pdata[state], NULL);
    add_rule(collector->rules,
             (Rule){arrives ? "arrive" : "stay", g_string_chunk_insert(collector->texts, outcome), from, to});
}

static void add_piece(const Collector *collector, const CpPrismPiece *piece, const fmpz *from, const fmpz *to)
{
    const CpPrismWriter *writer = collector->writer;
    const guint n_rewards = writer->space->rewards->len;
    for (guint r = 0; r < n_rewards && piece->earnings != NULL; r++)
        add_rule(&collector->rules[1 + r], (Rule){"", piece->earnings[r], from, to});
    g_autoptr(GHashTable) taken = g_hash_table_new(g_str_hash, g_str_equal);
    gboolean moves = FALSE;
    for (guint c = 0; piece->kind == CP_PIECE_MOVES && c < piece->n_choices; c++) {
        const CpPrismChoice *choice = &piece->choices[c];
        g_autoptr(GString) name = g_string_new(choice->name);
        if (g_hash_table_contains(collector->crowded, choice->name))
            g_string_append(name, choice->numbers);
        while (g_hash_table_contains(taken, name->str))
            g_string_append_c(name, '\'');
        const Rule rule = {g_string_chunk_insert(collector->texts, name->str),
                           spell_outcomes(writer, choice, collector->texts), from, to};
        g_hash_table_add(taken, (gpointer)rule.name);
        add_rule(collector->rules, rule);
        moves |= rule.text != NULL;
        for (guint r = 0; r < n_rewards && rule.text != NULL; r++)
            add_rule(&collector->rules[1 + r], (Rule){rule.name, choice->earnings[r], from, to});
    }
    if (!moves)
        add_staying(collector, piece, from, to);
}

/* `ends` has room for six numbers. */
static void add_timely(const Collector *collector, fmpz *ends)
{
    const CpPrismWriter *writer = collector->writer;
    const CpPrismPiece *piece = collector->state->pieces;
    const slong horizon = writer->space->horizon;
    const int *timely = collector->state->timely;
    const gboolean is_cut = piece->kind == CP_PIECE_MOVES;
    const slong low = is_cut ? MIN(timely[CP_SIDE_LOW], horizon + 1) : 1,
                high = is_cut ? MAX(timely[CP_SIDE_HIGH], low - 1) : horizon;
    const slong values[] = {1, low - 1, low, high, high + 1, horizon};
    for (gsize i = 0; i < G_N_ELEMENTS(values); i += 2) {
        fmpz_set_si(&ends[i], values[i]);
        fmpz_set_si(&ends[i + 1], values[i + 1]);
        if (values[i] <= values[i + 1] && i == 2)
            add_piece(collector, piece, &ends[i], &ends[i + 1]);
        else if (values[i] <= values[i + 1])
            add_staying(collector, piece, &ends[i], &ends[i + 1]);
    }
}

static void write_rule(const CpPrismWriter *writer, const CpPrismState *state, const Rule *rule)
{
    GString *out = writer->out;
    g_string_append(g_string_append(out, "action "), writer->state_names->pdata[state->index]);
    cp_append_name(g_string_append_c(out, ' '), rule->name);
    cp_prism_write_guard(out, writer->context, rule->from, rule->to, writer->first, writer->last);
    g_string_append_c(g_string_append(g_string_append(out, " -> "), rule->text), '\n');
    /* Long names are repeated in every outcome. */
    if (out->len > CP_MAX_FILE_BYTES_2)
        cp_prism_fail_limit(writer->context, (CpPrismPlace){0}, "bytes in the document", CP_MAX_FILE_BYTES_2);
}

static void enter_earning(const CpPrismWriter *writer, const CpPrismState *state, guint reward,
                          const Rule *rule)
{
    g_autoptr(GString) ending = g_string_new(NULL);
    if (*rule->name != '\0')
        cp_prism_append_listed_name(g_string_append(ending, " by "), rule->name);
    if (((const CpPrismRewards *)writer->space->rewards->pdata[reward])->is_instant)
        g_string_append(ending, " when 1");
    cp_prism_write_guard(ending, writer->context, rule->from, rule->to, writer->first, writer->last);
    g_string_append_printf(ending, " = %s", rule->text);
    cp_prism_roster_add(writer->ledgers->pdata[reward], writer, ending->str, state);
}

void cp_prism_write_actions(const CpPrismWriter *writer, const CpPrismState *state)
{
    const guint n_lists = 1 + writer->space->rewards->len, n_pieces = state->n_pieces;
    g_autoptr(GHashTable) crowded = crowded_names(state);
    g_autoptr(GStringChunk) texts = g_string_chunk_new(256);
    g_autofree Rules *rules = g_new(Rules, n_lists);
    for (guint k = 0; k < n_lists; k++)
        rules[k] =
            (Rules){g_array_new(FALSE, FALSE, sizeof(Rule)), g_hash_table_new(g_str_hash, g_str_equal)};
    fmpz *ends = _fmpz_vec_init(2 * n_pieces + 4);
    if (writer->space->horizon > 0)
        add_timely(&(Collector){writer, state, crowded, texts, rules}, ends);
    for (guint i = 0; i < n_pieces && writer->space->horizon == 0; i++)
        if (place_piece(writer, &state->pieces[i], &ends[2 * i], &ends[2 * i + 1]))
            add_piece(&(Collector){writer, state, crowded, texts, rules}, &state->pieces[i], &ends[2 * i],
                      &ends[2 * i + 1]);
    for (guint k = 0; k < n_lists; k++) {
        for (guint i = 0; i < rules[k].all->len && cp_prism_ok(writer->context); i++) {
            if (k == 0)
                write_rule(writer, state, &g_array_index(rules[k].all, Rule, i));
            else
                enter_earning(writer, state, k - 1, &g_array_index(rules[k].all, Rule, i));
        }
        g_array_unref(rules[k].all);
        g_hash_table_unref(rules[k].latest);
    }
    _fmpz_vec_clear(ends, 2 * n_pieces + 4);
}

/* An action is named after the start that it picks, so that a strategy tells which is the best. */
void cp_prism_write_picker(const CpPrismWriter *writer, guint query)
{
    const CpPrismSense *sense = &writer->frame->senses[query];
    const CpPrismVariable *counter = writer->space->counter.variable;
    const gboolean is_continuous = writer->space->program->file->type == CP_PRISM_CTMC;
    GString *out = writer->out;
    cp_auto_fmpz(value);
    for (guint k = 0; k < sense->n_starts; k++) {
        const CpPrismConfiguration *start = &sense->starts[k];
        const char *target = writer->state_names->pdata[start->state->index];
        g_autofree char *bare = g_strstrip(g_strdelimit(g_strdup(target), "\"", ' ')),
                        *own = cp_fmpz_text(start->value);
        if (sense->draws && k > 0)
            g_string_append(out, ", ");
        else if (sense->draws)
            g_string_append_printf(out, "action %s draw -> ", writer->pickers[query]);
        else if (counter->expr == NULL)
            g_string_append_printf(out, "action %s %s -> ", writer->pickers[query], target);
        else
            g_string_append_printf(out, "action %s \"%s %s=%s\" -> ", writer->pickers[query], bare,
                                   counter->name, own);
        g_string_append(g_string_append(out, is_continuous ? "1: " : ""), target);
        fmpz_sub(value, start->value, writer->frame->offset);
        g_autofree char *spelled = cp_prism_spell_value(writer->context, value);
        if (!fmpz_equal(start->value, sense->starts->value))
            g_string_append_printf(out, " [=%s]", spelled);
        if (!sense->draws || k + 1 == sense->n_starts)
            g_string_append_c(out, '\n');
    }
}
