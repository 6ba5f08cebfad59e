/* The states and actions that rewards name. A name after `by` means the action of that name in every state
 * that the line covers, so a change to one state's action may have to split the line. */
#include <string.h>

#include "core/document/fields.h"
#include "core/edit/drawing/drawing-private.h"
#include "core/edit/lines/reward.h"
#include "core/edit/lines/spelling.h"

static GString *begin_item(GString *list)
{
    return g_string_append(list, list->len > 0 ? ", " : "");
}

static void append_action(GString *list, const CpLine *line, const CpActionSyntax *item)
{
    g_string_append_len(begin_item(list), line->text + item->action.start,
                        item->action.end - item->action.start);
}

/* What follows the actions: "when 3.. once = 2". */
static char *tail_of(const CpLine *line)
{
    g_autofree char *range = cp_range_spell(&line->reward.range);
    return g_strconcat(*range ? " when " : "", range, line->reward.once.text ? " once" : "", " = ",
                       line->reward.amount.text, NULL);
}

/* The line for other lists, of which an empty one stands for all. */
static char *respell(const CpLine *line, const char *states, const char *actions)
{
    g_autofree char *name = cp_name_quote(line->reward.name.text), *tail = tail_of(line);
    return g_strconcat("reward ", name, *states ? " in " : "", states, line->reward.has_by ? " by " : "",
                       line->reward.has_by && !*actions ? "*" : actions, tail, NULL);
}

/* The names of the states that it covers, borrowed from the line or the document. */
static GPtrArray *states_covered(const CpLine *line, const CpDocument *document)
{
    GPtrArray *states = g_ptr_array_new();
    for (guint i = 0; i < line->reward.n_states; i++)
        g_ptr_array_add(states, (char *)line->reward.states[i].text);
    for (guint i = 0; line->reward.n_states == 0 && i < cp_document_n_lines(document); i++)
        if (cp_document_line(document, i)->kind == CP_LINE_STATE)
            g_ptr_array_add(states, (char *)cp_document_line(document, i)->state.name.text);
    return states;
}

static const char *resolve(const CpInventory *inventory, const char *state, const CpActionSyntax *item)
{
    return cp_inventory_resolve(inventory, state, &item->action, &item->member, TRUE);
}

/* Whether a state that the line covers has what the item names. */
static gboolean is_offered(const CpLine *line, const CpInventory *inventory, const CpActionSyntax *item)
{
    for (guint i = 0; i < line->reward.n_states; i++)
        if (resolve(inventory, line->reward.states[i].text, item))
            return TRUE;
    return line->reward.n_states == 0 && resolve(inventory, NULL, item);
}

static void prune_line(CpDrawingEdit *edit, const CpLine *line, const CpInventory *before,
                       const CpInventory *after)
{
    const CpRewardSyntax *reward = &line->reward;
    g_autoptr(GString) states = g_string_new(NULL), actions = g_string_new(NULL);
    guint n_kept = 0;
    for (guint i = 0; i < reward->n_states; i++) {
        const char *state = reward->states[i].text;
        if (cp_inventory_has_state(before, state) && !cp_inventory_has_state(after, state))
            continue;
        cp_append_name(begin_item(states), state);
        n_kept++;
    }
    for (guint i = 0; i < reward->n_actions; i++) {
        if (is_offered(line, before, &reward->actions[i]) && !is_offered(line, after, &reward->actions[i]))
            continue;
        append_action(actions, line, &reward->actions[i]);
        n_kept++;
    }
    if (n_kept == reward->n_states + reward->n_actions)
        return;
    g_autofree char *text = respell(line, states->str, actions->str);
    if ((reward->n_states > 0 && states->len == 0) || (reward->n_actions > 0 && actions->len == 0))
        cp_draft_retire_reward(edit->draft, line);
    else
        cp_draft_replace(edit->draft, line->id, text);
}

void cp_rewards_prune(CpDrawingEdit *edit, const CpInventory *before, const CpInventory *after)
{
    g_autoptr(GPtrArray) lines = cp_drawing_lines(edit, CP_LINE_REWARD);
    for (guint i = 0; i < lines->len; i++)
        prune_line(edit, lines->pdata[i], before, after);
}

typedef struct {
    const CpInventory *inventory;
    const char *state, *name, *new_name;
} Renaming;

static gboolean mentions(const CpLine *line, const char *name)
{
    for (guint i = 0; i < line->reward.n_actions; i++) {
        const CpActionSyntax *item = &line->reward.actions[i];
        const char *rest =
            g_str_has_prefix(item->action.text, name) ? item->action.text + strlen(name) : NULL;
        if (rest && (*rest == '\0' || *rest == '('))
            return TRUE;
    }
    return FALSE;
}

