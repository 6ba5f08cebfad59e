#include "core/explore/dice.h"

#include <math.h>

#include "core/base/counters.h"

/* A distribution as whole weights: face i comes up for draws below ends[i] that no earlier face takes. */
typedef struct {
    guint n_faces;
    fmpz *ends;
} Die;

struct CpDice {
    GRand *for_rolls, *for_waits;
    GHashTable *dice; /* by the address of the first probability */
};

static void die_free(gpointer data)
{
    Die *die = data;
    _fmpz_vec_clear(die->ends, die->n_faces);
    g_free(die);
}

static Die *die_new(const fmpq *first, gsize stride, guint n_faces)
{
    Die *die = g_new(Die, 1);
    *die = (Die){n_faces, _fmpz_vec_init(n_faces)};
    cp_auto_fmpz(total);
    fmpz_one(total);
    for (guint i = 0; i < n_faces; i++)
        fmpz_lcm(total, total, fmpq_denref((const fmpq *)((const char *)first + i * stride)));
    for (guint i = 0; i < n_faces; i++) {
        const fmpq *probability = (const fmpq *)((const char *)first + i * stride);
        fmpz_divexact(die->ends + i, total, fmpq_denref(probability));
        fmpz_mul(die->ends + i, die->ends + i, fmpq_numref(probability));
        if (i > 0)
            fmpz_add(die->ends + i, die->ends + i, die->ends + i - 1);
    }
    return die;
}

/* Uniform by rejection, so no rounding favours a face. */
static void draw_below(fmpz_t draw, GRand *random, const fmpz_t limit)
{
    const guint bits = fmpz_bits(limit);
    do {
        fmpz_set_ui(draw, g_rand_int(random) >> (31 - (bits - 1) % 32));
        for (guint word = 0; word < (bits - 1) / 32; word++) {
            fmpz_mul_2exp(draw, draw, 32);
            fmpz_add_ui(draw, draw, g_rand_int(random));
        }
    } while (fmpz_cmp(draw, limit) >= 0);
}

guint cp_dice_roll(CpDice *dice, const fmpq *first, gsize stride, guint n_faces)
{
    if (n_faces == 1)
        return 0;
    Die *die = g_hash_table_lookup(dice->dice, first);
    if (!die) {
        die = die_new(first, stride, n_faces);
        g_hash_table_insert(dice->dice, (gpointer)first, die);
    }
    cp_auto_fmpz(draw);
    draw_below(draw, dice->for_rolls, die->ends + n_faces - 1);
    return cp_count_up_to(die->ends, sizeof(fmpz), n_faces - 1, draw);
}

double cp_dice_wait(CpDice *dice)
{
    return -log((g_rand_int(dice->for_waits) + 0.5) * 0x1p-32);
}

CpDice *cp_dice_new(guint32 seed)
{
    CpDice *dice = g_new(CpDice, 1);
    const guint32 other_seed[] = {seed, 1};
    *dice =
        (CpDice){g_rand_new_with_seed(seed), g_rand_new_with_seed_array(other_seed, G_N_ELEMENTS(other_seed)),
                 g_hash_table_new_full(NULL, NULL, NULL, die_free)};
    return dice;
}

void cp_dice_free(CpDice *dice)
{
    g_hash_table_unref(dice->dice);
    g_rand_free(dice->for_rolls);
    g_rand_free(dice->for_waits);
    g_free(dice);
}
