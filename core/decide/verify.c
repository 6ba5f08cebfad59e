/* From cheap to dear: the graph, an enclosure, short fractions; and while the threshold still lies in the
 * enclosure, more precision, longer fractions and Z3 in turn, each with ever more time. */
#include "core/decide/verify.h"

#include "core/base/error.h"
#include "core/chain/solve/reading.h"
#include "core/chain/solve/solver.h"
#include "core/decide/statement.h"
#include "core/decide/z3-client.h"

enum {
    MAX_TIE_PRECISION = 1 << 18,
    MAX_FRACTION_BITS = 1 << 20
};
static const double FIRST_TURN_SECONDS = 0.3;

typedef struct {
    const CpModel *model;
    const CpQuestion *question;
    const CpStrategy *strategy;
    const CpVerifyOptions *options;
    CpPreviewFunc preview;
    gpointer user_data;
    CpSolver *solver;
    CpVerification *result;
    CpValue loss;                       /* 1 - a probability, which keeps its digits where that is nearly 1 */
    gboolean is_positive, is_below_one; /* by the graph */
    const char *obstacle;               /* why no arithmetic will tell the value */
    CpPrecision precision;
    slong fraction_bits;
    CpFormula *formula;
    char *z3_reason; /* once Z3 has nothing more to offer */
} Verifier;

static gboolean is_open(const Verifier *self)
{
    return self->result->verdict == CP_VERDICT_UNKNOWN;
}

/* The sides of a number on which a value may lie, from -1 to 1. */
typedef struct {
    int lowest, highest;
} Sides;

static Sides compare(const CpValue *value, const fmpq_t number)
{
    int side = cp_value_infinity(value);
    if (value->is_exact) {
        side = fmpq_cmp(value->exact, number);
        side = CLAMP(side, -1, 1);
    } else if (side == 0) {
        cp_auto_arb(ball);
        arb_set_fmpq(ball, number, CLAMP(arb_rel_accuracy_bits(value->ball), 0, 4 * MAX_TIE_PRECISION) + 64);
        return (Sides){arb_gt(value->ball, ball) ? 1 : -1, arb_lt(value->ball, ball) ? -1 : 1};
    }
    return (Sides){side, side};
}

/* For a value that is never negative. */
static Sides compare_positive(const CpValue *value, gboolean is_positive, const fmpq_t number)
{
    Sides sides = compare(value, number);
    if (fmpq_sgn(number) <= 0)
        sides.lowest = MAX(sides.lowest, is_positive || fmpq_sgn(number) < 0);
    return sides;
}

static Sides compare_with_threshold(const Verifier *self)
{
    const CpValue *value = &self->result->value;
    const fmpq *threshold = self->question->threshold;
    if (value->range == CP_RANGE_ANY)
        return compare(value, threshold);
    const Sides sides = compare_positive(value, self->is_positive, threshold);
    if (value->range != CP_RANGE_PROBABILITY)
        return sides;
    cp_auto_fmpq(rest);
    fmpq_one(rest);
    fmpq_sub(rest, rest, threshold);
    const Sides mirrored = compare_positive(&self->loss, self->is_below_one, rest);
    return (Sides){MAX(sides.lowest, -mirrored.highest), MIN(sides.highest, -mirrored.lowest)};
}

static void judge(Verifier *self, CpMethod method)
{
    /* Z3 knows nothing of infinity. */
    if (!is_open(self) || (self->options->force_z3 && cp_value_infinity(&self->result->value) == 0))
        return;
    const Sides sides = compare_with_threshold(self);
    const gboolean passes = cp_question_passes(self->question, sides.lowest);
    if (passes != cp_question_passes(self->question, sides.highest))
        return;
    self->result->verdict = passes ? CP_VERDICT_YES : CP_VERDICT_NO;
    self->result->method = method;
}

