#include "core/exchange/prism/context.h"

enum {
    WORK_BETWEEN_CHECKS = 4096
};

typedef struct {
    gpointer thing;
    GDestroyNotify release;
} Owned;

void cp_prism_context_init(CpPrismContext *context, const CpControl *control, CpFaults *faults)
{
    *context = (CpPrismContext){.control = control,
                                .faults = faults,
                                .strings = g_string_chunk_new(4096),
                                .owned = g_array_new(FALSE, FALSE, sizeof(Owned))};
}

static void report(CpPrismContext *context, CpSeverity severity, CpPrismPlace place, const char *message)
{
    if (place.option != NULL)
        cp_faults_add(context->faults, severity, CP_NO_LINE, 0, 0, "in %s, at character %u: %s", place.option,
                      place.column, message);
    else
        cp_faults_add(context->faults, severity, CP_NO_LINE, place.line, place.column, "%s", message);
}

void cp_prism_context_clear(CpPrismContext *context)
{
    if (!cp_prism_ok(context))
        report(context, CP_FAULT_ERROR, context->failure.place, context->failure.message);
    for (guint i = context->owned->len; i-- > 0;) {
        const Owned *owned = &g_array_index(context->owned, Owned, i);
        owned->release(owned->thing);
    }
    g_array_unref(context->owned);
    g_string_chunk_free(context->strings);
}

gpointer cp_prism_own(CpPrismContext *context, gpointer thing, GDestroyNotify release)
{
    const Owned owned = {thing, release};
    g_array_append_val(context->owned, owned);
    return thing;
}

GPtrArray *cp_prism_list(CpPrismContext *context)
{
    return cp_prism_own(context, g_ptr_array_new(), (GDestroyNotify)g_ptr_array_unref);
}

GHashTable *cp_prism_table(CpPrismContext *context)
{
    return cp_prism_own(context, g_hash_table_new(g_str_hash, g_str_equal),
                        (GDestroyNotify)g_hash_table_unref);
}

static void free_integer(gpointer number)
{
    fmpz_clear(number);
    g_free(number);
}

fmpz *cp_prism_integer(CpPrismContext *context)
{
    fmpz *number = g_new(fmpz, 1);
    fmpz_init(number);
    return cp_prism_own(context, number, free_integer);
}

static void free_fraction(gpointer number)
{
    fmpq_clear(number);
    g_free(number);
}

fmpq *cp_prism_fraction(CpPrismContext *context)
{
    fmpq *number = g_new(fmpq, 1);
    fmpq_init(number);
    return cp_prism_own(context, number, free_fraction);
}

const char *cp_prism_keep(CpPrismContext *context, char *text)
{
    return cp_prism_own(context, text, g_free);
}

const char *cp_prism_format(CpPrismContext *context, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    return cp_prism_keep(context, text);
}

void cp_prism_fail(CpPrismContext *context, CpPrismPlace place, const char *format, ...)
{
    if (!cp_prism_ok(context))
        return;
    va_list arguments;
    va_start(arguments, format);
    char *message = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    context->failure = (CpPrismFailure){.place = place, .message = cp_prism_keep(context, message)};
}

void cp_prism_fail_limit(CpPrismContext *context, CpPrismPlace place, const char *what, guint limit)
{
    if (!cp_prism_ok(context))
        return;
    cp_prism_fail(context, place, "an import is limited to %u %s", limit, what);
    context->failure.is_final = TRUE;
}

void cp_prism_note(CpPrismContext *context, CpPrismPlace place, const char *message)
{
    report(context, CP_FAULT_WARNING, place, message);
}

gboolean cp_prism_charge(CpPrismContext *context, CpPrismPlace place, guint64 work)
{
    context->work += work;
    if (context->work < context->next_check || !cp_prism_ok(context))
        return cp_prism_ok(context);
    context->next_check = context->work + WORK_BETWEEN_CHECKS;
    const char *reason = cp_control_reason(context->control);
    if (reason != NULL) {
        cp_prism_fail(context, (CpPrismPlace){0}, "the import did not finish: %s", reason);
        context->failure.is_final = TRUE;
    } else if (context->work > CP_PRISM_MAX_WORK) {
        cp_prism_fail_limit(context, place, "steps of evaluation; use fewer states or shorter expressions",
                            CP_PRISM_MAX_WORK);
    }
    return cp_prism_ok(context);
}
