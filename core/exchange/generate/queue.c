#include <string.h>

#include "core/base/decimal.h"
#include "core/base/error.h"
#include "core/exchange/generate/finish.h"
#include "core/exchange/table/matrix.h"
#include "core/exchange/table/rounding.h"

enum {
    MAX_PHASES = 500,
};

typedef enum {
    DOWN,
    LOCAL,
    UP,
    EMPTY, /* stands for the first two at level 0 of a real queue */
    N_MATRICES,
} Matrix;

static const char *const matrix_names[N_MATRICES] = {"down", "local", "up", "empty"};

typedef struct {
    GString *out;
    CpConstants *constants;
    CpFaults *warnings;
    CpSheetMatrix *matrices[N_MATRICES]; /* LOCAL and EMPTY may have size 0 */
    guint n_phases;
    gboolean are_rates;
} Builder;

static void builder_clear(Builder *builder)
{
    g_string_free(builder->out, TRUE);
    cp_constants_free(builder->constants);
    for (guint m = 0; m < N_MATRICES; m++)
        g_clear_pointer(&builder->matrices[m], cp_sheet_matrix_free);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Builder, builder_clear)

static gboolean read_matrix(Builder *builder, guint index, const char *text, const CpSheetMatrix *like,
                            const CpControl *control, GError **error)
{
    const CpSheetReading reading = {builder->constants, FALSE, control, builder->warnings};
    CpSheetMatrix *matrix = cp_sheet_read_matrix(text, like, &reading, error);
    if (matrix == NULL) {
        g_prefix_error(error, "the %s matrix", matrix_names[index]);
        return FALSE;
    }
    g_clear_pointer(&builder->matrices[index], cp_sheet_matrix_free);
    builder->matrices[index] = matrix;
    return matrix->size <= MAX_PHASES ||
           cp_refuse(error, "the %s matrix has more than %d rows", matrix_names[index], MAX_PHASES);
}

/* The largest tells which blank cells of the others are zeros, and the first with labels gives the order. */
static gboolean read_matrices(Builder *builder, const CpQueue *problem, const CpControl *control,
                              GError **error)
{
    const char *const texts[N_MATRICES] = {problem->down, problem->local, problem->up,
                                           problem->is_real ? problem->empty : NULL};
    g_autoptr(CpSheetMatrix) like = g_new0(CpSheetMatrix, 1);
    for (guint m = 0; m < N_MATRICES; m++) {
        if (!read_matrix(builder, m, texts[m], NULL, control, error))
            return FALSE;
        like->size = MAX(like->size, builder->matrices[m]->size);
        like->labels = like->labels != NULL ? like->labels : g_strdupv(builder->matrices[m]->labels);
    }
    for (guint m = 0; m < N_MATRICES; m++) {
        if ((builder->matrices[m]->size < like->size || builder->matrices[m]->labels != NULL) &&
            !read_matrix(builder, m, texts[m], like, control, error))
            return FALSE;
        const guint size = builder->matrices[m]->size, first = builder->matrices[0]->size;
        if (size == 0 && (m == DOWN || m == UP))
            return cp_refuse(error, "give the %s matrix, as in 0.1 0.2; 0 0.3", matrix_names[m]);
        if (size != 0 && size != first)
            return cp_refuse(error, "the down matrix is %u by %u, but the %s matrix is %u by %u", first,
                             first, matrix_names[m], size, size);
    }
    builder->n_phases = like->size;
    return TRUE;
}

static gboolean declare_constant(Builder *builder, const char *setting, GError **error)
{
    g_autofree char *clean = cp_generate_clean(setting);
    g_auto(GStrv) parts = g_strsplit(g_strdelimit(clean, "\n", ' '), "=", 2);
    if (g_strv_length(parts) != 2)
        return cp_refuse(error, "set a constant as NAME=VALUE, not as '%s'", clean);
    const char *name = g_strstrip(parts[0]), *expression = g_strstrip(parts[1]);
    cp_auto_fmpq(value);
    if (!cp_expression_evaluate(value, expression, builder->constants, NULL, error)) {
        g_prefix_error(error, "the constant %s: ", name);
        return FALSE;
    }
    cp_constants_set(builder->constants, name, value);
    g_autofree char *quoted = cp_name_quote(name);
    g_string_append_printf(builder->out, "const %s = %s\n", quoted, expression);
    return TRUE;
}

