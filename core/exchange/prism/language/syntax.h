/* A PRISM file as it is written. The context owns all of it. */
#pragma once

#include "core/exchange/prism/language/expression.h"

typedef enum {
    CP_TYPE_UNSTATED,
    CP_TYPE_INT,
    CP_TYPE_DOUBLE,
    CP_TYPE_BOOL,
} CpPrismType;

/* A constant, a formula or a label. */
typedef struct {
    const char *name;
    CpPrismPlace place;
    CpPrismType type;
    const CpPrismExpr *value; /* NULL in an open constant */
} CpPrismDefinition;

typedef struct {
    const char *name;
    CpPrismPlace place;
    CpPrismType type;
    const CpPrismExpr *low, *high; /* NULL for `bool` and `int` */
    const CpPrismExpr *initial;    /* may be NULL */
} CpPrismDeclaration;

typedef struct {
    const CpPrismExpr *target; /* a NAME, and once resolved a VARIABLE */
    const CpPrismExpr *value;
} CpPrismAssignment;

typedef struct {
    const CpPrismExpr *probability;
    GPtrArray *assignments;
} CpPrismBranch;

typedef struct {
    CpPrismPlace place;
    const char *label; /* NULL for `[]` */
    guint number;      /* within its module, from 1 */
    const CpPrismExpr *guard;
    GPtrArray *branches;
} CpPrismCommand;

/* A renamed module shares the lists of its original. */
typedef struct {
    const char *name;
    CpPrismPlace place;
    GPtrArray *declarations, *commands;
    const char *original; /* NULL unless renamed */
    GHashTable *renaming; /* likewise */
} CpPrismModule;

typedef struct {
    gboolean is_on_transition;
    const char *label; /* NULL for `[]` */
    const CpPrismExpr *guard, *amount;
} CpPrismRewardItem;

typedef struct CpPrismRewards CpPrismRewards;

struct CpPrismRewards {
    const char *name; /* may be NULL until it is resolved */
    CpPrismPlace place;
    GPtrArray *items;
    gboolean is_instant;          /* earned only at the last step of a window */
    const CpPrismRewards *source; /* that it was made from, or NULL */
};

typedef enum {
    CP_PRISM_MDP,
    CP_PRISM_DTMC,
    CP_PRISM_CTMC,
} CpPrismModelType;

typedef struct {
    CpPrismModelType type;
    GPtrArray *constants, *formulas, *labels; /* of CpPrismDefinition */
    GPtrArray *globals;                       /* of CpPrismDeclaration */
    GPtrArray *modules, *rewards;
    const CpPrismExpr *initial;     /* of `init ... endinit`, or NULL */
    const char *property, *counter; /* from comments, or NULL */
} CpPrismFile;

/* NULL if the context fails. */
CpPrismFile *cp_prism_parse_file(CpPrismContext *context, const char *text);

/* `module` is NULL outside any module. */
const char *cp_prism_renamed(const CpPrismModule *module, const char *name);

/* Reads a constant, a formula or a label, if one comes next. */
gboolean cp_prism_accept_definition(CpPrismCursor *cursor, CpPrismFile *file);