static void read_fate(Verifier *self, const CpMatrix *fate)
{
    const CpQuestion *question = self->question;
    const slong precision = cp_digits_precision(self->options->digits) + 8;
    const gboolean is_doubtful = cp_solver_is_doubtful(self->solver),
                   is_graph = fate->arith->kind == CP_ARITH_BOOLEAN;
    if (is_graph)
        self->obstacle = cp_read_support(&self->result->value, question, fate, 0, is_doubtful);
    else
        cp_read_fate(&self->result->value, question, fate, 0, precision);
    if (!cp_question_is_probability(question)) {
        /* With no discount, a step that gains anything earns more than it pays. */
        if (is_graph)
            self->is_positive = self->obstacle == NULL && !cp_value_is_zero(&self->result->value);
        return;
    }
    const guint own = cp_probability_column(question, fate, FALSE),
                other = cp_probability_column(question, fate, TRUE);
    cp_matrix_narrow_value(&self->loss, fate, 0, other, precision);
    self->is_positive = !cp_matrix_is_zero(fate, 0, own) && !(is_doubtful && own == CP_SINK_LOST);
    self->is_below_one = !cp_matrix_is_zero(fate, 0, other) && !(is_doubtful && other == CP_SINK_LOST);
}

static void run(Verifier *self, CpArith *arith, CpMethod method)
{
    g_autoptr(CpMatrix) fate = cp_solver_run(self->solver, arith);
    if (fate == NULL)
        return;
    CpVerification *result = self->result;
    const gboolean was_settled = cp_value_is_settled(&result->value);
    read_fate(self, fate);
    if (result->verdict == CP_VERDICT_NONE && cp_value_is_settled(&result->value) && !was_settled)
        result->method = method;
    judge(self, method);
}

static gboolean has_digits(const Verifier *self)
{
    return cp_value_has_digits(&self->result->value, self->options->digits);
}

static void try_short_fractions(Verifier *self, const CpControl *control)
{
    CpArith rationals = cp_arith_cheap_rational(control);
    if (!cp_value_is_settled(&self->result->value))
        run(self, &rationals, CP_METHOD_RATIONAL);
}

static void offer_preview(Verifier *self, const CpControl *control)
{
    CpVerification *result = self->result;
    if (self->preview == NULL || !has_digits(self) || is_open(self) || cp_value_is_settled(&result->value))
        return;
    CpArith glance = cp_arith_cheap_rational(control);
    glance.work_left /= 16;
    run(self, &glance, CP_METHOD_RATIONAL);
    if (cp_value_is_settled(&result->value))
        return;
    CpVerification *copy = g_memdup2(result, sizeof *result);
    cp_value_init(&copy->value);
    cp_value_set(&copy->value, &result->value);
    self->preview(copy, self->user_data);
}

static gboolean read_graph(Verifier *self, const CpControl *control, GError **error)
{
    CpArith booleans = cp_arith_boolean(control);
    run(self, &booleans, CP_METHOD_GRAPH);
    if (self->obstacle == NULL)
        return cp_arith_check(&booleans, error);
    g_set_error_literal(error, CP_ERROR, CP_ERROR_LIMIT, self->obstacle);
    return FALSE;
}

static void enclose(Verifier *self, const CpControl *control, GError **error)
{
    self->precision = cp_solver_precision(self->solver, self->options->digits);
    for (guint round = 0; !has_digits(self); round++) {
        CpArith arith = cp_precision_arith(&self->precision, control);
        run(self, &arith, CP_METHOD_ENCLOSURE);
        /* Only fractions show that gains and payments cancel exactly. */
        if (round == 1 && !has_digits(self) && self->result->value.range == CP_RANGE_ANY)
            try_short_fractions(self, control);
        if (!cp_precision_raise(&self->precision, &arith, has_digits(self) ? NULL : error) &&
            !has_digits(self))
            break;
    }
    offer_preview(self, control);
    try_short_fractions(self, control);
}

