#include "core/edit/drawing/namer.h"

#include <string.h>

struct CpNamer {
    GHashTable *taken;
    GHashTable *next_numbers; /* a stem -> the number from which to try */
};

CpNamer *cp_namer_new(void)
{
    CpNamer *namer = g_new(CpNamer, 1);
    namer->taken = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    namer->next_numbers = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    return namer;
}

void cp_namer_free(CpNamer *namer)
{
    g_hash_table_unref(namer->taken);
    g_hash_table_unref(namer->next_numbers);
    g_free(namer);
}

void cp_namer_reserve(CpNamer *namer, const char *name)
{
    if (!cp_namer_has(namer, name))
        g_hash_table_add(namer->taken, g_strdup(name));
}

gboolean cp_namer_has(const CpNamer *namer, const char *name)
{
    return g_hash_table_contains(namer->taken, name);
}

const char *cp_namer_take(CpNamer *namer, const char *wish)
{
    gsize length = strlen(wish);
    while (length > 0 && g_ascii_isdigit(wish[length - 1]))
        length--;
    char *stem = g_strndup(wish, length), *name = g_strdup(wish);
    const guint tried = GPOINTER_TO_UINT(g_hash_table_lookup(namer->next_numbers, stem));
    guint number = MAX(tried, wish[length] ? 1U : 2U);
    const gboolean is_free = !cp_namer_has(namer, name);
    while (cp_namer_has(namer, name)) {
        g_free(name);
        name = g_strdup_printf("%s%u", stem, number++);
    }
    g_hash_table_replace(namer->next_numbers, stem, GUINT_TO_POINTER(is_free ? tried : number));
    g_hash_table_add(namer->taken, name);
    return name;
}
