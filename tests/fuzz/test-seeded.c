/* A short, repeatable run of the fuzz targets on damaged copies of good files. */
#include <string.h>

#include "tests/fuzz/targets.h"

enum {
    LARGEST_SEED_BYTES = 3000,
};

static int compare_names(gconstpointer a, gconstpointer b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

/* The small files of a folder under tests/ that have this ending, in the order of their names. */
static void add_seeds(GPtrArray *seeds, const char *folder_name, const char *ending)
{
    g_autofree char *folder = g_build_filename(g_getenv("CP_SOURCE_DIR"), "tests", folder_name, NULL);
    g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
    g_autoptr(GPtrArray) paths = g_ptr_array_new_with_free_func(g_free);
    for (const char *name; (name = g_dir_read_name(listing)) != NULL;)
        if (g_str_has_suffix(name, ending))
            g_ptr_array_add(paths, g_build_filename(folder, name, NULL));
    g_ptr_array_sort(paths, compare_names);
    g_assert_cmpuint(paths->len, >, 0);
    for (guint i = 0; i < paths->len; i++) {
        g_autofree char *text = NULL;
        g_assert_true(g_file_get_contents(g_ptr_array_index(paths, i), &text, NULL, NULL));
        if (*text != '\0' && strlen(text) <= LARGEST_SEED_BYTES)
            g_ptr_array_add(seeds, g_steal_pointer(&text));
    }
}

static gsize below(GRand *rand, gsize limit)
{
    return g_rand_int_range(rand, 0, (gint32)MAX(limit, 1));
}

static void damage(GString *text, GRand *rand, const char *donor)
{
    static const char *const numbers[] = {"0", "-1", "/0", "99999999999999999999", "^100", ".5", "e-9"};
    const gsize place = below(rand, text->len + 1);
    const gsize run = 1 + below(rand, 24);
    const char *piece = donor + below(rand, strlen(donor));
    switch (below(rand, 5)) {
    case 0:
        g_string_erase(text, (gssize)place, (gssize)MIN(run, text->len - place));
        break;
    case 1:
        g_string_insert_c(text, (gssize)place, (char)below(rand, 256));
        break;
    case 2:
        g_string_insert_len(text, (gssize)place, piece, (gssize)MIN(run, strlen(piece)));
        break;
    case 3:
        g_string_insert(text, (gssize)(place + strcspn(text->str + place, "0123456789")),
                        numbers[below(rand, G_N_ELEMENTS(numbers))]);
        break;
    default:
        piece = strchr(piece, '\n');
        if (piece != NULL)
            g_string_insert_len(text, (gssize)(place + strcspn(text->str + place, "\n")), piece,
                                (gssize)(1 + strcspn(piece + 1, "\n")));
    }
}

static void run(void (*target)(const char *, gsize), const GPtrArray *seeds, int rounds)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(6);
    for (int i = 0; i < rounds; i++) {
        const char *seed = g_ptr_array_index(seeds, below(rand, seeds->len));
        g_autoptr(GString) text = g_string_new(seed);
        for (gsize n = 1 + below(rand, 3); n > 0; n--)
            damage(text, rand,
                   g_rand_boolean(rand) ? seed : g_ptr_array_index(seeds, below(rand, seeds->len)));
        target(text->str, text->len);
    }
}

static void test_documents(void)
{
    g_autoptr(GPtrArray) seeds = g_ptr_array_new_with_free_func(g_free);
    add_seeds(seeds, "cases", ".ocmdp");
    add_seeds(seeds, "cli", ".ocmdp");
    run(fuzz_document, seeds, 20000);
}

static void test_version_2(void)
{
    g_autoptr(GPtrArray) seeds = g_ptr_array_new_with_free_func(g_free);
    add_seeds(seeds, "fuzz/seeds", ".ocmdp");
    run(fuzz_document, seeds, 10000);
}

static void test_prism(void)
{
    g_autoptr(GPtrArray) seeds = g_ptr_array_new_with_free_func(g_free);
    add_seeds(seeds, "fuzz/seeds", ".prism");
    run(fuzz_prism, seeds, 5000);
}

static void test_tables(void)
{
    g_autoptr(GPtrArray) seeds = g_ptr_array_new_with_free_func(g_free);
    add_seeds(seeds, "fuzz/seeds", ".csv");
    run(fuzz_table, seeds, 3000);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/seeded/documents", test_documents);
    g_test_add_func("/seeded/version-2", test_version_2);
    g_test_add_func("/seeded/prism", test_prism);
    g_test_add_func("/seeded/tables", test_tables);
    return g_test_run();
}
