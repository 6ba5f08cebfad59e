/* Matrices whose rows are probability distributions, and the two things that the engine does with them:
 * going on by another matrix, and going round a loop until it is left.
 *
 * The last outcomes are sinks, where a play ends; every operation carries them along. The very last is
 * "lost", which also takes the plays that loop for ever. Tallies may follow it, and are carried along too.
 *
 * Floats have no radius, so a matrix counts their roundings. By the Markov chain tree theorem, a probability
 * of absorption is a ratio of two sums of products that take one entry from each row. Scaling the entries of
 * one row by factors within exp(u) therefore moves it by a factor within exp(2u), however long the chain
 * runs. Each operation is an exact one on rows scaled so, and the errors of all operations just add up.
 * Expected tallies and long-run averages are such ratios too; docs/rewards.md has the proof. */
#pragma once

#include "core/arith/dense/tally.h"
#include "core/base/value.h"

typedef struct {
    CpArith *arith;
    guint n_rows, n_columns; /* the columns include the sinks and the tallies */
    guint n_sinks;
    CpTallies tallies;
    CpNumber *numbers;
    gsize stride; /* 0 in a matrix made after a failure: its rows are one, so it takes no memory */
    /* Both in units of 2^-precision, as logarithms. In any chain that has these rows once, they move a
     * probability of absorption by at most `error`. Their sums are within `defect` of 1. */
    double error, defect;
} CpMatrix;

/* All zeros, for the caller to fill with fractions. */
CpMatrix *cp_matrix_new(CpArith *arith, guint n_rows, guint n_columns, guint n_sinks);
/* Likewise, with tallies after the outcomes. */
CpMatrix *cp_matrix_new_tallying(CpArith *arith, guint n_rows, guint n_outcomes, guint n_sinks,
                                 CpTallies tallies);
void cp_matrix_free(CpMatrix *matrix);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpMatrix, cp_matrix_free)

/* Frees *matrix, and puts another in its place. */
void cp_matrix_replace(CpMatrix **matrix, CpMatrix *other);

static inline CpNumber *cp_matrix_at(const CpMatrix *matrix, guint row, guint column)
{
    return cp_number_at(matrix->arith, matrix->numbers, row * matrix->stride + column);
}

static inline guint cp_matrix_n_outcomes(const CpMatrix *matrix)
{
    return matrix->n_columns - cp_tallies_count(&matrix->tallies);
}

static inline guint cp_matrix_first_sink(const CpMatrix *matrix)
{
    return cp_matrix_n_outcomes(matrix) - matrix->n_sinks;
}

static inline guint cp_matrix_tally(const CpMatrix *matrix, CpTallySeries series, guint power)
{
    return cp_matrix_n_outcomes(matrix) + matrix->tallies.first[series] + power;
}

static inline CpWindow cp_matrix_window(const CpMatrix *matrix, guint row, guint n_rows, guint column,
                                        guint n_columns)
{
    return (CpWindow){cp_matrix_at(matrix, row, column), n_rows, n_columns, matrix->stride};
}

static inline gboolean cp_matrix_is_zero(const CpMatrix *matrix, guint row, guint column)
{
    return matrix->arith->ops->is_zero(cp_matrix_at(matrix, row, column));
}

/* How many coefficients a row's series has, up to the last that is not zero. */
guint cp_matrix_series_length(const CpMatrix *matrix, guint row, CpTallySeries series);

/* Each entry may be set once. */
void cp_matrix_set(CpMatrix *matrix, guint row, guint column, const fmpq_t probability);
void cp_matrix_add(CpMatrix *matrix, guint row, guint column, const CpMatrix *other, guint other_row,
                   guint other_column);

CpMatrix *cp_matrix_rows(const CpMatrix *matrix, guint first, guint count);

/* The same outcomes with other tallies, all zero. */
CpMatrix *cp_matrix_retally(const CpMatrix *matrix, CpTallies tallies);

/* sum += term, and sum += left * right. Neither counts roundings. */
void cp_window_add(CpArith *arith, CpWindow sum, CpWindow term);
void cp_window_add_product(CpArith *arith, CpWindow sum, CpWindow left, CpWindow right);

/* Where the mass in some columns goes. */
typedef struct {
    guint column, count;
    const CpMatrix *next; /* it goes on by `count` rows of this; with NULL it stays, at column to[0] */
    guint next_row;
    guint split; /* the columns of `next` before this one land from to[0], the others from to[1] */
    guint to[2];
} CpRoute;

/* The result has `n_columns` before its sinks. The routes cover all of the matrix's that are not zero. */
CpMatrix *cp_matrix_route(const CpMatrix *matrix, guint n_columns, const CpRoute *routes, guint n_routes);

/* The first n_rows columns lead back to the rows. Returns the other columns, as they are when the play has
 * left those rows. Frees the matrix. */
CpMatrix *cp_matrix_absorb(CpMatrix *matrix);

/* (I - M)^-1 B for the matrix (M | B), where M is square, its rows may sum to more than 1, and its powers
 * have a finite sum. Not for floats. Frees the matrix. */
CpMatrix *cp_matrix_sum_powers(CpMatrix *matrix);

/* Makes a distribution of so many weights, the last of which is "lost", and scales the tallies after them. */
void cp_row_normalise(CpArith *arith, CpNumber *row, guint n_outcomes, guint n_tallies);

/* Whether the row has a single outcome. */
gboolean cp_matrix_is_certain(const CpMatrix *matrix, guint row);

/* The matrix placed `distance` >= 0 higher on the counter. That is itself unless its tallies depend on the
 * counter; then it is a copy, which *owner is set to. */
const CpMatrix *cp_matrix_shift(CpMatrix **owner, const CpMatrix *matrix, const fmpz_t distance);
/* sum += what that adds to these tallies. */
void cp_window_add_shift(CpArith *arith, const CpTallies *tallies, CpWindow sum, CpWindow term,
                         const fmpz_t distance);

/* An enclosure of the true entry. */
void cp_matrix_get_ball(arb_t ball, const CpMatrix *matrix, guint row, guint column);

/* Narrows a probability by what is known of an entry, and keeps a fraction that it has. */
void cp_matrix_narrow_value(CpValue *value, const CpMatrix *matrix, guint row, guint column, slong precision);

/* A copy of floats in floats of the same precision, or in balls that hold exactly what they store. It keeps
 * their count of errors, which the balls' operations go on adding to. */
CpMatrix *cp_matrix_as_stored(const CpMatrix *floats, CpArith *arith);
/* Makes enclosures of what has been computed from such balls, by that count and the floats' precision. */
void cp_matrix_widen(CpMatrix *balls, double error, slong precision);

/* Between balls and any other kind but rationals. Floats fail on a ball that may be zero. */
CpMatrix *cp_matrix_to_balls(const CpMatrix *matrix, CpArith *balls);
CpMatrix *cp_matrix_from_balls(const CpMatrix *matrix, CpArith *arith);

static inline arb_ptr cp_matrix_ball(const CpMatrix *balls, guint row, guint column)
{
    return (arb_ptr)cp_matrix_at(balls, row, column);
}
