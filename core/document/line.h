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

/* `for index in range`. The index is absent where there is no family. */
typedef struct {
    CpField index;
    CpRangeSyntax range;
} CpFamilySyntax;

typedef struct {
    CpField probability, target, update;
    gboolean is_reset; /* the update is written [=EXPR] */
    CpFamilySyntax family;
} CpOutcomeSyntax;

/* The parts of an action's name that is written `stake(3)`, without quotes round it. Else both are absent. */
typedef struct {
    CpField family, index;
} CpMemberSyntax;

typedef struct {
    CpField probability;
    CpField action; /* all of it, as in "stake(3)" */
    CpMemberSyntax member;
} CpPickSyntax;

/* An action or a whole family, after `by`. */
typedef struct {
    CpField action;
    CpMemberSyntax member;
} CpActionSyntax;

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
    CP_MEASURE_REACH,   /* the probability of a goal before a barrier */
    CP_MEASURE_AVOID,   /* one minus that */
    CP_MEASURE_TOTAL,   /* the expected sum of a reward, until a goal if there is one */
    CP_MEASURE_AVERAGE, /* a reward for each unit of time, in the long run */
} CpMeasure;

typedef enum {
    CP_AT_LEAST,
    CP_ABOVE,
    CP_AT_MOST,
    CP_BELOW,
} CpComparison;

/* What follows the word `threshold`. */
typedef struct {
    CpField sign;            /* absent where the direction decides */
    CpComparison comparison; /* what the sign says */
    CpField value;
} CpTestSyntax;

/* `names [when range]` */
typedef struct {
    guint n_states; /* 0 for `*` */
    const CpField *states;
    CpRangeSyntax range; /* range.from is absent where there is no `when` */
} CpEventPartSyntax;

typedef struct {
    guint n_parts; /* 0 where the event is absent */
    const CpEventPartSyntax *parts;
} CpEventSyntax;

typedef struct {
    CpField name;
    guint n_states; /* 0 for `in *`, and with no `in` */
    const CpField *states;
    gboolean has_by;
    guint n_actions; /* 0 for `by *` */
    const CpActionSyntax *actions;
    CpRangeSyntax range;
    CpField once; /* the word, or absent */
    CpField amount;
} CpRewardSyntax;

typedef struct {
    CpField name;
    CpDirection direction;
    CpMeasure measure;
    CpField reward;
    CpEventSyntax goal;    /* of `reach`, `avoid` or `until` */
    CpEventSyntax barrier; /* of `before` */
    CpField discount;
    CpField start_state, start_counter;
    guint test_start;  /* the byte just past all that comes before `threshold` */
    CpTestSyntax test; /* test.value is absent where there is no threshold */
} CpQuestionSyntax;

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
    CP_LINE_TIME,
    CP_LINE_FLOOR,
    CP_LINE_REWARD,
    CP_LINE_QUESTION,
    CP_LINE_ASK,
} CpLineKind;

typedef struct {
    CpLineId id;
    CpLineKind kind;
    const char *text; /* UTF-8, without the line end */
    guint code_end;   /* where the trailing blanks and comment begin */
    guint version; /* the first version of the format that has all its syntax; for a header, what it says */
    union {
        CpField words; /* TITLE, NOTE, VIEW */
        CpField name;  /* USE, STRATEGY, ASK */
        struct {
            CpField expression;     /* HEADER, THRESHOLD, REPEAT, and BOUND, where `inf` leaves it absent */
            CpTestSyntax test;      /* THRESHOLD; its value is `expression` again */
            gboolean stays;         /* BOUND, FLOOR */
            gboolean is_continuous; /* TIME */
        };
        CpRewardSyntax reward;
        CpQuestionSyntax question;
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
            gboolean is_reset; /* the update is written [=EXPR] */
            CpFamilySyntax family;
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
const char *cp_measure_keyword(CpMeasure measure);
/* ">=", ">", "<=" or "<". */
const char *cp_comparison_sign(CpComparison comparison);
/* The one that holds where it fails. */
CpComparison cp_comparison_opposite(CpComparison comparison);
/* Whether an `action` line, or one of its outcomes, stands for many. */
gboolean cp_action_has_family(const CpLine *action);
