/* From cheap to dear: the graph, an enclosure, short fractions; and while the threshold still lies in the
 * enclosure, more precision, longer fractions and Z3 in turn, each with ever more time. */
#include "core/decide/verify.h"

#include "core/base/error.h"
#include "core/chain/solve/solver.h"
#include "core/decide/encode.h"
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
    CpSolver *solver;
    CpVerification *result;
    CpValue loss; /* 1 - the value, which keeps its digits where the value is nearly 1 */
    gboolean is_positive, is_below_one; /* by the graph */
    CpPrecision precision;
    slong fraction_bits;
    CpFormula *formula;
    char *z3_reason; /* once Z3 has nothing more to offer */
} Verifier;

static gboolean is_open(const Verifier *self)
{
    return self->result->verdict == CP_VERDICT_UNKNOWN;
}

typedef enum {
    ORDER_LESS,
    ORDER_EQUAL,
    ORDER_GREATER,
    ORDER_UNKNOWN
} Order;

static Order compare(const CpValue *value, const fmpq_t number)
{
    if (value->is_exact) {
        const int sign = fmpq_cmp(value->exact, number);
        return sign < 0 ? ORDER_LESS : sign == 0 ? ORDER_EQUAL : ORDER_GREATER;
    }
    cp_auto_arb(ball);
    arb_set_fmpq(ball, number, CLAMP(arb_rel_accuracy_bits(value->ball), 0, 4 * MAX_TIE_PRECISION) + 64);
    return arb_lt(value->ball, ball) ? ORDER_LESS : arb_gt(value->ball, ball) ? ORDER_GREATER : ORDER_UNKNOWN;
}

static Order compare_with_threshold(const Verifier *self)
{
    const fmpq *threshold = self->question->threshold;
    const Order order = compare(&self->result->value, threshold);
    if (order != ORDER_UNKNOWN)
        return order;
    cp_auto_fmpq(rest);
    fmpq_one(rest);
    fmpq_sub(rest, rest, threshold);
    if (self->is_positive && fmpq_sgn(threshold) <= 0)
        return ORDER_GREATER;
    if (self->is_below_one && fmpq_sgn(rest) <= 0)
        return ORDER_LESS;
    static const Order mirrored[] = {ORDER_GREATER, ORDER_EQUAL, ORDER_LESS, ORDER_UNKNOWN};
    return mirrored[compare(&self->loss, rest)];
}

static void judge(Verifier *self, CpMethod method)
{
    const CpQuestion *question = self->question;
    if (!is_open(self) || self->options->force_z3)
        return;
    const gboolean maximises = question->direction == CP_MAXIMISE;
    const gboolean is_trivial =
        maximises ? fmpq_sgn(question->threshold) <= 0 : fmpq_cmp_ui(question->threshold, 1) >= 0;
    const Order order = is_trivial ? ORDER_EQUAL : compare_with_threshold(self);
    if (order == ORDER_UNKNOWN)
        return;
    self->result->verdict =
        order == (maximises ? ORDER_LESS : ORDER_GREATER) ? CP_VERDICT_NO : CP_VERDICT_YES;
    self->result->method = method;
}

static void run(Verifier *self, CpArith *arith, CpMethod method)
{
    g_autoptr(CpMatrix) fate = cp_solver_run(self->solver, arith);
    if (fate == NULL)
        return;
    CpVerification *result = self->result;
    const gboolean was_exact = result->value.is_exact;
    const slong precision = cp_digits_precision(self->options->digits) + 8;
    cp_matrix_narrow_value(&result->value, fate, 0, CP_SINK_WON, precision);
    cp_matrix_narrow_value(&self->loss, fate, 0, CP_SINK_LOST, precision);
    self->is_positive = !cp_matrix_is_zero(fate, 0, CP_SINK_WON);
    self->is_below_one = !cp_matrix_is_zero(fate, 0, CP_SINK_LOST) && !cp_solver_is_doubtful(self->solver);
    if (result->verdict == CP_VERDICT_NONE && result->value.is_exact && !was_exact)
        result->method = method;
    judge(self, method);
}

static gboolean enclose(Verifier *self, const CpControl *control, GError **error)
{
    CpArith booleans = cp_arith_boolean(control);
    run(self, &booleans, CP_METHOD_GRAPH);
    if (!cp_arith_check(&booleans, error))
        return FALSE;
    self->precision = cp_solver_precision(self->solver, self->options->digits);
    while (!cp_value_has_digits(&self->result->value, self->options->digits)) {
        CpArith arith = cp_precision_arith(&self->precision, control);
        run(self, &arith, CP_METHOD_ENCLOSURE);
        const gboolean suffices = cp_value_has_digits(&self->result->value, self->options->digits);
        if (!cp_precision_raise(&self->precision, &arith, suffices ? NULL : error) && !suffices)
            return FALSE;
    }
    return TRUE;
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
            (answer->status == CP_Z3_SATISFIABLE) == (self->question->direction == CP_MINIMISE);
        self->result->verdict = holds ? CP_VERDICT_YES : CP_VERDICT_NO;
        self->result->method = CP_METHOD_Z3;
        return FALSE;
    }
    if (cp_control_stopped(turn))
        return TRUE;
    self->z3_reason = g_strdup(answer != NULL ? answer->reason : error->message);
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
    CpVerification *result = g_new0(CpVerification, 1);
    cp_value_init(&result->value);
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
                     .solver = solver,
                     .result = result,
                     .fraction_bits = 1 << 14};
    cp_value_init(&self.loss);
    enclose(&self, control, &error);
    if (!result->value.is_exact) {
        CpArith rationals = cp_arith_cheap_rational(control);
        run(&self, &rationals, CP_METHOD_RATIONAL);
    }
    const gboolean was_cut_short = error != NULL;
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
    if (verification->verdict == CP_VERDICT_UNKNOWN)
        return "The enclosure is certain, but nothing has proved on which side of the threshold the "
               "probability lies.";
    const gboolean decides = verification->verdict != CP_VERDICT_NONE;
    switch (verification->method) {
    case CP_METHOD_GRAPH:
        return decides ? "Decided by which outcomes are possible at all, with no rounding."
                       : "Exact: only one outcome has any probability.";
    case CP_METHOD_RATIONAL:
        return decides ? "Decided by computing the probability as an exact fraction."
                       : "Computed as an exact fraction.";
    case CP_METHOD_Z3:
        return "Proved by Z3, from the equations of the compressed chain.";
    default:
        return decides ? "Decided by a certified enclosure that lies wholly on one side of the threshold."
                       : "Every digit is certified by rigorous arithmetic.";
    }
}
