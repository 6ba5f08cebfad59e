/* Reading a PRISM-language DTMC or MDP that has one counter. The counter stays symbolic, so the cost does not
 * depend on its range.
 *
 * A failure adds one fault of severity CP_FAULT_ERROR; notes on what was left out are warnings. Line 0 means
 * that the fault lies in an option and not in the file. A message may end in the flag that would mend
 * it, in parentheses. */
#pragma once

#include "core/document/document.h"

/* Beside the limits of documents. docs/exchange.md states these. */
enum {
    CP_PRISM_MAX_TOKENS = 1000000,
    CP_PRISM_MAX_DEPTH = 200,    /* of an expression, with its formulas and constants written out */
    CP_PRISM_MAX_TERMS = 100000, /* likewise */
    CP_PRISM_MAX_BITS = 100000,
    CP_PRISM_MAX_VARIABLES = 500,
    CP_PRISM_MAX_STATES = 10000,
    CP_PRISM_MAX_OUTCOMES = 200000,
    CP_PRISM_MAX_WORK = 50000000, /* terms evaluated */
};

typedef struct {
    const char *counter;          /* NULL for the only plausible variable */
    const char *property;         /* NULL for the file's comment `// property: ...`, if it has one */
    const char *const *constants; /* "NAME=EXPRESSION", ending with NULL; or NULL */
    const char *title;            /* may be NULL */
} CpPrismOptions;

/* `options` and `control` may be NULL. The document is sound. */
CpDocument *cp_prism_import(const char *bytes, gsize length, const CpPrismOptions *options,
                            const CpControl *control, CpFaults *faults);

/* As cp_text_decode(), but bytes that are not UTF-8 become U+FFFD: older files have Latin-1 in their
 * comments, where it does no harm. */
char *cp_prism_decode(const char *bytes, gsize length, CpFaults *faults);

/* What a form needs in order to ask for the options. Each list ends with NULL. */
typedef struct {
    gboolean is_mdp;
    char **open_constants;
    char **integer_variables;
    char **labels;
    char *property; /* from the file's comment, or NULL */
} CpPrismOutline;

CpPrismOutline *cp_prism_outline(const char *bytes, gsize length, const CpControl *control, CpFaults *faults);
void cp_prism_outline_free(CpPrismOutline *outline);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpPrismOutline, cp_prism_outline_free)
