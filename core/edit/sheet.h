/* A strategy as a table that can be changed and written back: its rows with their numbers worked out and
 * their spelling kept. Unlike a compiled strategy, a sheet can be made of rows that have faults. */
#pragma once

#include "core/document/draft.h"
#include "core/model/model.h"

typedef struct {
    char *action;
    char *probability; /* NULL for a share of the rest */
} CpSheetPick;

typedef struct {
    char *state;
    GArray *picks;  /* of CpSheetPick */
    char *spelling; /* as typed; NULL once changed */
} CpSheetChoice;

typedef struct {
    CpLineId line_id; /* CP_NO_LINE until it is written */
    fmpz_t from;      /* it ends where the next row starts, so an empty row starts where that one does */
    char *from_text;
    char *to_text; /* NULL if it is open */
    GPtrArray *choices;
    gboolean is_changed;
} CpSheetRow;

typedef struct {
    CpModel *model;
    guint strategy;  /* of the model; CP_NO_INDEX where the rows are those of the `partition` line */
    GPtrArray *rows; /* at least one; those that are empty or past the bound too */
    fmpz_t end;      /* just past the last row, unless that is open */
    gboolean repeats;
    fmpz_t repeat_from;
    gboolean runs_on; /* FALSE if the rows were typed with gaps, overlaps or bad numbers, and are a guess */

    /* Kept up to date by cp_sheet_index(): the rows that hold counter values below the bound. */
    CpPartition *partition;
    GPtrArray *intervals;
} CpSheet;

CpSheet *cp_sheet_new(const CpModel *model, guint strategy);
/* The selected strategy, else the `partition` line. Where that line only adds cuts to the strategy's, they
 * are in the sheet too, so that a search that merges equal intervals does not take the user's cuts away. */
CpSheet *cp_sheet_new_drawn(const CpModel *model);
void cp_sheet_free(CpSheet *sheet);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpSheet, cp_sheet_free)

/* Call it after changing the rows or the repeat. */
void cp_sheet_index(CpSheet *sheet);

CpSheetRow *cp_sheet_interval(const CpSheet *sheet, guint interval);
/* Makes `row` end just below a position, and the row after it, if there is one, start there. */
void cp_sheet_end_row(CpSheet *sheet, CpSheetRow *row, const fmpz_t position, const char *text);
/* Cuts a row at a position inside it, or adds a copy of the last row from the position just past it. With a
 * NULL `text` the position is spelled as a number. */
CpSheetRow *cp_sheet_split(CpSheet *sheet, CpSheetRow *row, const fmpz_t position, const char *text);
/* Ends any repeat, and lets the last row run on for ever. */
void cp_sheet_open_last_row(CpSheet *sheet);
guint cp_sheet_row_index(const CpSheet *sheet, const CpSheetRow *row);

/* How a cut's position is spelled; see core/edit/intervals.h. */
char *cp_sheet_cut_text(const CpSheet *sheet, guint cut);

CpSheetChoice *cp_sheet_choice_new(const char *state);
CpSheetChoice *cp_sheet_choice_copy(const CpSheetChoice *choice);
void cp_sheet_choice_free(CpSheetChoice *choice);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpSheetChoice, cp_sheet_choice_free)

/* NULL where the row does not name the state. */
CpSheetChoice *cp_sheet_row_choice(const CpSheetRow *row, const char *state);
/* Takes the choice over, in place of any that its state had. */
void cp_sheet_row_set_choice(CpSheetRow *row, CpSheetChoice *choice);
void cp_sheet_choice_add(CpSheetChoice *choice, const char *action, const char *probability);

/* Sets a probability for each action of the state. FALSE, with the reason, unless they are a distribution. */
gboolean cp_sheet_choice_evaluate(fmpq *probabilities, const CpSheetChoice *choice, const CpModel *model,
                                  const CpState *state, GError **error);

/* All the cells that can be made out, for showing; the others are empty. */
CpStrategy *cp_sheet_strategy(const CpSheet *sheet);

/* Gives every cell that has a choice actions that are on offer, cutting rows where guards demand it. Choices
 * that name an unknown action stay as they are. */
void cp_sheet_fill(CpSheet *sheet);
/* Puts the choice into those parts of an interval in which guards offer all its actions. FALSE if there are
 * none. */
gboolean cp_sheet_apply(CpSheet *sheet, guint interval, const CpSheetChoice *choice, GError **error);

/* Writes the rows that changed over the sheet's strategy. */
void cp_sheet_write(const CpSheet *sheet, CpDraft *draft);
/* Writes all of it as a new strategy, named `stem` or that and a number, and selects that. */
void cp_sheet_write_new(const CpSheet *sheet, const char *stem, CpDraft *draft);
void cp_sheet_write_partition(const CpSheet *sheet, CpDraft *draft);

/* The ROW and REPEAT lines under a STRATEGY line, borrowed from the document. */
GPtrArray *cp_strategy_lines(const CpDocument *document, CpLineId strategy);
/* Adds and selects a strategy with no rows yet, named `stem` or that and a number. */
CpLineId cp_draft_add_strategy(CpDraft *draft, const char *stem);
void cp_draft_use_strategy(CpDraft *draft, const char *name);

/* In parentheses where a constant named `note`, say, would make the row read as another kind of line. */
void cp_append_row_start(GString *out, const char *expression);

/* An expression for `text` plus `step`, in its spirit: "8" gives "7", "k+1" gives "k", "10^9" gives "10^9-1".
 */
char *cp_expression_shift(const char *text, const fmpz_t step, const CpConstants *constants);
/* Evaluates what a user typed, which must be one expression and a whole number. */
gboolean cp_expression_integer(fmpz_t number, const char *text, const CpConstants *constants, GError **error);
