#include "app/cli/reasons.h"

#include <string.h>

#include "app/cli/answer.h"
#include "app/cli/input.h"
#include "app/cli/output.h"
#include "core/explore/distribution.h"
#include "core/synth/best/best.h"

struct CpReasonsRequest {
    const CpModel *model;
    GArray *states;   /* of each configuration asked for */
    GArray *counters; /* likewise */
};

void cp_reasons_request_free(CpReasonsRequest *request)
{
    if (request == NULL)
        return;
    g_array_unref(request->states);
    g_array_unref(request->counters);
    g_free(request);
}

/* A name and an expression may both hold commas, so each comma is tried. Gives the one after the state. */
static const char *read_state(guint *state, const CpModel *model, const char *text)
{
    for (const char *comma = strchr(text, ','); comma != NULL; comma = strchr(comma + 1, ',')) {
        g_autofree char *name = g_strstrip(g_strndup(text, comma - text));
        *state = cp_model_find_state(model, name);
        if (*state != CP_NO_INDEX || strcmp(name, "*") == 0)
            return comma;
    }
    return NULL;
}

static gboolean read_one(CpReasonsRequest *request, CpInvocation *invocation, const char *text)
{
    const CpModel *model = request->model;
    guint named = CP_NO_INDEX;
    const char *comma = read_state(&named, model, text);
    if (comma == NULL) {
        cp_cli_fail(invocation,
                    "--at: expected a state or *, a comma and a counter value, such as '%s,5', not '%s'",
                    model->states[0].name, text);
        return FALSE;
    }
    cp_auto_fmpq(counter);
    if (!cp_cli_number(counter, invocation, model, "--at", comma + 1))
        return FALSE;
    if (!cp_is_counter_value(counter) ||
        (model->is_bounded && fmpz_cmp(fmpq_numref(counter), model->bound) > 0)) {
        cp_cli_fail(invocation, "--at: expected a counter value, an integer from 0 to %s, not '%s'",
                    model->is_bounded ? "the bound" : "10^100", comma + 1);
        return FALSE;
    }
    for (guint state = 0; state < model->n_states; state++) {
        if (named == CP_NO_INDEX || state == named) {
            g_array_append_val(request->states, state);
            cp_counters_add(request->counters, fmpq_numref(counter));
        }
    }
    return TRUE;
}

CpReasonsRequest *cp_reasons_request_read(CpInvocation *invocation, const CpModel *model,
                                          const char *const *texts)
{
    g_autoptr(CpReasonsRequest) request = g_new(CpReasonsRequest, 1);
    *request = (CpReasonsRequest){model, g_array_new(FALSE, FALSE, sizeof(guint)), cp_counters_new()};
    for (; texts != NULL && *texts != NULL; texts++)
        if (!read_one(request, invocation, *texts))
            return NULL;
    return g_steal_pointer(&request);
}

static void add_flag(JsonBuilder *json, const char *key, gboolean flag)
{
    json_builder_set_member_name(json, key);
    json_builder_add_boolean_value(json, flag);
}

static char *bias_text(const CpActionReason *offered)
{
    char text[G_ASCII_DTOSTR_BUF_SIZE];
    return offered->has_bias ? g_strdup(g_ascii_formatd(text, sizeof text, "%.6g", offered->bias)) : NULL;
}

static void add_reason(const CpInvocation *invocation, const CpState *state, const CpReason *reason)
{
    JsonBuilder *json = invocation->json;
    json_builder_begin_object(json);
    cp_json_text(json, "state", state->name);
    cp_json_integer(json, "counter", reason->counter);
    cp_json_value(json, &reason->value, invocation->digits);
    add_flag(json, "optimal", reason->is_optimal);
    add_flag(json, "ties_are_exact", reason->ties_are_exact);
    json_builder_set_member_name(json, "actions");
    json_builder_begin_array(json);
    for (guint i = 0; i < reason->n_actions; i++) {
        const CpActionReason *offered = &reason->actions[i];
        g_autofree char *bias = bias_text(offered);
        json_builder_begin_object(json);
        cp_json_text(json, "action", state->actions[offered->action].name);
        cp_json_value(json, &offered->value, invocation->digits);
        add_flag(json, "best", offered->is_tied);
        cp_json_text(json, "bias", bias);
        json_builder_end_object(json);
    }
    json_builder_end_array(json);
    json_builder_end_object(json);
}