/* The outcomes of one phase. Entries keep their spelling, so that the constants in them can be swept. */
typedef struct {
    GString *outcomes, *total;
    fmpq_t sum;          /* of the entries that make outcomes */
    fmpq_t diagonal;     /* of the local rates */
    gboolean is_divided; /* by its sum */
} Row;

static void row_clear(Row *row)
{
    g_string_free(row->outcomes, TRUE);
    g_string_free(row->total, TRUE);
    fmpq_clear(row->sum);
    fmpq_clear(row->diagonal);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Row, row_clear)

static gboolean add_entry(const Builder *builder, Row *row, guint matrix, guint from, guint to,
                          GError **error)
{
    const char *entry = builder->matrices[matrix]->entries[from * builder->n_phases + to];
    cp_auto_fmpq(value);
    const gboolean is_number = cp_expression_evaluate(value, entry, NULL, NULL, NULL);
    if (!is_number && !cp_expression_evaluate(value, entry, builder->constants, NULL, error))
        return FALSE;
    if (builder->are_rates && (matrix == LOCAL || matrix == EMPTY) && from == to) {
        fmpq_set(row->diagonal, value);
        return TRUE;
    }
    if (fmpq_sgn(value) < 0)
        return cp_refuse(error, "%s is negative, which only the local diagonal of rates may be", entry);
    if (is_number && fmpq_is_zero(value))
        return TRUE;
    fmpq_add(row->sum, row->sum, value);
    g_string_append_printf(row->total, "%s%s", row->total->len > 0 ? " + " : "", entry);
    g_string_append(row->outcomes, row->outcomes->len > 0 ? ", " : "");
    if (!row->is_divided)
        g_string_append(row->outcomes, entry);
    else if (strpbrk(entry, "+-/") == NULL && strstr(entry, "−") == NULL)
        g_string_append_printf(row->outcomes, "%s/out%u", entry, from + 1);
    else
        g_string_append_printf(row->outcomes, "(%s)/out%u", entry, from + 1);
    static const char *const updates[N_MATRICES] = {" [-1]", "", " [+1]", ""};
    g_string_append_printf(row->outcomes, ": phase%u%s", to + 1, updates[matrix]);
    return TRUE;
}

static void warn_of_sum(const Builder *builder, const Row *row, guint phase, const char *remedy)
{
    g_autofree char *sum = cp_decimal_of_fraction(row->sum, 25, CP_ROUND_DOWN);
    if (builder->warnings != NULL)
        cp_faults_add(builder->warnings, CP_FAULT_WARNING, CP_NO_LINE, 0, 0,
                      "row %u of the three matrices has the sum %s, %s", phase + 1, sum, remedy);
}

static gboolean check_sum(const Builder *builder, Row *row, guint phase, GError **error)
{
    g_autofree char *sum = cp_fmpq_text(row->sum);
    if (!builder->are_rates)
        return cp_sum_is_nearly_one(row->sum) ||
               cp_refuse(error, "row %u of the three matrices sums to %s, not 1; are they rates?", phase + 1,
                         sum);
    fmpq_neg(row->diagonal, row->diagonal);
    if (fmpq_sgn(row->diagonal) <= 0 || fmpq_equal(row->diagonal, row->sum))
        return TRUE;
    fmpq_div(row->diagonal, row->sum, row->diagonal);
    if (!cp_sum_is_nearly_one(row->diagonal))
        return cp_refuse(error, "the rates out of phase %u sum to %s, so the local diagonal must be -%s or 0",
                         phase + 1, sum, sum);
    warn_of_sum(builder, row, phase, "which is used in place of its rounded diagonal");
    return TRUE;
}

