/* Products of matrices of floats. Rows and columns are scaled to fixed point, where a dot product is integer
 * work; an entry for which that leaves too few bits is done again on a scale of its own. */
#include "core/arith/number/float-private.h"
#include "core/base/parallel.h"

enum {
    TILE_BYTES = 300000, /* of columns that stay in the cache while every row passes them */
    MIN_TILE_COLUMNS = 16,
    MAX_PACKED_TERMS = 1 << 20,
    MIN_TERMS_FOR_THREADS = 600000,
};

static const Exponent NO_EXPONENT = -((Exponent)1 << (EXPONENT_BITS + 4));

/* Both return the power of two by which the numbers were divided, or NO_EXPONENT if all are zero. */
KERNEL Exponent pack_row(CpFixedRow *row, Limb *limbs, const CpNumber *numbers, guint length, guint n)
{
    Exponent scale = NO_EXPONENT;
    row->count = 0;
    for (guint k = 0; k < length; k++) {
        const Float *x = float_at(numbers, k, n);
        if (x->limbs[0] != 0) {
            scale = MAX(scale, x->exponent);
            row->places[row->count++] = k;
        }
    }
    for (guint t = 0; t < row->count; t++)
        to_fixed(limbs + (gsize)t * n, float_at(numbers, row->places[t], n), scale, n);
    return scale;
}

KERNEL Exponent pack_column(Limb *limbs, CpWindow window, guint column, guint n)
{
    Exponent scale = NO_EXPONENT;
    for (guint k = 0; k < window.n_rows; k++) {
        const Float *x = float_at(window.first, k * window.stride + column, n);
        if (x->limbs[0] != 0)
            scale = MAX(scale, x->exponent);
    }
    for (guint k = 0; scale != NO_EXPONENT && k < window.n_rows; k++)
        to_fixed(limbs + (gsize)k * n, float_at(window.first, k * window.stride + column, n), scale, n);
    return scale;
}

/* Moves the digits up until one of the first two is not zero. FALSE if all are. */
KERNEL gboolean raise_digits(Limb *digits, Exponent *scale, guint n)
{
    for (guint round = 0; digits[0] == 0 && digits[1] == 0; round++) {
        if (round == n)
            return FALSE;
        memmove(digits + 1, digits + 2, n * sizeof *digits);
        digits[n + 1] = 0;
        *scale -= LIMB_BITS;
    }
    return TRUE;
}

/* With its factors' own truncation, a dot product is short by less than n + 2 units of the last limb a term.
 * Returns FALSE, and adds nothing, where that is too much both of it and of the sum. */
KERNEL gboolean add_dot(CpArith *arith, Float *sum, Limb *digits, Exponent scale, guint n_terms, guint n)
{
    const Limb shortfall = (Limb)n_terms * (n + 2);
    if (G_UNLIKELY(digits[0] == 0 && digits[1] < shortfall << (LIMB_BITS - DOT_LOSS_BITS))) {
        if (sum->limbs[0] == 0 || sum->exponent - 1 < scale + g_bit_storage(shortfall) - DOT_LOSS_BITS)
            return FALSE;
        if (!raise_digits(digits, &scale, n))
            return TRUE;
    }
    FloatStorage dot;
    from_fixed((Float *)&dot, digits, scale, n);
    check_range(arith, (Float *)&dot);
    add_float(sum, (Float *)&dot, n);
    return TRUE;
}

KERNEL void add_term(CpArith *arith, Float *sum, const Float *a, const Float *b, guint n)
{
    if (a->limbs[0] == 0 || b->limbs[0] == 0)
        return;
    if (sum->limbs[0] != 0 && sum->exponent - (a->exponent + b->exponent) > (Exponent)n * LIMB_BITS)
        return;
    FloatStorage product;
    multiply(arith, (Float *)&product, a, b, n);
    add_float(sum, (Float *)&product, n);
}

KERNEL void add_product_by_terms(CpArith *arith, CpWindow sum, CpWindow left, CpWindow right, guint n)
{
    for (guint i = 0; i < sum.n_rows; i++)
        for (guint k = 0; k < left.n_columns; k++) {
            const Float *factor = float_at(left.first, i * left.stride + k, n);
            for (guint j = 0; factor->limbs[0] != 0 && j < sum.n_columns; j++)
                add_term(arith, float_at(sum.first, i * sum.stride + j, n), factor,
                         float_at(right.first, k * right.stride + j, n), n);
        }
}

/* A dot product on the scale of its own largest term, beside which little is ever lost. */
KERNEL void add_graded_dot(CpArith *arith, Float *sum, const CpFixedRow *row, const CpNumber *factors,
                           const CpNumber *column, gsize stride, guint n)
{
    Exponent scale = NO_EXPONENT;
    for (const guint *place = row->places; place < row->places + row->count; place++)
        if (float_at(column, *place * stride, n)->limbs[0] != 0)
            scale = MAX(scale, float_at(factors, *place, n)->exponent +
                                   float_at(column, *place * stride, n)->exponent);
    if (scale == NO_EXPONENT)
        return;
    Limb digits[MAX_LIMBS + 2], fixed[MAX_LIMBS];
    Product products[MAX_LIMBS];
    memset(digits, 0, (n + 2) * sizeof *digits);
    for (guint t = 0; t < row->count;) {
        memset(products, 0, n * sizeof *products);
        for (const guint end = MIN(row->count, t + PRODUCTS_WITHOUT_CARRY / n); t < end; t++) {
            const Float *a = float_at(factors, row->places[t], n),
                        *b = float_at(column, row->places[t] * stride, n);
            if (b->limbs[0] == 0 || scale - b->exponent - a->exponent >= (Exponent)n * LIMB_BITS)
                continue;
            to_fixed(fixed, a, scale - b->exponent, n);
            multiply_into(products, fixed, b->limbs, n);
        }
        carry_into(digits, products, n);
    }
    /* It is at least a quarter, of which so few terms cannot lose too much. */
    add_dot(arith, sum, digits, scale, row->count, n);
}

