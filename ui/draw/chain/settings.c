/* A document's `view chain` lines. */
#include "core/edit/lines/setting.h"
#include "ui/draw/chain/diagram.h"

static const char TOPIC[] = "chain";

CpChainScope cp_chain_scope(const CpDocument *document)
{
    const char *word = cp_setting(document, TOPIC, "show");
    return word != NULL && g_ascii_strcasecmp(word, "all") == 0 ? CP_CHAIN_ALL : CP_CHAIN_REACHABLE;
}

CpDocument *cp_edit_set_chain_scope(const CpDocument *document, CpChainScope scope, GError **error)
{
    return cp_edit_set_setting(document, TOPIC, "show", scope == CP_CHAIN_ALL ? "all" : NULL, error);
}

CpChainUpdates cp_chain_updates(const CpDocument *document)
{
    const char *word = cp_setting(document, TOPIC, "updates");
    return word != NULL && g_ascii_strcasecmp(word, "stepwise") == 0 ? CP_UPDATES_STEPWISE : CP_UPDATES_WHOLE;
}

CpDocument *cp_edit_set_chain_updates(const CpDocument *document, CpChainUpdates updates, GError **error)
{
    return cp_edit_set_setting(document, TOPIC, "updates", updates == CP_UPDATES_STEPWISE ? "stepwise" : NULL,
                               error);
}

static const char *const STATES_WORDS[] = {[CP_STATES_TOGETHER] = "together", [CP_STATES_APART] = "apart"};

CpChainStates cp_chain_states(const CpDocument *document)
{
    const char *word = cp_setting(document, TOPIC, "states");
    for (CpChainStates states = CP_STATES_TOGETHER; word != NULL && states <= CP_STATES_APART; states++)
        if (g_ascii_strcasecmp(word, STATES_WORDS[states]) == 0)
            return states;
    return CP_STATES_AUTOMATIC;
}

CpDocument *cp_edit_set_chain_states(const CpDocument *document, CpChainStates states, GError **error)
{
    return cp_edit_set_setting(document, TOPIC, "states", STATES_WORDS[states], error);
}

CpChainStage cp_chain_stage(const CpDocument *document)
{
    const char *word = cp_setting(document, TOPIC, "stage");
    CpChainStage stage = CP_STAGE_CHAIN;
    return word != NULL && cp_chain_stage_from_name(&stage, word) ? stage : CP_STAGE_CHAIN;
}

CpDocument *cp_edit_set_chain_stage(const CpDocument *document, CpChainStage stage, GError **error)
{
    g_autofree char *word = g_ascii_strdown(cp_chain_stage_title(stage), -1);
    return cp_edit_set_setting(document, TOPIC, "stage", stage != CP_STAGE_CHAIN ? word : NULL, error);
}

static GStrv folded_starts(const CpDocument *document)
{
    const char *list = cp_setting(document, TOPIC, "fold");
    return g_strsplit_set(list ? list : "", " \t,", -1);
}

gboolean *cp_chain_folds(const CpDocument *document, const CpChain *chain)
{
    g_auto(GStrv) starts = folded_starts(document);
    gboolean *folds = g_new0(gboolean, chain->n_bands);
    for (guint band = 0; starts[0] != NULL && band < chain->n_bands; band++) {
        g_autofree char *start = cp_fmpz_text(chain->bands[band].from);
        folds[band] = g_strv_contains((const char *const *)starts, start);
    }
    return folds;
}

CpDocument *cp_edit_toggle_chain_fold(const CpDocument *document, const CpChain *chain, guint band,
                                      GError **error)
{
    g_auto(GStrv) starts = folded_starts(document);
    g_autofree char *toggled = cp_fmpz_text(chain->bands[band].from);
    g_autoptr(GString) list = g_string_new(NULL);
    for (guint i = 0; starts[i] != NULL; i++) {
        if (starts[i][0] != '\0' && !g_str_equal(starts[i], toggled))
            g_string_append_printf(list, " %s", starts[i]);
    }
    if (!g_strv_contains((const char *const *)starts, toggled))
        g_string_append_printf(list, " %s", toggled);
    return cp_edit_set_setting(document, TOPIC, "fold", list->len > 0 ? list->str + 1 : NULL, error);
}
