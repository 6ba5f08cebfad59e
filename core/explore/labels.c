#include "core/explore/labels.h"

#include "core/model/choices.h"

char *cp_counter_label(const CpModel *model, const fmpz_t counter)
{
    cp_auto_fmpz(shifted);
    fmpz_add(shifted, counter, model->counter_offset);
    return cp_integer_label(shifted);
}

char *cp_counter_text(const CpModel *model, const fmpz_t counter)
{
    cp_auto_fmpq(shifted);
    fmpz_add(fmpq_numref(shifted), counter, model->counter_offset);
    return cp_fraction_text(shifted);
}

char *cp_interval_label(const CpModel *model, const CpPartition *partition, guint interval)
{
    g_autofree char *from = cp_counter_text(model, partition->starts + interval);
    cp_auto_fmpz(end);
    if (!cp_model_interval_end(end, model, partition, interval))
        return g_strconcat(from, "…∞", NULL);
    if (fmpz_cmp(end, partition->starts + interval) <= 0)
        return g_steal_pointer(&from);
    g_autofree char *to = cp_counter_text(model, end);
    return g_strconcat(from, "…", to, NULL);
}

char *cp_mix_label(const CpState *state, const CpMix *mix)
{
    GString *out = g_string_new(NULL);
    for (guint i = 0; i < mix->n_picks; i++) {
        g_string_append_printf(out, "%s%s", i > 0 ? ", " : "", state->actions[mix->picks[i].action].name);
        if (mix->n_picks > 1) {
            g_autofree char *exact = cp_fmpq_text(mix->picks[i].probability);
            g_autofree char *label = cp_fraction_label(mix->picks[i].probability);
            g_string_append_printf(out, " %s", strlen(exact) <= 5 ? exact : label);
        }
    }
    return g_string_free(out, FALSE);
}

void cp_roundest_between(fmpz_t roundest, const fmpz_t low, const fmpz_t high)
{
    cp_auto_fmpz(best);
    cp_auto_fmpz(step);
    cp_auto_fmpz(candidate);
    fmpz_set(best, low);
    fmpz_one(step);
    for (gboolean by_five = TRUE; !fmpz_is_zero(best); by_five = !by_five) {
        fmpz_mul_ui(step, step, by_five ? 5 : 2);
        fmpz_cdiv_q(candidate, low, step);
        fmpz_mul(candidate, candidate, step);
        if (fmpz_cmp(candidate, high) > 0)
            break;
        fmpz_set(best, candidate);
    }
    fmpz_set(roundest, best);
}