typedef struct {
    Exponent scale;
    guint index;
    CpFixedRow fixed;
} PackedRow;

/* The rows that are not zero are packed once. Each tile of columns is then a task of its own. */
typedef struct {
    CpArith *arith;
    CpWindow sum, left, right;
    CpMultiplier multiplier;
    guint n_rows, tile_width;
    PackedRow *rows;
} Job;

typedef struct {
    Exponent scale;
    guint index;
} PackedColumn;

KERNEL void multiply_tile_with(const Job *job, guint tile, guint n)
{
    CpArith *arith = job->arith;
    const gsize inner = job->left.n_columns;
    const guint first = tile * job->tile_width, width = MIN(job->tile_width, job->sum.n_columns - first);
    g_autofree PackedColumn *packed = g_new(PackedColumn, width);
    g_autofree Limb *limbs = g_new(Limb, width * (inner * n + n + 2));
    Limb *dots = limbs + width * inner * n;
    guint n_packed = 0;
    for (guint j = first; j < first + width; j++) {
        const Exponent scale = pack_column(limbs + n_packed * inner * n, job->right, j, n);
        if (scale != NO_EXPONENT)
            packed[n_packed++] = (PackedColumn){scale, j};
    }
    g_auto(CpFixedColumns) columns = cp_fixed_columns(limbs, n_packed, inner, n, job->multiplier);
    for (guint i = 0; i < job->n_rows && n_packed > 0; i++) {
        const PackedRow *row = &job->rows[i];
        if (i % 8 == 0 && !cp_arith_spend(arith, 8.0 * row->fixed.count * n_packed))
            return;
        cp_fixed_dots(dots, &row->fixed, &columns);
        for (guint p = 0; p < n_packed; p++) {
            Float *entry = float_at(job->sum.first, row->index * job->sum.stride + packed[p].index, n);
            if (add_dot(arith, entry, dots + (gsize)p * (n + 2), row->scale + packed[p].scale,
                        row->fixed.count, n))
                continue;
            add_graded_dot(arith, entry, &row->fixed,
                           (CpNumber *)float_at(job->left.first, row->index * job->left.stride, n),
                           (CpNumber *)float_at(job->right.first, packed[p].index, n), job->right.stride, n);
        }
    }
}

static void multiply_tile(guint tile, gpointer data)
{
    const Job *job = data;
    const guint n = limbs_of(job->arith);
    if (n == 2)
        multiply_tile_with(job, tile, 2);
    else if (n == 3)
        multiply_tile_with(job, tile, 3);
    else if (n == 4)
        multiply_tile_with(job, tile, 4);
    else
        multiply_tile_with(job, tile, n);
}

KERNEL void add_product_packed(CpArith *arith, CpWindow sum, CpWindow left, CpWindow right, guint n)
{
    const gsize inner = left.n_columns, n_entries = sum.n_rows * inner;
    const CpMultiplier multiplier = cp_fixed_choose(arith->multiplier, sum.n_columns, inner, n);
    const gsize factor_bytes = cp_fixed_factor_bytes(multiplier, n);
    g_autofree PackedRow *rows = g_new(PackedRow, sum.n_rows);
    g_autofree guint *places = g_new(guint, n_entries);
    g_autofree guchar *factors = g_malloc(n_entries * factor_bytes);
    g_autofree Limb *limbs = g_new(Limb, inner * n);
    Job job = {arith, sum, left, right, multiplier, 0, 0, rows};
    gsize n_terms = 0;
    for (guint i = 0; i < sum.n_rows; i++) {
        PackedRow *row = &rows[job.n_rows];
        *row = (PackedRow){.index = i, .fixed = {0, places + n_terms, factors + n_terms * factor_bytes}};
        row->scale =
            pack_row(&row->fixed, limbs, (CpNumber *)float_at(left.first, i * left.stride, n), inner, n);
        cp_fixed_set_factors(&row->fixed, limbs, multiplier, n);
        n_terms += row->fixed.count;
        job.n_rows += row->scale != NO_EXPONENT;
    }
    if (job.n_rows == 0)
        return;
    const gboolean is_large = n_terms * sum.n_columns >= MIN_TERMS_FOR_THREADS;
    const guint fitting = MAX(TILE_BYTES / (inner * (2 * n + 1) * sizeof(Limb)), MIN_TILE_COLUMNS);
    const guint n_tiles = MAX((sum.n_columns + fitting - 1) / fitting, is_large ? 4 : 1);
    job.tile_width = ((sum.n_columns + n_tiles - 1) / n_tiles + 7) / 8 * 8;
    cp_run_each(multiply_tile, &job, (sum.n_columns + job.tile_width - 1) / job.tile_width, is_large);
}

KERNEL void add_product_with(CpArith *arith, CpWindow sum, CpWindow left, CpWindow right, guint n)
{
    if (left.n_columns <= 2 || sum.n_rows == 1 || left.n_columns > MAX_PACKED_TERMS)
        add_product_by_terms(arith, sum, left, right, n);
    else
        add_product_packed(arith, sum, left, right, n);
}

void cp_float_add_product(CpArith *arith, CpWindow sum, CpWindow left, CpWindow right)
{
    switch (limbs_of(arith)) {
    case 2:
        add_product_with(arith, sum, left, right, 2);
        break;
    case 3:
        add_product_with(arith, sum, left, right, 3);
        break;
    case 4:
        add_product_with(arith, sum, left, right, 4);
        break;
    default:
        add_product_with(arith, sum, left, right, limbs_of(arith));
    }
}
