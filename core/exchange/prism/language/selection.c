#include "core/exchange/prism/language/selection.h"

#include <string.h>

#include "core/exchange/prism/language/slice.h"

enum {
    FEW_VALUES = 8, /* a variable with no more is kept even if no question needs it */
    LONGEST_LIST = 200,
};

static void leave_out(CpPrismContext *context, const CpPrismProperty *property, CpPrismPlace place,
                      const char *reason)
{
    if (property->name != NULL)
        cp_prism_note(context, place, "the property \"%s\" is left out: %s", property->name, reason);
    else
        cp_prism_note(context, place, "property %u is left out: %s", property->number, reason);
}

static void resolve_all(CpPrismSelection *selection, CpPrismContext *context, CpPrismProgram *program,
                        const GPtrArray *properties, const CpPrismProperty *demanded)
{
    GHashTable *names = cp_prism_table(context);
    for (guint i = 0; i < properties->len && cp_prism_ok(context); i++) {
        const CpPrismProperty *property = properties->pdata[i];
        CpPrismQuery *query = cp_prism_query_new(context, program, property);
        if (query != NULL) {
            while (!g_hash_table_add(names, (gpointer)query->name))
                query->name = cp_prism_format(context, "%s'", query->name);
            g_ptr_array_add(selection->queries, query);
            selection->asked = property == demanded ? query : selection->asked;
        } else if (property != demanded && !context->failure.is_final) {
            const CpPrismFailure failure = cp_prism_take_failure(context);
            leave_out(context, property, failure.place, failure.message);
        }
    }
}

/* The first that leaves the model its own counter, else the first. */
static const CpPrismQuery *usual_query(const GPtrArray *queries)
{
    for (guint q = 0; q < queries->len; q++)
        if (!cp_prism_query_is_timed(queries->pdata[q]))
            return queries->pdata[q];
    return queries->len > 0 ? queries->pdata[0] : NULL;
}

static void leave_for_own_import(CpPrismSelection *selection, CpPrismContext *context, guint index,
                                 const char *reason)
{
    const CpPrismQuery *query = g_ptr_array_remove_index(selection->queries, index);
    leave_out(
        context, query->property, query->property->place,
        cp_prism_format(context, "%s; ask it in an import of its own (--question %s)", reason, query->name));
}

void cp_prism_select(CpPrismSelection *selection, CpPrismContext *context, CpPrismProgram *program,
                     const GPtrArray *properties, const CpPrismProperty *demanded, const char *counter)
{
    *selection = (CpPrismSelection){cp_prism_list(context), NULL, demanded != NULL};
    resolve_all(selection, context, program, properties, demanded);
    GPtrArray *queries = selection->queries;
    const CpPrismQuery *asked = selection->asked = demanded != NULL ? selection->asked : usual_query(queries);
    if (asked == NULL || !cp_prism_ok(context))
        return;
    for (guint q = 0; q < queries->len;) {
        if (cp_prism_queries_agree(queries->pdata[q], asked))
            q++;
        else
            leave_for_own_import(selection, context, q,
                                 cp_prism_query_is_timed(queries->pdata[q])
                                     ? "its bound would be a second counter"
                                     : "the counter is another property's bound");
    }
    /* A total needs the states in which a probability has long been settled. */
    const gboolean wants_trimming =
        demanded != NULL && asked->latest != NULL && demanded->earning == CP_EARNING_NONE;
    for (guint q = 0; q < queries->len && wants_trimming;) {
        if (((const CpPrismQuery *)queries->pdata[q])->property->earning == CP_EARNING_NONE)
            q++;
        else
            leave_for_own_import(selection, context, q, "it needs states that the question asked does not");
    }
    GPtrArray *deciding = queries;
    if (demanded != NULL)
        g_ptr_array_add(deciding = cp_prism_list(context), (gpointer)asked);
    cp_prism_slice(context, program, deciding, wants_trimming ? 1 : FEW_VALUES,
                   counter != NULL ? counter : program->file->counter);
    for (guint q = 0; q < queries->len;) {
        const CpPrismVariable *missed = cp_prism_slice_misses(program, queries->pdata[q]);
        if (missed == NULL)
            q++;
        else
            leave_for_own_import(
                selection, context, q,
                cp_prism_format(context, "it needs %s, which the question asked does not", missed->name));
    }
}

gboolean cp_prism_selection_recover(CpPrismSelection *selection, CpPrismContext *context)
{
    const CpPrismQuery *query = context->failure.query;
    if (query == NULL || context->failure.is_final || (query == selection->asked && selection->is_demanded))
        return FALSE;
    const CpPrismFailure failure = cp_prism_take_failure(context);
    leave_out(context, query->property, failure.place, failure.message);
    g_ptr_array_remove(selection->queries, (gpointer)query);
    if (query == selection->asked)
        selection->asked = usual_query(selection->queries);
    return TRUE;
}

const CpPrismProperty *cp_prism_find_property(CpPrismContext *context, const GPtrArray *properties,
                                              const char *name)
{
    for (guint i = 0; i < properties->len; i++)
        if (g_strcmp0(((const CpPrismProperty *)properties->pdata[i])->name, name) == 0)
            return properties->pdata[i];
    g_autoptr(GString) known = g_string_new(NULL);
    for (guint i = 0; i < properties->len; i++) {
        const CpPrismProperty *property = properties->pdata[i];
        const char *numbered = cp_prism_format(context, "property%u", property->number);
        if (g_str_equal(name, numbered) || g_str_equal(name, numbered + strlen("property")))
            return property;
        if (known->len < LONGEST_LIST)
            g_string_append_printf(known, "%s%s", i > 0 ? ", " : "",
                                   property->name != NULL ? property->name : numbered);
    }
    g_autofree char *shown = g_utf8_make_valid(name, -1);
    if (properties->len == 0)
        cp_prism_fail(context, (CpPrismPlace){0},
                      "there is no property called %s, since none were given (--properties)", shown);
    cp_prism_fail(context, (CpPrismPlace){0}, "there is no property called %s, only %s%s", shown, known->str,
                  known->len >= LONGEST_LIST ? ", ..." : "");
    return NULL;
}

static gboolean uses(const CpPrismQuery *query, const CpPrismRewards *rewards)
{
    return rewards != NULL && (query->reward == rewards || query->clock == rewards ||
                               (query->reward != NULL && query->reward->source == rewards));
}

void cp_prism_note_omissions(const CpPrismSelection *selection, CpPrismContext *context,
                             const CpPrismProgram *program)
{
    for (guint r = 0; r < program->file->rewards->len; r++) {
        const CpPrismRewards *written = program->file->rewards->pdata[r];
        gboolean is_used = FALSE;
        for (guint q = 0; q < selection->queries->len; q++)
            is_used |= uses(selection->queries->pdata[q], program->rewards[r]);
        if (!is_used)
            cp_prism_note(context, written->place,
                          "rewards are skipped where no question uses them, as here");
    }
    for (guint v = 0; v < program->n_variables; v++)
        if (program->variables[v].is_held)
            cp_prism_note(context, program->variables[v].place,
                          "%s is left out, since no answer depends on it", program->variables[v].name);
}