/* Each of the three returns whether another turn could help. */
static gboolean try_precision(Verifier *self, const CpControl *turn)
{
    self->precision.max_bits = MAX_TIE_PRECISION;
    while (is_open(self)) {
        CpArith arith = cp_precision_arith(&self->precision, turn);
        run(self, &arith, CP_METHOD_ENCLOSURE);
        if (!cp_precision_raise(&self->precision, &arith, NULL))
            return cp_arith_failure(&arith) != CP_FAILURE_MEMORY && self->precision.bits < MAX_TIE_PRECISION;
    }
    return FALSE;
}

static gboolean try_fractions(Verifier *self, const CpControl *turn)
{
    for (; is_open(self); self->fraction_bits = MIN(8 * self->fraction_bits, MAX_FRACTION_BITS)) {
        CpArith arith = cp_arith_rational(self->fraction_bits, 1e11, turn);
        run(self, &arith, CP_METHOD_RATIONAL);
        if (cp_arith_failure(&arith) != CP_FAILURE_NONE || self->fraction_bits == MAX_FRACTION_BITS)
            return cp_arith_failure(&arith) == CP_FAILURE_STOPPED;
    }
    return FALSE;
}

static gboolean try_z3(Verifier *self, const CpControl *turn)
{
    g_autoptr(GError) error = NULL;
    cp_control_report(turn, "Asking Z3", -1);
    if (self->formula == NULL)
        self->formula = cp_encode_verification(self->model, self->question, self->strategy,
                                               !self->options->force_z3, turn, &error);
    g_autoptr(CpZ3Answer) answer =
        self->formula == NULL ? NULL : cp_z3_solve(self->formula, self->options->z3_helper, turn);
    if (answer != NULL && answer->status != CP_Z3_UNKNOWN) {
        const gboolean holds =
            (answer->status == CP_Z3_SATISFIABLE) == cp_question_passes(self->question, -1);
        self->result->verdict = holds ? CP_VERDICT_YES : CP_VERDICT_NO;
        self->result->method = CP_METHOD_Z3;
        return FALSE;
    }
    if (cp_control_stopped(turn))
        return TRUE;
    self->z3_reason = g_strdup(answer != NULL ? answer->reason : error != NULL ? error->message : NULL);
    return FALSE;
}

static void break_tie(Verifier *self, const CpControl *control)
{
    typedef gboolean (*Attempt)(Verifier *, const CpControl *);
    const Attempt attempts[] = {try_fractions, try_precision, try_z3};
    gboolean is_hopeful[] = {!self->options->force_z3, !self->options->force_z3, TRUE};
    for (guint round = 0; is_hopeful[0] || is_hopeful[1] || is_hopeful[2]; round++)
        for (guint i = 0; i < G_N_ELEMENTS(attempts); i++) {
            if (!is_open(self) || cp_control_stopped(control))
                return;
            if (!is_hopeful[i])
                continue;
            const gboolean is_alone = is_hopeful[0] + is_hopeful[1] + is_hopeful[2] == 1;
            const CpControl turn = cp_control_within(control, FIRST_TURN_SECONDS * (1 << MIN(2 * round, 20)));
            const slong bits_before = self->precision.bits;
            is_hopeful[i] = attempts[i](self, is_alone ? control : &turn);
            /* A sharper enclosure may reveal fractions in the endless top. */
            if (self->precision.bits != bits_before && !self->model->is_bounded)
                is_hopeful[0] = TRUE;
        }
}

static char *explain_tie(const Verifier *self, const CpControl *control)
{
    const char *obstacle = self->z3_reason != NULL ? self->z3_reason : cp_control_reason(control);
    if (self->options->force_z3)
        return g_strdup(obstacle);
    return g_strdup_printf("the threshold lies within the enclosure, and %s", obstacle);
}

