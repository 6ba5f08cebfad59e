#include "core/document/fault.h"

struct CpFaults {
    GPtrArray *list; /* of pointers, so that a fault stays where it is while the list grows */
};

static void fault_free(gpointer data)
{
    CpFault *fault = data;
    g_free(fault->message);
    g_free(fault);
}

CpFaults *cp_faults_new(void)
{
    CpFaults *faults = g_new(CpFaults, 1);
    faults->list = g_ptr_array_new_with_free_func(fault_free);
    return faults;
}

void cp_faults_free(CpFaults *faults)
{
    if (faults == NULL)
        return;
    g_ptr_array_unref(faults->list);
    g_free(faults);
}

void cp_faults_add(CpFaults *faults, CpSeverity severity, CpLineId line_id, guint line, guint column,
                   const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    CpFault *fault = g_new(CpFault, 1);
    *fault = (CpFault){severity, line_id, line, column, g_strdup_vprintf(format, arguments)};
    va_end(arguments);
    g_ptr_array_add(faults->list, fault);
}

guint cp_faults_count(const CpFaults *faults)
{
    return faults->list->len;
}

const CpFault *cp_faults_get(const CpFaults *faults, guint index)
{
    g_return_val_if_fail(index < faults->list->len, NULL);
    return g_ptr_array_index(faults->list, index);
}

const CpFault *cp_faults_first_error(const CpFaults *faults)
{
    for (guint i = 0; i < faults->list->len; i++) {
        const CpFault *fault = g_ptr_array_index(faults->list, i);
        if (fault->severity == CP_FAULT_ERROR)
            return fault;
    }
    return NULL;
}
