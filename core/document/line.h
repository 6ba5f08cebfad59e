/* One line of a document: its text as typed, and what the text says.
 *
 * A line is only ever made by parsing text and never changes, so whatever is saved reopens as it was. */
#pragma once

#include <glib.h>

#include "core/document/fault.h"

/* A name, an expression or free text, and the bytes of the line that spell it. */
typedef struct {
    const char *text; /* NULL where the part is absent; a name is without its quotes and escapes */
    guint start, end;
} CpField;

typedef struct {
    CpField from;
    CpField to;        /* absent in `A` and in `A..` */
    gboolean has_dots; /* tells those two apart */
} CpRangeSyntax;

typedef struct {
    CpField probability, target, update;
} CpOutcomeSyntax;

typedef struct {
    CpField probability, action;
} CpPickSyntax;

typedef struct {
    CpField state;
    guint n_picks;
    const CpPickSyntax *picks;
} CpChoiceSyntax;

typedef enum {
    CP_MAXIMISE,
    CP_MINIMISE,
} CpDirection;

typedef enum {
    CP_OBJECTIVE_TERMINATE,
    CP_OBJECTIVE_REACH,
    CP_OBJECTIVE_TOP,
} CpObjective;

typedef enum {
    CP_LINE_BLANK, /* nothing, or only a comment */
    CP_LINE_HEADER,
    CP_LINE_TITLE,
    CP_LINE_NOTE,
    CP_LINE_CONST,
    CP_LINE_COUNTER,
    CP_LINE_STATE,
    CP_LINE_ACTION,
    CP_LINE_BOUND,
    CP_LINE_START,
    CP_LINE_THRESHOLD,
    CP_LINE_OBJECTIVE,
    CP_LINE_PARTITION,
    CP_LINE_USE,
    CP_LINE_VIEW,
    CP_LINE_STRATEGY,
    CP_LINE_ROW,
    CP_LINE_REPEAT,
} CpLineKind;

typedef struct {
    CpLineId id;
    CpLineKind kind;
    const char *text; /* UTF-8, without the line end */
    guint code_end;   /* where the trailing blanks and comment begin */
    union {
        CpField words;      /* TITLE, NOTE, VIEW */
        CpField name;       /* USE, STRATEGY */
        CpField expression; /* HEADER, THRESHOLD, REPEAT, and BOUND, where `inf` leaves it absent */
        struct {
            CpField name, value;
        } constant;
        struct {
            CpField name, offset;
        } counter;
        struct {
            CpField name, x, y;
        } state;
        struct {
            CpField state, name, update;
            CpRangeSyntax guard; /* guard.from is absent where there is no guard */
            guint n_outcomes;
            const CpOutcomeSyntax *outcomes;
        } action;
        struct {
            CpField state, counter;
        } start;
        struct {
            CpDirection direction;
            CpObjective kind;
            guint n_targets; /* 0 for `*` */
            const CpField *targets;
        } objective;
        struct {
            guint n_ranges;
            const CpRangeSyntax *ranges;
            CpField repeat_from;
        } partition;
        struct {
            CpRangeSyntax range;
            guint n_choices;
            const CpChoiceSyntax *choices;
        } row;
    };
} CpLine;

/* On bad syntax returns NULL and, unless `faults` is NULL, adds a fault at line `number`. */
const CpLine *cp_line_parse(const char *text, CpLineId id, guint number, CpFaults *faults);
const CpLine *cp_line_ref(const CpLine *line);
void cp_line_unref(const CpLine *line);

/* The column, in characters from 1, of a byte of the line. */
guint cp_line_column(const CpLine *line, guint offset);

/* A name as a document spells it: in quotes where it needs them. */
char *cp_name_quote(const char *name);
void cp_append_name(GString *text, const char *name);

const char *cp_objective_keyword(CpObjective objective);
