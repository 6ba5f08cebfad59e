/* What the parts of the compiler share. Nothing outside core/model includes this. */
#pragma once

#include "core/base/arena.h"
#include "core/document/calculator.h"
#include "core/model/model.h"

/* What a model is the head of. */
typedef struct {
    CpModel model;
    CpQuestion *asked;
    GHashTable *state_indices; /* from names to indices */
    CpArena *arena;            /* of the rules and their outcomes */
    GStringChunk *action_names;
    CpModel *origin;          /* unless NULL, it owns all but the document */
    const CpFault *use_fault; /* if `use` names no strategy */
} CpModelStorage;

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
    guint n_failures;    /* counts those past the most that are kept too */
    guint n_short_steps; /* see cp_compiler_spend() */
    gboolean has_stopped;
    gboolean is_quiet; /* warnings are dropped */

    CpPlace place;              /* the line at hand */
    const CpLine *unfolded;     /* the last folded line that was at hand, or NULL */
    CpSeverity severity;        /* of the faults found in it */
    const CpFault *first_fault; /* since this was last set to NULL, warnings aside */

    GHashTable *families;    /* see cp_compiler_find_family() */
    gboolean skips_families; /* since they are past their limit */
    const CpLine *asked;     /* the `question` line that is asked, or NULL */
    GHashTable *rewards;     /* from names to CpRewardSource */
} CpCompiler;

/* Moves to the next line of this kind, or with a place of zeros to the first. FALSE at the end and when
 * stopped, and the place is then zeros again. */
gboolean cp_compiler_next(CpCompiler *compiler, CpLineKind kind);
/* The same for the `action` lines that have a family. */
gboolean cp_compiler_next_family(CpCompiler *compiler);
/* Whether to go on. Adds a fault on being stopped. */
gboolean cp_compiler_continues(CpCompiler *compiler);

/* Compiles a kind of line that a document has at most once. `example` is NULL if it is optional. */
typedef void (*CpLineCompiler)(CpModelStorage *storage, CpCompiler *compiler, const CpLine *line);
void cp_compile_single(CpModelStorage *storage, CpCompiler *compiler, CpLineKind kind, const char *keyword,
                       CpLineCompiler compile, const char *example);
/* Counts work that is not arithmetic, in steps of some nanoseconds, and says whether to go on. */
gboolean cp_compiler_spend(CpCompiler *compiler, guint64 work);

/* Both are about a field of the line at hand, or with NULL about all of it. The first returns FALSE. */
gboolean cp_compiler_fail(CpCompiler *compiler, const CpField *field, const char *format, ...)
    G_GNUC_PRINTF(3, 4);
void cp_compiler_warn(CpCompiler *compiler, const CpField *field, const char *format, ...)
    G_GNUC_PRINTF(3, 4);

/* A number short enough for a message. */
char *cp_compiler_show(const fmpq_t number);

/* These add a fault and return FALSE or CP_NO_INDEX if the field is not what is asked for. */
gboolean cp_compiler_number(fmpq_t value, CpCompiler *compiler, const CpField *field);
/* In the counter. */
gboolean cp_compiler_polynomial(fmpq_poly_t value, CpCompiler *compiler, const CpField *field);
gboolean cp_compiler_integer(fmpz_t value, CpCompiler *compiler, const CpField *field, const char *what);
gboolean cp_compiler_counter(fmpz_t value, CpCompiler *compiler, const CpField *field);
gboolean cp_compiler_range(fmpz_t from, fmpz_t to, gboolean *has_end, CpCompiler *compiler,
                           const CpRangeSyntax *range);
/* Of a `when`, from 0 on; everything where there is none. It is empty, ending at -1, on a fault. */
gboolean cp_compiler_span(CpCounterSpan *span, CpCompiler *compiler, const CpRangeSyntax *range);
guint cp_compiler_state(CpCompiler *compiler, const CpField *name);

/* A probability or a rate, as `what` says, which is not negative. */
gboolean cp_compiler_weight(fmpq_t weight, CpCompiler *compiler, const CpField *field, const char *what);
gboolean cp_compiler_add(fmpq_t sum, CpCompiler *compiler, const fmpq_t weight, const CpField *field);
/* What each omitted probability gets, given the sum of the others. `owner` is blamed if they cannot sum to 1.
 */