/* The items that the renamed action's state has, under their new names. With `keeps_others`, the rest too. */
static GString *own_items(const CpLine *line, const Renaming *renaming, gboolean keeps_others)
{
    GString *actions = g_string_new(NULL);
    for (guint i = 0; i < line->reward.n_actions; i++) {
        const CpActionSyntax *item = &line->reward.actions[i];
        const char *declared = resolve(renaming->inventory, renaming->state, item);
        if (g_strcmp0(declared, renaming->name) == 0) {
            g_autofree char *spelling =
                cp_action_respell(&item->action, &item->member, declared, renaming->new_name);
            g_string_append(begin_item(actions), spelling);
        } else if (declared || keeps_others) {
            append_action(actions, line, item);
        }
    }
    return actions;
}

/* Gives the state a line of its own, and the other states that are paid another. */
static void split_line(CpDrawingEdit *edit, const CpLine *line, const Renaming *renaming,
                       const GPtrArray *others)
{
    g_autoptr(GString) states = g_string_new(NULL), actions = g_string_new(NULL);
    g_autofree gboolean *is_used = g_new0(gboolean, line->reward.n_actions);
    for (guint s = 0; s < others->len; s++) {
        gboolean is_paid = FALSE;
        for (guint i = 0; i < line->reward.n_actions; i++)
            if (resolve(renaming->inventory, others->pdata[s], &line->reward.actions[i]))
                is_paid = is_used[i] = TRUE;
        if (is_paid)
            cp_append_name(begin_item(states), others->pdata[s]);
    }
    for (guint i = 0; i < line->reward.n_actions; i++)
        if (is_used[i])
            append_action(actions, line, &line->reward.actions[i]);

    g_autoptr(GString) own = own_items(line, renaming, FALSE);
    g_autofree char *state = cp_name_quote(renaming->state);
    g_autofree char *mine = respell(line, state, own->str),
                    *theirs = respell(line, states->str, actions->str);
    if (states->len > 0 && own->len > 0)
        cp_draft_insert_after(edit->draft, line->id, mine);
    if (states->len > 0 || own->len > 0)
        cp_draft_replace(edit->draft, line->id, states->len > 0 ? theirs : mine);
}

static void rename_in_line(CpDrawingEdit *edit, const CpLine *line, const Renaming *renaming)
{
    const gboolean has_old = mentions(line, renaming->name), has_new = mentions(line, renaming->new_name);
    if (!has_old && !has_new)
        return;
    g_autoptr(GPtrArray) others = states_covered(line, cp_draft_peek(edit->draft));
    guint place = 0;
    if (!g_ptr_array_find_with_equal_func(others, renaming->state, g_str_equal, &place))
        return;
    g_ptr_array_remove_index(others, place);
    gboolean is_shared = FALSE;
    for (guint i = 0; i < others->len && !is_shared; i++)
        is_shared =
            cp_inventory_has_action(renaming->inventory, others->pdata[i], renaming->new_name) ||
            (has_old && cp_inventory_has_action(renaming->inventory, others->pdata[i], renaming->name));
    if (is_shared) {
        split_line(edit, line, renaming, others);
        return;
    }
    g_autoptr(GString) states = g_string_new(NULL), actions = own_items(line, renaming, TRUE);
    for (guint i = 0; i < line->reward.n_states; i++)
        cp_append_name(begin_item(states), line->reward.states[i].text);
    g_autofree char *text = respell(line, states->str, actions->str);
    cp_draft_replace(edit->draft, line->id, text);
}

void cp_rewards_rename_action(CpDrawingEdit *edit, const char *state, const char *name, const char *new_name)
{
    g_autoptr(CpInventory) inventory = cp_inventory_new(cp_draft_peek(edit->draft));
    g_autoptr(GPtrArray) lines = cp_drawing_lines(edit, CP_LINE_REWARD);
    for (guint i = 0; i < lines->len; i++)
        rename_in_line(edit, lines->pdata[i], &(Renaming){inventory, state, name, new_name});
}

typedef struct {
    const CpDocument *source;
    const CpInventory *inventory; /* of the source */
    const CpCopyNames *copy;
    GPtrArray *existing; /* the reward lines that the draft had before */
} Carrying;

static gboolean has_name(const CpField *names, guint count, const char *name)
{
    for (guint i = 0; i < count; i++)
        if (g_str_equal(names[i].text, name))
            return TRUE;
    return FALSE;
}

/* The existing lines that pay the same as this one, to whomever. */
static GPtrArray *find_twins(const Carrying *carrying, const CpLine *line)
{
    GPtrArray *twins = g_ptr_array_new();
    g_autofree char *tail = tail_of(line);
    for (guint i = 0; i < carrying->existing->len; i++) {
        const CpLine *other = carrying->existing->pdata[i];
        if (!g_str_equal(other->reward.name.text, line->reward.name.text) || other->reward.n_actions == 0)
            continue;
        g_autofree char *other_tail = tail_of(other);
        if (g_str_equal(tail, other_tail))
            g_ptr_array_add(twins, (gpointer)other);
    }
    return twins;
}

