/* A strategy as a table that can be changed and written back: its rows with their numbers worked out and
 * their spelling kept. Unlike a compiled strategy, a table can be made of rows that have faults. */
#pragma once

#include "core/document/draft.h"
#include "core/edit/lines/shift.h"
#include "core/model/model.h"

typedef struct {
    char *action;
    char *probability; /* NULL for a share of the rest */
} CpTablePick;

typedef struct {
    char *state;
    GArray *picks;  /* of CpTablePick */
    char *spelling; /* as typed; NULL once changed */
} CpTableChoice;

typedef struct {
    CpLineId line_id; /* CP_NO_LINE until it is written */
    fmpz_t from;      /* it ends where the next row starts, so an empty row starts where that one does */
    char *from_text;
    char *to_text; /* NULL if it is open */
    GPtrArray *choices;
    gboolean is_changed;
} CpTableRow;

typedef struct {
    CpModel *model;
    guint strategy;  /* of the model; CP_NO_INDEX where the rows are those of the `partition` line */
    GPtrArray *rows; /* at least one; those that are empty or past the bound too */
    fmpz_t end;      /* just past the last row, unless that is open */
    gboolean repeats;
    fmpz_t repeat_from;
    gboolean runs_on; /* FALSE if the rows were typed with gaps, overlaps or bad numbers, and are a guess */

    /* Kept up to date by cp_table_index(): the rows that hold counter values at which a play goes on. */
    CpPartition *partition;
    GPtrArray *intervals;
} CpStrategyTable;

CpStrategyTable *cp_table_new(const CpModel *model, guint strategy);
/* The selected strategy, else the `partition` line. Where that line only adds cuts to the strategy's, they
 * are in the table too, so that a search that merges equal intervals does not take the user's cuts away. */
CpStrategyTable *cp_table_new_drawn(const CpModel *model);
void cp_table_free(CpStrategyTable *table);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpStrategyTable, cp_table_free)

/* Call it after changing the rows or the repeat. */
void cp_table_index(CpStrategyTable *table);

CpTableRow *cp_table_interval(const CpStrategyTable *table, guint interval);
/* Makes `row` end just below a position, and the row after it, if there is one, start there. */
void cp_table_end_row(CpStrategyTable *table, CpTableRow *row, const fmpz_t position, const char *text);
/* Cuts a row at a position inside it, or adds a copy of the last row from the position just past it. With a
 * NULL `text` the position is spelled as a number. */
CpTableRow *cp_table_split(CpStrategyTable *table, CpTableRow *row, const fmpz_t position, const char *text);
/* Adds a row with the same choices after the last, up to just below `end`. */
void cp_table_append_copy(CpStrategyTable *table, const CpTableRow *original, const fmpz_t end);
/* Ends any repeat, and lets the last row run on for ever. */
void cp_table_open_last_row(CpStrategyTable *table);
guint cp_table_row_index(const CpStrategyTable *table, const CpTableRow *row);

/* How a cut's position is spelled; see core/edit/strategy/intervals.h. */
char *cp_table_cut_text(const CpStrategyTable *table, guint cut);

CpTableChoice *cp_table_choice_new(const char *state);
CpTableChoice *cp_table_choice_copy(const CpTableChoice *choice);
void cp_table_choice_free(CpTableChoice *choice);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpTableChoice, cp_table_choice_free)

/* NULL where the row does not name the state. */
CpTableChoice *cp_table_row_choice(const CpTableRow *row, const char *state);
/* Takes the choice over, in place of any that its state had. */
void cp_table_row_set_choice(CpTableRow *row, CpTableChoice *choice);
void cp_table_choice_add(CpTableChoice *choice, const char *action, const char *probability);

/* Sets a probability for each action of the state. FALSE, with the reason, unless they are a distribution. */
gboolean cp_table_choice_evaluate(fmpq *probabilities, const CpTableChoice *choice, const CpModel *model,
                                  const CpState *state, GError **error);

/* All the cells that can be made out, for showing; the others are empty. */
CpStrategy *cp_table_strategy(const CpStrategyTable *table);

/* Gives every cell that has a choice actions that are on offer, cutting rows where guards demand it. Choices
 * that name an unknown action stay as they are. */
void cp_table_fill(CpStrategyTable *table);
/* Puts the choice into those parts of an interval in which guards offer all its actions. FALSE if there are
 * none. */
gboolean cp_table_apply(CpStrategyTable *table, guint interval, const CpTableChoice *choice, GError **error);

/* Writes the rows that changed over the table's strategy. */
void cp_table_write(const CpStrategyTable *table, CpDraft *draft);
/* Writes all of it as a new strategy, named `stem` or that and a number, and selects that. */
void cp_table_write_new(const CpStrategyTable *table, const char *stem, CpDraft *draft);
void cp_table_write_partition(const CpStrategyTable *table, CpDraft *draft);

/* The ROW and REPEAT lines under a STRATEGY line, borrowed from the document. */
GPtrArray *cp_strategy_lines(const CpDocument *document, CpLineId strategy);
/* Adds and selects a strategy with no rows yet, named `stem` or that and a number. */
CpLineId cp_draft_add_strategy(CpDraft *draft, const char *stem);
void cp_draft_use_strategy(CpDraft *draft, const char *name);

/* In parentheses where a constant named `note`, say, would make the row read as another kind of line. */
void cp_append_row_start(GString *out, const char *expression);

/* Whether a counter value is at most the highest at which a play goes on. */
gboolean cp_is_below_ceiling(const CpModel *model, const fmpz_t counter);
