/* Reading a PRISM-language DTMC, MDP or CTMC with its properties. The counter stays symbolic, so the cost
 * does not depend on its range.
 *
 * A failure adds one fault of severity CP_FAULT_ERROR; notes on what was left out are warnings. Line 0 means
 * that the fault lies in an option and not in the file. A message may end in the flag that would mend
 * it, in parentheses. */
#pragma once

#include "core/document/document.h"
#include "core/exchange/prism/language/limits.h"

typedef struct {
    const char *counter;          /* NULL for the most plausible variable */
    const char *property;         /* NULL for the file's comment `// property: ...`, if it has one */
    const char *const *constants; /* "NAME=EXPRESSION", ending with NULL; or NULL */
    const char *title;            /* may be NULL */
    GBytes *properties;           /* a file of them, or NULL */
    const char *question;         /* the name or number of the one to ask, or NULL */
} CpPrismOptions;

/* `options` and `control` may be NULL. The document is sound; only a huge one (folding.h) may have a fault in
 * a question, such as a negative reward. */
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