static gboolean is_paid_already(const GPtrArray *twins, const char *state, const char *action)
{
    for (guint i = 0; i < twins->len; i++) {
        const CpRewardSyntax *reward = &((const CpLine *)twins->pdata[i])->reward;
        for (guint k = 0; k < reward->n_actions; k++)
            if (g_str_equal(reward->actions[k].action.text, action) &&
                (reward->n_states == 0 || has_name(reward->states, reward->n_states, state)))
                return TRUE;
    }
    return FALSE;
}

/* The copies of the state's actions that the line pays, and no twin does. */
static GString *carried_items(const Carrying *carrying, const CpLine *line, const GPtrArray *twins,
                              const char *state)
{
    const CpCopyNames *copy = carrying->copy;
    GString *actions = g_string_new(NULL);
    for (guint i = 0; i < line->reward.n_actions; i++) {
        const CpActionSyntax *item = &line->reward.actions[i];
        const char *declared = resolve(carrying->inventory, state, item);
        const char *name = declared ? copy->name(state, declared, copy->user_data) : NULL;
        if (!name)
            continue;
        g_autofree char *whole = g_strconcat(name, item->action.text + strlen(declared), NULL);
        g_autofree char *spelling = cp_action_respell(&item->action, &item->member, declared, name);
        if (!is_paid_already(twins, copy->name(state, NULL, copy->user_data), whole))
            g_string_append(begin_item(actions), spelling);
    }
    return actions;
}

static void free_string(gpointer string)
{
    g_string_free(string, TRUE);
}

/* Copies that are paid for the same actions share a line. */
static void carry_line(CpDrawingEdit *edit, const Carrying *carrying, const CpLine *line)
{
    const CpCopyNames *copy = carrying->copy;
    g_autoptr(GHashTable) states_by_actions =
        g_hash_table_new_full(g_str_hash, g_str_equal, g_free, free_string);
    g_autoptr(GPtrArray) order = g_ptr_array_new();
    g_autoptr(GPtrArray) covered = states_covered(line, carrying->source);
    g_autoptr(GPtrArray) twins = line->reward.n_actions > 0 ? find_twins(carrying, line) : g_ptr_array_new();
    for (guint i = 0; i < covered->len; i++) {
        const char *name = copy->name(covered->pdata[i], NULL, copy->user_data);
        if (!name)
            continue;
        g_autoptr(GString) actions = carried_items(carrying, line, twins, covered->pdata[i]);
        const gboolean is_whole =
            copy->whole_states && g_hash_table_contains(copy->whole_states, covered->pdata[i]);
        if (line->reward.n_actions > 0 ? actions->len == 0 : !is_whole)
            continue;
        if (!g_hash_table_contains(states_by_actions, actions->str)) {
            g_ptr_array_add(order, g_strdup(actions->str));
            g_hash_table_insert(states_by_actions, order->pdata[order->len - 1], g_string_new(NULL));
        }
        cp_append_name(begin_item(g_hash_table_lookup(states_by_actions, actions->str)), name);
    }

    const char *counter = cp_document_counter_name(carrying->source);
    g_autofree char *new_counter =
        order->len > 0 ? cp_name_spell(cp_document_counter_name(cp_draft_peek(edit->draft))) : NULL;
    for (guint i = 0; i < order->len; i++) {
        const GString *states = g_hash_table_lookup(states_by_actions, order->pdata[i]);
        g_autofree char *text = respell(line, states->str, order->pdata[i]);
        const CpLine *added = cp_drawing_line(edit, cp_draft_add(edit->draft, text), CP_LINE_REWARD);
        g_autoptr(GArray) uses = added ? cp_line_counter_uses(added, counter) : NULL;
        if (added)
            cp_draft_replace_fields(edit->draft, added->id, (const CpField *)uses->data, uses->len,
                                    new_counter);
    }
}

void cp_rewards_carry(CpDrawingEdit *edit, const CpDocument *source, const CpCopyNames *copy)
{
    if (!cp_document_first(source, CP_LINE_REWARD))
        return;
    g_autoptr(CpInventory) inventory = cp_inventory_new(source);
    g_autoptr(GPtrArray) existing = cp_drawing_lines(edit, CP_LINE_REWARD);
    const Carrying carrying = {source, inventory, copy, existing};
    for (guint i = 0; i < cp_document_n_lines(source); i++) {
        const CpLine *line = cp_document_line(source, i);
        /* A line that names nobody belongs to the whole model. */
        if (line->kind == CP_LINE_REWARD && line->reward.n_states + line->reward.n_actions > 0)
            carry_line(edit, &carrying, line);
    }
}
