#include "core/question/reward.h"

void cp_reward_term_init(CpRewardTerm *term)
{
    /* FLINT's integers are initialised by being zeroed. */
    *term = (CpRewardTerm){.state = CP_NO_INDEX, .action = CP_NO_INDEX};
    fmpq_poly_init(term->amount);
}

void cp_reward_term_clear(CpRewardTerm *term)
{
    cp_span_clear(&term->span);
    fmpq_poly_clear(term->amount);
}

static guint64 key_of(guint state, guint action)
{
    return (guint64)state << 32 | action;
}

static int compare_terms(gconstpointer first, gconstpointer second, gpointer unused)
{
    const CpRewardTerm *a = first, *b = second;
    const guint64 left = key_of(a->state, a->action), right = key_of(b->state, b->action);
    return (left > right) - (left < right);
}

CpReward *cp_reward_new(const char *name, const CpRewardTerm *terms, guint n_terms)
{
    CpReward *reward = g_atomic_rc_box_new(CpReward);
    *reward = (CpReward){g_strdup(name), n_terms, g_new(CpRewardTerm, n_terms)};
    for (guint i = 0; i < n_terms; i++) {
        CpRewardTerm *term = &reward->terms[i];
        *term = terms[i];
        cp_span_init(&term->span, terms[i].span.from, terms[i].span.has_end ? terms[i].span.to : NULL);
        fmpq_poly_init(term->amount);
        fmpq_poly_set(term->amount, terms[i].amount);
    }
    if (n_terms > 1)
        g_qsort_with_data(reward->terms, (gint)n_terms, sizeof(CpRewardTerm), compare_terms, NULL);
    return reward;
}

CpReward *cp_reward_ref(const CpReward *reward)
{
    return reward != NULL ? g_atomic_rc_box_acquire((gpointer)reward) : NULL;
}

static void reward_clear(gpointer data)
{
    CpReward *reward = data;
    for (guint i = 0; i < reward->n_terms; i++)
        cp_reward_term_clear(&reward->terms[i]);
    g_free(reward->terms);
    g_free(reward->name);
}

void cp_reward_unref(CpReward *reward)
{
    if (reward != NULL)
        g_atomic_rc_box_release_full(reward, reward_clear);
}

gboolean cp_reward_equal(const CpReward *a, const CpReward *b)
{
    if (a == NULL || b == NULL)
        return a == b;
    gboolean is_equal = a->n_terms == b->n_terms;
    for (guint i = 0; is_equal && i < a->n_terms; i++) {
        const CpRewardTerm *x = &a->terms[i], *y = &b->terms[i];
        is_equal = compare_terms(x, y, NULL) == 0 && cp_span_equal(&x->span, &y->span) &&
                   !x->is_once == !y->is_once && fmpq_poly_equal(x->amount, y->amount);
    }
    return is_equal;
}

static void add_terms(fmpq_poly_t per_time, fmpq_poly_t once, const CpReward *reward, guint64 key,
                      const fmpz_t counter)
{
    guint first = 0;
    for (guint end = reward->n_terms; first < end;) {
        const guint middle = first + (end - first) / 2;
        if (key_of(reward->terms[middle].state, reward->terms[middle].action) < key)
            first = middle + 1;
        else
            end = middle;
    }
    for (guint i = first;
         i < reward->n_terms && key_of(reward->terms[i].state, reward->terms[i].action) == key; i++) {
        const CpRewardTerm *term = &reward->terms[i];
        fmpq_poly_struct *sum = term->is_once ? once : per_time;
        if (cp_span_holds(&term->span, counter))
            fmpq_poly_add(sum, sum, term->amount);
    }
}

void cp_reward_at(fmpq_poly_t per_time, fmpq_poly_t once, const CpReward *reward, guint state, guint action,
                  const fmpz_t counter)
{
    fmpq_poly_zero(per_time);
    fmpq_poly_zero(once);
    add_terms(per_time, once, reward, key_of(CP_NO_INDEX, CP_NO_INDEX), counter);
    add_terms(per_time, once, reward, key_of(state, CP_NO_INDEX), counter);
    if (action != CP_NO_INDEX)
        add_terms(per_time, once, reward, key_of(state, action), counter);
}
