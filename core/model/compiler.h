/* What the parts of the compiler share. Nothing outside core/model includes this. */
#pragma once

#include "core/document/calculator.h"
#include "core/model/model.h"

/* A line, and its number in the file. */
typedef struct {
    const CpLine *line;
    guint number;
} CpPlace;

typedef struct {
    const CpModel *model; /* as far as it is compiled */
    const CpControl *control;
    CpCalculator calculator;
    CpFaults *faults;
    guint n_faults[CP_FAULT_WARNING + 1];
    gboolean has_stopped;

    CpPlace place;              /* the line at hand */
    CpSeverity severity;        /* of the faults found in it */
    const CpFault *first_fault; /* since this was last set to NULL, warnings aside */
    GHashTable *action_indices; /* see cp_compiler_find_action() */
} CpCompiler;

/* Moves to the next line of this kind, or with a place of zeros to the first. FALSE at the end and when
 * stopped, and the place is then zeros again. */
gboolean cp_compiler_next(CpCompiler *compiler, CpLineKind kind);
/* Whether to go on. Adds a fault on being stopped. */
gboolean cp_compiler_continues(CpCompiler *compiler);

/* Both are about a field of the line at hand, or with NULL about all of it. The first returns FALSE. */
gboolean cp_compiler_fail(CpCompiler *compiler, const CpField *field, const char *format, ...)
    G_GNUC_PRINTF(3, 4);
void cp_compiler_warn(CpCompiler *compiler, const CpField *field, const char *format, ...)
    G_GNUC_PRINTF(3, 4);

/* A number short enough for a message. */
char *cp_compiler_show(const fmpq_t number);

/* These add a fault and return FALSE or CP_NO_INDEX if the field is not what is asked for. */
gboolean cp_compiler_number(fmpq_t value, CpCompiler *compiler, const CpField *field);
gboolean cp_compiler_integer(fmpz_t value, CpCompiler *compiler, const CpField *field, const char *what);
gboolean cp_compiler_counter(fmpz_t value, CpCompiler *compiler, const CpField *field);
gboolean cp_compiler_range(fmpz_t from, fmpz_t to, gboolean *has_end, CpCompiler *compiler,
                           const CpRangeSyntax *range);
guint cp_compiler_state(CpCompiler *compiler, const CpField *name);

/* The probabilities of a list whose items are `stride` bytes apart, with the omitted ones filled in.
 * `owner` is blamed if they do not sum to 1. */
gboolean cp_compiler_distribution(fmpq *probabilities, CpCompiler *compiler, const CpField *first,
                                  gsize stride, guint count, const CpField *owner);

/* Builds a partition from ranges given in order, as the rows of a strategy or a `partition` line have them.
 */
typedef struct {
    GArray *starts; /* of fmpz */
    fmpz_t next;    /* the first counter value that is not covered yet */
    gboolean is_open;
    gboolean overshoots; /* a range reached the bound, or was left out for lying past it */
    gboolean repeats;
    guint repeat_index;
} CpTiling;

typedef enum {
    CP_TILE_FAULTY,
    CP_TILE_IGNORED, /* empty, or past the bound */
    CP_TILE_ADDED,
} CpTileResult;

void cp_tiling_init(CpTiling *tiling);
void cp_tiling_clear(CpTiling *tiling);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(CpTiling, cp_tiling_clear)
CpTileResult cp_tiling_add(CpTiling *tiling, CpCompiler *compiler, const CpRangeSyntax *range);
gboolean cp_tiling_repeat(CpTiling *tiling, CpCompiler *compiler, const CpField *from);
/* NULL, with a fault at the line at hand, if counter values are left uncovered. */
CpPartition *cp_tiling_finish(const CpTiling *tiling, CpCompiler *compiler);

/* The steps of compiling. */
void cp_compile_actions(CpModel *model, CpCompiler *compiler);
void cp_compile_guards(CpModel *model, CpCompiler *compiler);
void cp_compile_strategies(CpModel *model, CpCompiler *compiler);
/* Of the `partition` line at hand. */
CpPartition *cp_compile_partition(CpCompiler *compiler);

/* As cp_state_find_action(), in constant time, once the actions are compiled. */
guint cp_compiler_find_action(const CpCompiler *compiler, guint state, const char *name);
