/* What the stages of one import share: their memory, their budget and their first failure. */
#pragma once

#include "core/base/numbers.h"
#include "core/document/document.h"
#include "core/exchange/prism/language/limits.h"

typedef struct {
    guint line, column;
    const char *option;        /* what to call the text if it is not the file, as "the property"; else NULL */
    gboolean is_in_properties; /* their file, and not the model's */
} CpPrismPlace;

typedef struct {
    CpPrismPlace place;
    const char *message;    /* NULL for no failure */
    gboolean is_final;      /* a limit or a stop, which holds even where the model never goes */
    gboolean is_not_linear; /* in the counter */
    gboolean is_inherent;   /* another counter would not help */
    gconstpointer query;    /* the CpPrismQuery but for which there would be none, or NULL */
} CpPrismFailure;

typedef struct {
    const CpControl *control;
    CpFaults *faults;
    CpPrismFailure failure;
    guint64 work, next_check, allowance;
    GStringChunk *strings;
    GArray *owned;
    gboolean is_trial; /* of a parameter: see parameter.h */
    guint64 trace;     /* a hash of the outcomes of comparisons */
    GHashTable *notes; /* those given already */
} CpPrismContext;

void cp_prism_context_init(CpPrismContext *context, const CpControl *control, CpFaults *faults);
/* Adds the failure, if there is one, to the faults, and frees all that the context owns. */
void cp_prism_context_clear(CpPrismContext *context);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(CpPrismContext, cp_prism_context_clear)

/* What these return lives as long as the context. */
gpointer cp_prism_own(CpPrismContext *context, gpointer thing, GDestroyNotify release);
#define cp_prism_new(context, Type) ((Type *)cp_prism_own((context), g_new0(Type, 1), g_free))
GPtrArray *cp_prism_list(CpPrismContext *context);
GHashTable *cp_prism_table(CpPrismContext *context); /* keyed by strings */
fmpz *cp_prism_integer(CpPrismContext *context);
fmpq *cp_prism_fraction(CpPrismContext *context);
const char *cp_prism_keep(CpPrismContext *context, char *text); /* takes `text` */
const char *cp_prism_format(CpPrismContext *context, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* The same text gives the same pointer. It lives even past cp_prism_release(), as failures' messages do. */
const char *cp_prism_intern(CpPrismContext *context, const char *text);

/* Frees all that came to be owned since `owned` had this length. */
void cp_prism_release(CpPrismContext *context, guint mark);

/* Only the first failure is kept. */
void cp_prism_fail(CpPrismContext *context, CpPrismPlace place, const char *format, ...) G_GNUC_PRINTF(3, 4);
void cp_prism_fail_limit(CpPrismContext *context, CpPrismPlace place, const char *what, guint limit);
/* Gives the failure, and lets the work go on. */
CpPrismFailure cp_prism_take_failure(CpPrismContext *context);
/* A warning, unless it was given before. */
void cp_prism_note(CpPrismContext *context, CpPrismPlace place, const char *format, ...) G_GNUC_PRINTF(3, 4);

static inline gboolean cp_prism_ok(const CpPrismContext *context)
{
    return context->failure.message == NULL;
}

/* Adds the outcome of a comparison to the trace, and returns it. */
static inline slong cp_prism_traced(CpPrismContext *context, slong outcome)
{
    context->trace = (context->trace + (guint64)outcome + 2) * G_GUINT64_CONSTANT(0x9e3779b97f4a7c15);
    context->trace ^= context->trace >> 29;
    return outcome;
}

/* For a number that is about to be used in a way that is not linear. */
void cp_prism_trace_number(CpPrismContext *context, const fmpq_t number);

/* Counts work against the budget, and now and then looks for a stop. Returns cp_prism_ok(). */
gboolean cp_prism_charge(CpPrismContext *context, CpPrismPlace place, guint64 work);
