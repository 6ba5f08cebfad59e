/* Importing in tests. */
#pragma once

#include <string.h>

#include "core/exchange/prism/import.h"
#include "tests/support/fixtures.h"

/* Fails the test unless the import succeeds. */
static inline CpModel *import_bytes(const char *bytes, gsize length, const CpPrismOptions *options)
{
    g_autoptr(CpFaults) faults = cp_faults_new();
    g_autoptr(CpDocument) document = cp_prism_import(bytes, length, options, NULL, faults);
    if (document == NULL)
        g_error("%u: %s\n%s", cp_faults_first_error(faults)->line, cp_faults_first_error(faults)->message,
                bytes);
    return cp_model_compile(document, NULL);
}

static inline CpModel *import_text(const char *text, const char *property)
{
    return import_bytes(text, strlen(text), &(CpPrismOptions){.property = property});
}
