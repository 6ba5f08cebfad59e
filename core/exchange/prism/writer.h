/* What the parts that write an imported document share. */
#pragma once

#include "core/exchange/prism/frame.h"

typedef struct {
    const CpPrismSpace *space;
    const CpPrismFrame *frame;
    CpPrismContext *context;
    GString *out;
    GPtrArray *state_names; /* as the document spells them; the pickers come last */
    const char **pickers;   /* by query, the state that picks among its starts, or NULL */
    const char *goal;
    const char *counter;      /* the PRISM variable, in terms of the document's counter */
    const fmpz *first, *last; /* the lowest and the highest counter value at which a play goes on */
    GPtrArray *ledgers;       /* by reward, each a CpPrismRoster */
} CpPrismWriter;

/* States, gathered under what follows their names in a line, in the order in which those first came. */
typedef struct {
    GPtrArray *endings;
    GHashTable *states; /* from an ending to a list of names */
} CpPrismRoster;

CpPrismRoster *cp_prism_roster_new(CpPrismContext *context);
void cp_prism_roster_add(CpPrismRoster *roster, const CpPrismWriter *writer, const char *ending,
                         const CpPrismState *state);

/* In quotes also where it would end a list of names, as `when` does. */
void cp_prism_append_listed_name(GString *out, const char *name);

/* In a trial, a counter value stands between two of these. */
#define CP_PRISM_VALUE_MARK "\2"
char *cp_prism_spell_value(const CpPrismContext *context, const fmpz_t value);

/* Appends ` when RANGE`, unless that is all from `first` to `last`. */
void cp_prism_write_guard(GString *out, const CpPrismContext *context, const fmpz_t from, const fmpz_t to,
                          const fmpz_t first, const fmpz_t last);

void cp_prism_write_actions(const CpPrismWriter *writer, const CpPrismState *state);
/* Those of the state that picks among the starts of a query. */
void cp_prism_write_picker(const CpPrismWriter *writer, guint query);
/* The rewards, once all actions are written; then the ends, the start and the questions. */
void cp_prism_write_questions(const CpPrismWriter *writer, const CpPrismQuery *asked);