/* `matrices` ends with N_MATRICES. */
static gboolean read_row(const Builder *builder, Row *row, guint phase, const Matrix *matrices,
                         GError **error)
{
    g_string_truncate(row->outcomes, 0);
    g_string_truncate(row->total, 0);
    fmpq_zero(row->sum);
    fmpq_zero(row->diagonal);
    for (const Matrix *m = matrices; *m != N_MATRICES; m++) {
        for (guint to = 0; to < builder->matrices[*m]->size; to++) {
            if (!add_entry(builder, row, *m, phase, to, error)) {
                g_prefix_error(error, "the %s matrix, row %u, column %u: ", matrix_names[*m], phase + 1,
                               to + 1);
                return FALSE;
            }
        }
    }
    return TRUE;
}

static void row_init(Row *row, gboolean is_divided)
{
    *row = (Row){.outcomes = g_string_new(NULL), .total = g_string_new(NULL), .is_divided = is_divided};
    fmpq_init(row->sum);
    fmpq_init(row->diagonal);
}

static const Matrix ALL_MOVES[] = {DOWN, LOCAL, UP, N_MATRICES};

static gboolean add_phase(const Builder *builder, GString *actions, guint phase, GError **error)
{
    g_auto(Row) row;
    row_init(&row, builder->are_rates);
    if (!read_row(builder, &row, phase, ALL_MOVES, error) || !check_sum(builder, &row, phase, error))
        return FALSE;
    if (!builder->are_rates && !fmpq_is_one(row.sum)) {
        warn_of_sum(builder, &row, phase, "and is divided by it");
        row.is_divided = TRUE;
        if (!read_row(builder, &row, phase, ALL_MOVES, error))
            return FALSE;
    }
    if (fmpq_is_zero(row.sum))
        g_string_printf(row.outcomes, "phase%u", phase + 1);
    else if (row.is_divided)
        g_string_append_printf(builder->out, "const out%u = %s\n", phase + 1, row.total->str);
    g_string_append_printf(actions, "action phase%u step -> %s\n", phase + 1, row.outcomes->str);
    return TRUE;
}

static void write_real_action(GString *out, const Row *row, guint phase, const char *levels)
{
    g_string_append_printf(out, "action phase%u step when %s -> ", phase + 1, levels);
    if (row->outcomes->len > 0)
        g_string_append_printf(out, "%s\n", row->outcomes->str);
    else
        g_string_append_printf(out, "1: phase%u\n", phase + 1);
}

/* Nobody is served at level 0. An arrival at the capacity is lost, though it may change the phase. */
static gboolean add_real_phase(const Builder *builder, GString *actions, GString *rewards, guint phase,
                               gboolean has_capacity, GError **error)
{
    const gboolean has_empty = builder->matrices[EMPTY]->size > 0;
    g_auto(Row) row;
    row_init(&row, FALSE);
    if (!read_row(builder, &row, phase, (const Matrix[]){has_empty ? EMPTY : LOCAL, UP, N_MATRICES}, error) ||
        (has_empty && !check_sum(builder, &row, phase, error)))
        return FALSE;
    write_real_action(actions, &row, phase, "0");
    if (!read_row(builder, &row, phase, ALL_MOVES, error) || !check_sum(builder, &row, phase, error))
        return FALSE;
    write_real_action(actions, &row, phase, "1..");
    if (read_row(builder, &row, phase, (const Matrix[]){DOWN, N_MATRICES}, error) && row.total->len > 0)
        g_string_append_printf(rewards, "reward served in phase%u when 1.. = %s\n", phase + 1,
                               row.total->str);
    if (has_capacity && read_row(builder, &row, phase, (const Matrix[]){UP, N_MATRICES}, error) &&
        row.total->len > 0)
        g_string_append_printf(rewards, "reward lost in phase%u when capacity = %s\n", phase + 1,
                               row.total->str);
    return TRUE;
}

static gboolean write_level(GString *out, const char *words, const char *typed, const char *fallback,
                            const char *what, GError **error)
{
    g_autofree char *level = g_strstrip(cp_generate_clean(typed));
    if (*level != '\0' && !cp_expression_check(level, error)) {
        g_prefix_error(error, "%s: ", what);
        return FALSE;
    }
    g_string_append_printf(out, "%s %s\n", words, *level != '\0' ? level : fallback);
    return TRUE;
}