gboolean cp_compiler_share(fmpq_t share, CpCompiler *compiler, const fmpq_t sum, guint n_omitted,
                           const CpField *owner);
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

void cp_tiling_init(CpTiling *tiling, const CpModel *model);
void cp_tiling_clear(CpTiling *tiling);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(CpTiling, cp_tiling_clear)
CpTileResult cp_tiling_add(CpTiling *tiling, CpCompiler *compiler, const CpRangeSyntax *range);
gboolean cp_tiling_repeat(CpTiling *tiling, CpCompiler *compiler, const CpField *from);
/* NULL, with a fault at the line at hand, if counter values are left uncovered. */
CpPartition *cp_tiling_finish(const CpTiling *tiling, CpCompiler *compiler);

/* Goes through the members of a family, with its index in scope. With no family there is one member. */
typedef struct {
    CpCompiler *compiler;
    CpIndex index; /* its name is NULL with no family */
    fmpz_t value;
    guint count; /* just past the limit on outcomes for anything larger */
    guint n_done, failures_before;
} CpMembers;

void cp_members_init(CpMembers *members, CpCompiler *compiler, const CpFamilySyntax *family);
void cp_members_clear(CpMembers *members);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(CpMembers, cp_members_clear)
/* FALSE after the last, after one that had a fault, and when stopped. */
gboolean cp_members_next(CpMembers *members);

/* The actions of one state that `for` made under one name. */
typedef struct {
    guint state;
    const char *name;
    GArray *actions;        /* of guint */
    GPtrArray *index_names; /* what its lines call the index */
} CpActionFamily;

/* Makes the table of families, and adds a fault if they would be past their limit. */
void cp_compile_family_sizes(CpCompiler *compiler);
/* That of the `action` line at hand. */
CpActionFamily *cp_compiler_add_family(CpCompiler *compiler, guint state);
/* These give NULL or CP_NO_INDEX if there is none. The second works out the index of `stake(goal/2)`. */
const CpActionFamily *cp_compiler_find_family(const CpCompiler *compiler, guint state, const char *name);
guint cp_compiler_find_action(CpCompiler *compiler, guint state, const CpField *name,
                              const CpMemberSyntax *member);
char *cp_member_name(const char *family, const fmpz_t index);

/* Makes the outcomes of rules, and gathers the values that they set the counter to. */
typedef struct CpOutcomeMaker CpOutcomeMaker;
CpOutcomeMaker *cp_outcome_maker_new(CpCompiler *compiler, CpArena *arena);
/* From the line at hand, for the member at hand. */
void cp_outcome_maker_fill(CpOutcomeMaker *maker, CpRule *rule, guint state);
/* Gives the model its reset values, and frees the maker. */
void cp_outcome_maker_finish(CpOutcomeMaker *maker, CpModel *model);

/* A reward, and where it comes from. */
typedef struct {
    CpReward *reward;     /* as much as could be made out */
    const CpFault *fault; /* its first, or NULL */
    GArray *terms;        /* of CpRewardTerm, in the order of the lines */
    GArray *places;       /* of CpPlace, one for each term */
} CpRewardSource;

/* Adds a fault if the reward of a total is negative anywhere that it could be earned. */
void cp_check_reward_sign(CpCompiler *compiler, const CpQuestion *question, const CpRewardSource *source);

/* The steps of compiling, in their order. */
void cp_compile_actions(CpModelStorage *storage, CpCompiler *compiler);
void cp_compile_guards(CpModel *model, CpCompiler *compiler);
void cp_compile_ask(CpModelStorage *storage, CpCompiler *compiler);
void cp_compile_rewards(CpModel *model, CpCompiler *compiler);
void cp_compile_questions(CpModelStorage *storage, CpCompiler *compiler);
void cp_warn_of_stuck_states(CpCompiler *compiler);
void cp_compile_strategies(CpModel *model, CpCompiler *compiler);
/* Of the `partition` line at hand. */
CpPartition *cp_compile_partition(CpCompiler *compiler);

/* The names of a document's strategies or questions, for a message: "'a', 'b'" or "none". */
char *cp_list_declared(const CpDocument *document, CpLineKind kind);
