#include "core/exchange/prism/language/context.h"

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
                                .owned = g_array_new(FALSE, FALSE, sizeof(Owned)),
                                .allowance = CP_PRISM_MAX_WORK,
                                .notes = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL)};
}

static void report(CpPrismContext *context, CpSeverity severity, CpPrismPlace place, const char *message)
{
    if (place.option != NULL)
        cp_faults_add(context->faults, severity, CP_NO_LINE, 0, 0, "in %s, at character %u: %s", place.option,
                      place.column, message);
    else
        cp_faults_add(context->faults, severity, place.is_in_properties ? CP_PRISM_IN_PROPERTIES : CP_NO_LINE,
                      place.line, place.column, "%s", message);
}

void cp_prism_release(CpPrismContext *context, guint mark)
{
    for (guint i = context->owned->len; i-- > mark;) {
        const Owned *owned = &g_array_index(context->owned, Owned, i);
        owned->release(owned->thing);
    }
    g_array_set_size(context->owned, mark);
}

void cp_prism_context_clear(CpPrismContext *context)
{
    if (!cp_prism_ok(context))
        report(context, CP_FAULT_ERROR, context->failure.place, context->failure.message);
    cp_prism_release(context, 0);
    g_array_unref(context->owned);
    g_hash_table_unref(context->notes);
    g_string_chunk_free(context->strings);
}

const char *cp_prism_intern(CpPrismContext *context, const char *text)
{
    return g_string_chunk_insert_const(context->strings, text);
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
    g_autofree char *message = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    context->failure = (CpPrismFailure){.place = place, .message = cp_prism_intern(context, message)};
}

void cp_prism_fail_limit(CpPrismContext *context, CpPrismPlace place, const char *what, guint limit)
{
    if (!cp_prism_ok(context))
        return;
    cp_prism_fail(context, place, "an import is limited to %u %s", limit, what);
    context->failure.is_final = TRUE;
}

CpPrismFailure cp_prism_take_failure(CpPrismContext *context)
{
    const CpPrismFailure failure = context->failure;
    context->failure = (CpPrismFailure){0};
    return failure;
}

void cp_prism_note(CpPrismContext *context, CpPrismPlace place, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *message = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    if (g_hash_table_add(context->notes, g_strdup_printf("%u:%u %s", place.line, place.column, message)))
        report(context, CP_FAULT_WARNING, place, message);
}

void cp_prism_trace_number(CpPrismContext *context, const fmpq_t number)
{
    static const ulong prime = 2147483629;
    cp_prism_traced(context, (slong)fmpz_fdiv_ui(fmpq_numref(number), prime));
    cp_prism_traced(context, (slong)fmpz_fdiv_ui(fmpq_denref(number), prime));
    cp_prism_traced(context, (slong)fmpq_height_bits(number));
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
    } else if (context->work > context->allowance) {
        cp_prism_fail_limit(context, place,
                            "steps of evaluation, and a share for each state; use shorter expressions",
                            CP_PRISM_MAX_WORK);
    }
    return cp_prism_ok(context);
}
