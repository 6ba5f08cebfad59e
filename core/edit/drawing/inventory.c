#include "core/edit/drawing/inventory.h"

#include <string.h>

struct CpInventory {
    GHashTable *states;
    GHashTable *actions, *families; /* see key_of(); each gives the name */
    GStringChunk *strings;
};

/* No name has a line break in it. */
static char *key_of(const char *state, const char *name)
{
    return state ? g_strconcat(state, "\n", name, NULL) : g_strdup(name);
}

CpInventory *cp_inventory_new(const CpDocument *document)
{
    CpInventory *inventory = g_new(CpInventory, 1);
    *inventory =
        (CpInventory){g_hash_table_new(g_str_hash, g_str_equal),
                      g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
                      g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL), g_string_chunk_new(4096)};
    for (guint i = 0; i < cp_document_n_lines(document); i++) {
        const CpLine *line = cp_document_line(document, i);
        if (line->kind == CP_LINE_STATE)
            g_hash_table_add(inventory->states,
                             g_string_chunk_insert(inventory->strings, line->state.name.text));
        if (line->kind != CP_LINE_ACTION)
            continue;
        GHashTable *names = line->action.family.index.text ? inventory->families : inventory->actions;
        char *name = g_string_chunk_insert_const(inventory->strings, line->action.name.text);
        g_hash_table_insert(names, key_of(line->action.state.text, name), name);
        g_hash_table_insert(names, key_of(NULL, name), name);
    }
    return inventory;
}

void cp_inventory_free(CpInventory *inventory)
{
    g_hash_table_unref(inventory->states);
    g_hash_table_unref(inventory->actions);
    g_hash_table_unref(inventory->families);
    g_string_chunk_free(inventory->strings);
    g_free(inventory);
}

gboolean cp_inventory_has_state(const CpInventory *inventory, const char *state)
{
    return g_hash_table_contains(inventory->states, state);
}

static const char *look_up(GHashTable *names, const char *state, const char *name)
{
    g_autofree char *key = key_of(state, name);
    return g_hash_table_lookup(names, key);
}

gboolean cp_inventory_has_action(const CpInventory *inventory, const char *state, const char *name)
{
    return look_up(inventory->actions, state, name) || look_up(inventory->families, state, name);
}

const char *cp_inventory_resolve(const CpInventory *inventory, const char *state, const CpField *action,
                                 const CpMemberSyntax *member, gboolean takes_family)
{
    const char *name = look_up(inventory->actions, state, action->text);
    if (!name && takes_family)
        name = look_up(inventory->families, state, action->text);
    if (name || member->family.text)
        return name ? name : look_up(inventory->families, state, member->family.text);
    /* A member may stand in quotes as a whole. */
    const char *bracket = g_str_has_suffix(action->text, ")") ? strrchr(action->text, '(') : NULL;
    g_autofree char *family = bracket ? g_strndup(action->text, bracket - action->text) : NULL;
    return family ? look_up(inventory->families, state, family) : NULL;
}
