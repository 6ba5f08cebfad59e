#include "core/edit/lines/spelling.h"
#include "ui/draw/model/scene-private.h"

enum {
    LONGEST_TEXT = 200 /* far more than a label shows */
};

struct CpPayments {
    GHashTable *texts; /* "state\naction", where either may be empty -> GString */
};

static void free_string(gpointer string)
{
    g_string_free(string, TRUE);
}

static void note(CpPayments *payments, const char *state, const char *action, const char *text)
{
    g_autofree char *key = g_strconcat(state, "\n", action, NULL);
    GString *known = g_hash_table_lookup(payments->texts, key);
    if (!known)
        g_hash_table_insert(payments->texts, g_steal_pointer(&key), g_string_new(text));
    else if (known->len < LONGEST_TEXT)
        g_string_append_printf(known, "; %s", text);
}

static void read_line(CpPayments *payments, const CpScene *scene, const CpRewardSyntax *reward)
{
    g_autofree char *spelled = cp_range_spell(&reward->range);
    g_autofree char *range = cp_scene_set_formula(scene, spelled),
                    *amount = cp_scene_set_formula(scene, reward->amount.text);
    g_autofree char *text = g_strconcat(reward->name.text, ": ", amount, reward->once.text ? " once" : "",
                                        *range ? " when " : "", range, NULL);
    for (guint s = 0; s < MAX(reward->n_states, 1); s++) {
        const char *state = reward->n_states > 0 ? reward->states[s].text : "";
        if (reward->n_actions == 0)
            note(payments, state, "", text);
        for (guint a = 0; a < reward->n_actions; a++) {
            const CpMemberSyntax *member = &reward->actions[a].member;
            g_autofree char *narrower =
                member->family.text ? g_strconcat(text, " for ", member->index.text, NULL) : NULL;
            note(payments, state, narrower ? member->family.text : reward->actions[a].action.text,
                 narrower ? narrower : text);
        }
    }
}

CpPayments *cp_payments_new(const CpScene *scene)
{
    const CpDocument *document = scene->document;
    CpPayments *payments = g_new(CpPayments, 1);
    payments->texts = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, free_string);
    for (guint i = 0; i < cp_document_n_lines(document); i++)
        if (cp_document_line(document, i)->kind == CP_LINE_REWARD)
            read_line(payments, scene, &cp_document_line(document, i)->reward);
    return payments;
}

void cp_payments_free(CpPayments *payments)
{
    g_hash_table_unref(payments->texts);
    g_free(payments);
}

static const char *look_up(const CpPayments *payments, const char *state, const char *action)
{
    g_autofree char *key = g_strconcat(state, "\n", action, NULL);
    const GString *text = g_hash_table_lookup(payments->texts, key);
    return text ? text->str : "";
}

char *cp_payments_text(const CpPayments *payments, const char *state, const char *action)
{
    const char *own = look_up(payments, state, action), *shared = action ? look_up(payments, "", action) : "";
    return g_strconcat(own, *own && *shared ? "; " : "", shared, NULL);
}
