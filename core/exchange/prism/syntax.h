/* A PRISM file and a property as they are written. The context owns all of it. */
#pragma once

#include "core/exchange/prism/expression.h"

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
    gboolean is_mdp;
    GPtrArray *constants, *formulas, *labels; /* of CpPrismDefinition */
    GPtrArray *globals;                       /* of CpPrismDeclaration */
    GPtrArray *modules;
    const CpPrismExpr *initial;     /* of `init ... endinit`, or NULL */
    CpPrismPlace rewards;           /* the first of them; its line is 0 if there are none */
    const char *property, *counter; /* from comments, or NULL */
} CpPrismFile;

/* NULL if the context fails. */
CpPrismFile *cp_prism_parse_file(CpPrismContext *context, const char *text);

/* `module` is NULL outside any module. */
const char *cp_prism_renamed(const CpPrismModule *module, const char *name);

typedef struct {
    CpPrismPlace place;
    gboolean has_direction; /* Pmin or Pmax */
    CpDirection direction;
    CpPrismOp comparison;         /* CP_OP_EQUAL for `=?` */
    const CpPrismExpr *threshold; /* NULL for `=?` */
    const CpPrismExpr *safe;      /* the left side of U; NULL for F */
    const CpPrismExpr *target;
} CpPrismProperty;

CpPrismProperty *cp_prism_parse_property(CpPrismContext *context, const char *text);
