/* Running counterpoint-cli, and reading what it prints. */
#pragma once

#include <json-glib/json-glib.h>

#include "tests/support/fixtures.h"

typedef struct {
    int exit_code;
    char *out, *err;
    JsonObject *json; /* NULL unless --json was given */
} Run;

/* Runs in tests/cases. `words` ends with NULL; `setup`, which may be NULL, runs in the child first. */
Run *run_words(const char *const *words, GSpawnChildSetupFunc setup);
/* The words are given as a shell would take them. */
Run *run_cli(const char *format, ...) G_GNUC_PRINTF(1, 2);
void run_free(Run *run);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Run, run_free)

/* A member that must be there, and be a string or null. */
const char *member_text(JsonObject *object, const char *key);

/* A fraction, or a decimal with any exponent, over `unit`, which is written likewise and is not 0. A ratio
 * beyond 10^2000 either way is only known to be so. */
void read_ratio(fmpq_t ratio, const char *text, const char *unit);
/* Whether a <= b + slack, where `slack` is an expression. */
gboolean is_at_most(const fmpq_t a, const fmpq_t b, const char *slack);

/* `lower`, `upper` and `exact` fit a number that is given exactly or to 45 digits. */
void assert_enclosure(JsonObject *answer, const char *expected, guint digits);
