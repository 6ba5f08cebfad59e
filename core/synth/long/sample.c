#include "core/synth/long/sample.h"

#include <string.h>

CpLongSpan cp_long_span(const CpLongValues *values, guint interval)
{
    const CpLongInterval *own = cp_long_interval(values->policy, interval);
    gsize n = values->blocks->game->n_phases;
    return (CpLongSpan){values,
                        own->row,
                        values->interval_blocks[interval],
                        own->from,
                        values->seams + interval * n,
                        values->seams + (interval + 1) * n};
}

static void apply(CpLongValue *results, const CpLongSpan *span, const CpReal *lines, guint n_lines)
{
    const CpLongBlocks *blocks = span->values->blocks;
    guint n = blocks->game->n_phases, n_down = blocks->game->n_down;
    g_autofree CpLongTerm *terms = g_new(CpLongTerm, blocks->n_weights);
    for (guint i = 0; i < n_lines; i++) {
        const CpReal *line = lines + (gsize)i * blocks->width;
        guint n_terms = 0;
        for (guint j = 0; j < blocks->n_weights; j++)
            if (line[j].sign != 0)
                terms[n_terms++] = (CpLongTerm){&line[j], j < n_down ? &span->below[j]
                                                          : j < n    ? &span->above[j]
                                                                     : &span->values->exits[j - n]};
        CpReal earning = cp_long_earning(blocks, line + blocks->n_weights, span->from);
        cp_long_values_mix(&results[i], span->values, &earning, terms, n_terms);
    }
}

CpLongValue *cp_long_span_split(const CpLongSpan *span, CpLongSpan *lower, CpLongSpan *upper)
{
    guint n = span->values->blocks->game->n_phases;
    CpLongValue *seam = g_new(CpLongValue, n + 1);
    apply(seam, span, span->block->seam, n);
    *lower = *upper = *span;
    lower->block = span->block->lower;
    upper->block = span->block->upper;
    upper->from += lower->block->length;
    lower->above = upper->below = seam;
    return seam;
}

CpLongValue *cp_long_span_sample(const CpLongSpan *span)
{
    const CpLongGame *game = span->values->blocks->game;
    CpLongValue *sample = g_new(CpLongValue, game->n_states + game->n_phases),
                *phases = sample + game->n_states;
    memcpy(phases, span->below, game->n_down * sizeof *phases);
    apply(phases + game->n_down, span, span->block->peeks, game->n_phases - game->n_down);
    CpLongSpan level = *span;
    level.above = phases;
    apply(sample, &level, span->row->states, game->n_states);
    return sample;
}

static CpLongValue *descend(const CpLongSpan *span, CpWide level)
{
    if (level == span->from)
        return cp_long_span_sample(span);
    CpLongSpan lower, upper;
    g_autofree CpLongValue *seam = cp_long_span_split(span, &lower, &upper);
    return descend(level < upper.from ? &lower : &upper, level);
}

CpLongValue *cp_long_sample(const CpLongValues *values, CpWide level)
{
    CpLongSpan span = cp_long_span(values, cp_long_policy_locate(values->policy, level));
    return descend(&span, level);
}

CpReal cp_long_value_at(const CpLongValues *values, CpLongPlace place)
{
    g_autofree CpLongValue *sample = cp_long_sample(values, place.level);
    return cp_long_values_above(values, &sample[place.state], CP_LONG_ZERO);
}

/* A step on the spot adds no error, so a move that only stands still shows its gain however small. */
static void add_step(CpReal *sum, CpReal *size, const CpLongValues *values, const CpReal *weight,
                     const CpLongValue *from, const CpLongValue *to)
{
    if (from == to)
        return;
    CpReal step = cp_long_values_above(values, to, from->hub);
    cp_real_sub(&step, &step, &from->offset);
    cp_real_addmul(sum, weight, &step);
    cp_real_add_size(size, weight, &from->size);
    cp_real_add_size(size, weight, &to->size);
    cp_real_add_size(size, weight, &values->gap_sizes[to->hub * values->n_hubs + from->hub]);
}

CpReal cp_long_advantage(CpReal *size, const CpLongValues *values, const CpLongValue *sample,
                         CpLongPlace place, const CpLongMove *move)
{
    const CpLongBlocks *blocks = values->blocks;
    const CpLongGame *game = blocks->game;
    const CpLongValue *own = &sample[place.state], *ends = values->exits + game->n_resets;
    CpReal sum = cp_long_earning(blocks, move->rounded_earning, place.level), one = cp_real_power(0), weight;
    *size = (CpReal){0};
    cp_real_add_size(size, &one, &sum);
    for (const CpLongEdge *edge = move->edges; edge < move->edges + move->n_edges; edge++) {
        const CpLongValue *next =
            edge->kind == CP_LONG_END     ? &ends[edge->target]
            : edge->kind == CP_LONG_RESET ? &values->exits[edge->target]
            : edge->shift == 0            ? &sample[edge->target]
                               : &sample[game->n_states + cp_long_phase(game, edge->target, edge->shift)];
        const CpLongPlace *reset = edge->kind == CP_LONG_RESET ? &game->resets[edge->target] : NULL;
        if (reset == NULL || reset->state != place.state || reset->level != place.level)
            add_step(&sum, size, values, &edge->rounded, own, next);
    }
    if (blocks->has_bonus) {
        cp_real_mul(&weight, &blocks->bonus.charge, &move->rounded_duration);
        cp_real_sub(&sum, &sum, &weight);
    } else {
        weight = move->rounded_duration;
        weight.exponent -= cp_wide_power(CP_LONG_MORTALITY_BITS);
        add_step(&sum, size, values, &weight, own, &ends[game->never]);
    }
    return sum;
}