static char *remark_on(const CpReason *reason, const CpActionReason *offered)
{
    guint n_tied = 0;
    for (guint i = 0; i < reason->n_actions; i++)
        n_tied += reason->actions[i].is_tied;
    if (offered->is_tied)
        return g_strdup(n_tied == 1 ? "best" : reason->ties_are_exact ? "tied for best" : "not proved worse");
    g_autofree char *bias = bias_text(offered);
    return bias != NULL ? g_strdup_printf("each use changes the total by about %s", bias) : g_strdup("worse");
}

static void print_reason(const CpInvocation *invocation, const CpState *state, const CpReason *reason)
{
    g_autofree char *counter = cp_fmpz_text(reason->counter);
    g_autofree char *value = cp_cli_value_text(&reason->value, invocation->digits);
    g_print("\nIn %s at %s, %s %s\n", state->name, counter,
            reason->is_optimal ? "the best of all is" : "this strategy gives", value);
    g_autoptr(GPtrArray) cells = g_ptr_array_new_with_free_func(g_free);
    for (guint i = 0; i < reason->n_actions; i++) {
        const CpActionReason *offered = &reason->actions[i];
        g_ptr_array_add(cells, g_strconcat("  ", state->actions[offered->action].name, NULL));
        g_ptr_array_add(cells, cp_cli_value_text(&offered->value, invocation->digits));
        g_ptr_array_add(cells, remark_on(reason, offered));
    }
    if (cells->len > 0)
        cp_answer_print_table(cells, 3);
}

static CpReasons *find_reasons(const CpReasonsRequest *request, const CpInvocation *invocation,
                               const CpSynthesis *synthesis)
{
    if (synthesis->strategy == NULL) {
        cp_cli_note("--at: no strategy was found, so there are no reasons");
        return NULL;
    }
    g_autoptr(GArray) counters = cp_counters_new();
    for (guint i = 0; i < request->counters->len; i++)
        cp_counters_add(counters, &g_array_index(request->counters, fmpz, i));
    cp_counters_sort(counters);
    g_autoptr(GError) error = NULL;
    CpReasons *reasons = cp_best_reasons(request->model, request->model->asked, synthesis->strategy,
                                         synthesis->is_best_everywhere, (const fmpz *)counters->data,
                                         counters->len, invocation->digits, &invocation->control, &error);
    if (reasons == NULL)
        cp_cli_note("--at: %s", error->message);
    return reasons;
}

gboolean cp_reasons_request_answer(const CpReasonsRequest *request, const CpInvocation *invocation,
                                   const CpSynthesis *synthesis)
{
    if (request->states->len == 0)
        return TRUE;
    g_autoptr(CpReasons) reasons = find_reasons(request, invocation, synthesis);
    JsonBuilder *json = invocation->json;
    if (reasons == NULL) {
        if (json != NULL)
            cp_json_text(json, "at", NULL);
        return FALSE;
    }
    if (json != NULL)
        json_builder_begin_array(json_builder_set_member_name(json, "at"));
    for (guint i = 0; i < request->states->len; i++) {
        const guint state = g_array_index(request->states, guint, i);
        CpReason *reason = &reasons->at[state];
        while (!fmpz_equal(reason->counter, &g_array_index(request->counters, fmpz, i)))
            reason += reasons->n_states;
        cp_best_prove_reason(reason, request->model, request->model->asked, invocation->digits,
                             &invocation->control);
        (json != NULL ? add_reason : print_reason)(invocation, &request->model->states[state], reason);
    }
    if (json != NULL)
        json_builder_end_array(json);
    return TRUE;
}