static void write_states(const Builder *builder, const GString *actions)
{
    g_string_append(builder->out, "counter level\n\n");
    for (guint phase = 0; phase < builder->n_phases; phase++)
        g_string_append_printf(builder->out, "state phase%u\n", phase + 1);
    g_string_append_printf(builder->out, "\n%s\n", actions->str);
}

/* `capacity` is NULL for none. */
static gboolean write_real_queue(const Builder *builder, const CpQueue *problem, const char *capacity,
                                 const CpControl *control, GError **error)
{
    GString *out = builder->out;
    g_autoptr(GString) actions = g_string_new(NULL),
                       rewards = g_string_new("reward length = level\nreward busy when 1.. = 1\n");
    for (guint phase = 0; phase < builder->n_phases; phase++)
        if (!cp_control_check(control, error) ||
            !add_real_phase(builder, actions, rewards, phase, capacity != NULL, error))
            return FALSE;
    if (capacity != NULL && !g_str_equal(capacity, "capacity") &&
        !write_level(out, "const capacity =", capacity, "", "the capacity", error))
        return FALSE;
    write_states(builder, actions);
    g_string_append_printf(out, "%s\nfloor stay\nbound %s\n", rewards->str,
                           capacity != NULL ? "capacity stay" : "inf");
    if (!write_level(out, "start phase1 at", problem->start, "0", "the start", error))
        return FALSE;
    g_string_append(out, "question length: min average length\nquestion utilisation: min average busy\n");
    if (strstr(rewards->str, "reward served") != NULL)
        g_string_append(out, "question throughput: max average served\n");
    if (strstr(rewards->str, "reward lost") != NULL)
        g_string_append(out, "question losses: min average lost\n");
    g_string_append(out, "question busy_period: min total time until * when 0 from phase1 at 1\n");
    if (capacity != NULL)
        g_string_append(out,
                        "question overflow: min reach * when capacity before * when 0 from phase1 at 1\n");
    return TRUE;
}

CpDocument *cp_generate_queue(const CpQueue *problem, const CpControl *control, CpFaults *warnings,
                              GError **error)
{
    g_auto(Builder) builder = {.out = g_string_new(problem->is_real ? "ocmdp 2\n" : "ocmdp 1\n"),
                               .constants = cp_constants_new(),
                               .warnings = warnings,
                               .are_rates = problem->are_rates || problem->is_real};
    GString *out = builder.out;
    g_autofree char *capacity = g_strstrip(cp_generate_clean(problem->capacity));
    const gboolean has_capacity = *capacity != '\0' && !g_str_equal(capacity, "inf");
    if (problem->is_real)
        g_string_append(
            out, "title How long is the queue?\nnote The mean time in the system is the length over the "
                 "throughput, by Little's law.\n\ntime continuous\n");
    else
        g_string_append_printf(
            out, "title %s\n%s\n",
            has_capacity ? "Does the queue overflow before it empties?" : "Does the queue empty?",
            problem->are_rates ? "note The jump chain: each rate over all that leave its phase.\n" : "");
    for (const char *const *setting = problem->constants; setting != NULL && *setting != NULL; setting++)
        if (!declare_constant(&builder, *setting, error))
            return NULL;
    if (!read_matrices(&builder, problem, control, error))
        return NULL;
    if (problem->is_real)
        return write_real_queue(&builder, problem, has_capacity ? capacity : NULL, control, error)
                   ? cp_generate_finish(out, control, error)
                   : NULL;
    g_autoptr(GString) actions = g_string_new(NULL);
    for (guint phase = 0; phase < builder.n_phases; phase++)
        if (!cp_control_check(control, error) || !add_phase(&builder, actions, phase, error))
            return NULL;
    write_states(&builder, actions);
    if (!write_level(out, "bound", has_capacity ? capacity : NULL, "inf", "the capacity", error) ||
        !write_level(out, "start phase1 at", problem->start, "1", "the start", error))
        return NULL;
    g_string_append_printf(out, "objective max %s *\n", has_capacity ? "top" : "terminate");
    return cp_generate_finish(out, control, error);
}
