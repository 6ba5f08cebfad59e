/* Policy iteration in fractions. */
#include "core/mdp/finite/solution.h"

typedef fmpq Num;
#define NUM_IS_EXACT TRUE
#define num_auto cp_auto_fmpq

static inline void num_set(Num *result, const Num *a)
{
    fmpq_set(result, a);
}

static inline void num_set_si(Num *result, slong a)
{
    fmpq_set_si(result, a, 1);
}

static inline void num_set_fmpq(Num *result, const fmpq_t a, slong bits)
{
    fmpq_set(result, a);
}

static inline void num_swap(Num *a, Num *b)
{
    fmpq_swap(a, b);
}

static inline void num_abs(Num *result, const Num *a)
{
    fmpq_abs(result, a);
}

static inline void num_mul_2exp(Num *result, const Num *a, slong exponent)
{
    (exponent >= 0 ? fmpq_mul_2exp : fmpq_div_2exp)(result, a, FLINT_ABS(exponent));
}

static inline void num_add(Num *result, const Num *a, const Num *b, slong bits)
{
    fmpq_add(result, a, b);
}

static inline void num_addmul(Num *result, const Num *a, const Num *b, slong bits)
{
    fmpq_addmul(result, a, b);
}

static inline void num_submul(Num *result, const Num *a, const Num *b, slong bits)
{
    fmpq_submul(result, a, b);
}

static inline void num_div(Num *result, const Num *a, const Num *b, slong bits)
{
    fmpq_div(result, a, b);
}

static inline gboolean num_less(const Num *a, const Num *b)
{
    return fmpq_cmp(a, b) < 0;
}

static inline int num_sign(const Num *a)
{
    return fmpq_sgn(a);
}

static inline gboolean num_is_finite(const Num *a)
{
    return TRUE;
}

static inline gsize num_work(const Num *like, slong bits)
{
    return cp_fraction_work(like);
}

static inline gsize num_bytes(slong bits)
{
    return 8 * sizeof(Num);
}

static inline Num *nums_new(gsize count)
{
    return _fmpq_vec_init((slong)count + 1);
}

static inline void nums_free(Num *numbers, gsize count)
{
    _fmpq_vec_clear(numbers, (slong)count + 1);
}

#include "core/mdp/finite/factors-body.h"
#include "core/mdp/finite/iteration-body.h"

gboolean cp_iterate_exactly(fmpq *x, fmpq *gain, guint *policy, guint8 *ties, const CpBellman *bellman,
                            const fmpq *constants, gsize *budget, const CpControl *control)
{
    if (!cp_budget_spend(budget, bellman->n_entries))
        return FALSE;
    Iterator *self = iterator_new(bellman, 0, control);
    self->budget = budget;
    for (guint option = 0; option < bellman->n_options; option++)
        fmpq_set(&self->constants[option], &constants[option]);
    g_autofree guint *improved = g_memdup2(policy, sizeof(guint) * bellman->n_rows);
    guint anchor = CP_NO_INDEX;
    const gboolean is_solved =
        gain != NULL ? optimise_average(gain, self, improved, &anchor) : optimise_totals(self, improved);
    cp_auto_fmpq(advantage);
    for (guint row = 0; is_solved && row < bellman->n_rows; row++) {
        policy[row] = improved[row];
        fmpq_set(&x[row], &self->values[row]);
        cp_for_owned (option, bellman->first_option, row) {
            get_advantage(advantage, self, row, option, gain);
            ties[option] = fmpq_is_zero(advantage) ? CP_TIE_COVERED : CP_TIE_NONE;
        }
    }
    if (!is_solved && *budget != G_MAXSIZE)
        *budget = 0;
    iterator_free(self);
    return is_solved;
}