CpVerification *cp_verify(const CpModel *model, const CpQuestion *question, const CpStrategy *strategy,
                          const CpVerifyOptions *options, const CpControl *control)
{
    return cp_verify_with_preview(model, question, strategy, options, control, NULL, NULL);
}

CpVerification *cp_verify_with_preview(const CpModel *model, const CpQuestion *question,
                                       const CpStrategy *strategy, const CpVerifyOptions *options,
                                       const CpControl *control, CpPreviewFunc preview, gpointer user_data)
{
    CpVerification *result = g_new0(CpVerification, 1);
    cp_value_init(&result->value);
    cp_value_forget(&result->value, cp_question_range(question));
    result->verdict = question->has_threshold ? CP_VERDICT_UNKNOWN : CP_VERDICT_NONE;
    result->method = CP_METHOD_ENCLOSURE;
    g_autoptr(GError) error = NULL;
    g_autoptr(CpSolver) solver =
        cp_solver_new(model, question, strategy, &(CpQuery){.goal = CP_GOAL_OBJECTIVE}, control, &error);
    if (solver == NULL) {
        result->reason = g_strdup(error->message);
        return result;
    }
    Verifier self = {.model = model,
                     .question = question,
                     .strategy = strategy,
                     .options = options,
                     .preview = preview,
                     .user_data = user_data,
                     .solver = solver,
                     .result = result,
                     .fraction_bits = 1 << 14};
    cp_value_init(&self.loss);
    const gboolean has_graph = read_graph(&self, control, &error);
    if (has_graph)
        enclose(&self, control, &error);
    const gboolean was_cut_short = error != NULL;
    if (has_graph)
        break_tie(&self, control);
    if (was_cut_short && (is_open(&self) || !cp_value_has_digits(&result->value, options->digits)))
        result->reason = g_strdup(error->message);
    else if (is_open(&self))
        result->reason = explain_tie(&self, control);
    cp_value_clear(&self.loss);
    cp_formula_free(self.formula);
    g_free(self.z3_reason);
    return result;
}

void cp_verification_free(CpVerification *verification)
{
    if (verification == NULL)
        return;
    cp_value_clear(&verification->value);
    g_free(verification->reason);
    g_free(verification);
}

const char *cp_verdict_name(CpVerdict verdict)
{
    static const char *const names[] = {NULL, "yes", "no", "unknown"};
    return names[verdict];
}

const char *cp_method_name(CpMethod method)
{
    static const char *const names[] = {"graph", "enclosure", "rational", "z3", "search"};
    return names[method];
}

const char *cp_verification_explain(const CpVerification *verification)
{
    const gboolean is_probability = verification->value.range == CP_RANGE_PROBABILITY;
    if (verification->verdict == CP_VERDICT_UNKNOWN)
        return is_probability
                   ? "The enclosure is certain, but nothing has proved on which side of the threshold the "
                     "probability lies."
                   : "The enclosure is certain, but nothing has proved on which side of the threshold the "
                     "value lies.";
    const gboolean decides = verification->verdict != CP_VERDICT_NONE;
    switch (verification->method) {
    case CP_METHOD_GRAPH:
        if (cp_value_infinity(&verification->value) != 0)
            return "Proved infinite, by which outcomes are possible at all and by the exact sign of the "
                   "drift.";
        return decides          ? "Decided by which outcomes are possible at all, with no rounding."
               : is_probability ? "Exact: only one outcome has any probability."
                                : "Exact: no step that counts earns anything.";
    case CP_METHOD_RATIONAL:
        return !decides         ? "Computed as an exact fraction."
               : is_probability ? "Decided by computing the probability as an exact fraction."
                                : "Decided by computing the value as an exact fraction.";
    case CP_METHOD_Z3:
        return "Proved by Z3, from the equations of the compressed chain.";
    default:
        return decides ? "Decided by a certified enclosure that lies wholly on one side of the threshold."
                       : "Every digit is certified by rigorous arithmetic.";
    }
}
