#include "tests/synth/requests.h"

#include "core/chain/solve/evaluate.h"
#include "core/model/choices.h"
#include "tests/support/enumeration.h"

static void fixture_integer(fmpz_t integer, const char *expression)
{
    cp_auto_fmpq(number);
    fixture_number(number, expression);
    fmpz_set(integer, fmpq_numref(number));
}

CpStrategyClass *requested_class(const CpModel *model, Request request, GError **error)
{
    g_autofree char *count = g_strdup_printf("%u", request.intervals);
    const CpClassRequest given = {FALSE,          request.partition,  count, request.size,
                                  request.cyclic, request.randomised, TRUE};
    return cp_class_read(model, &given, NULL, error);
}

CpSynthesis *try_request(const CpModel *model, Request request, GError **error)
{
    g_autoptr(CpStrategyClass) class = requested_class(model, request, error);
    if (class == NULL)
        return NULL;
    cp_auto_fmpq(gap);
    if (request.gap != NULL) {
        fixture_number(gap, request.gap);
        request.options.gap = gap;
    }
    return cp_synthesise(model, request.question != NULL ? request.question : model->asked, class,
                         &request.options, request.control, error);
}

static void assert_fits_sizes(const CpModel *model, const CpPartition *partition, Request request)
{
    cp_auto_fmpz(size);
    cp_auto_fmpz(needed);
    cp_auto_fmpz(length);
    fixture_integer(size, request.size);
    g_assert_true(request.cyclic
                      ? partition->n_intervals == 1 || (partition->repeats && partition->repeat_index == 0)
                      : !partition->repeats);
    for (guint i = 0; i < partition->n_intervals; i++) {
        if (cp_partition_end(length, partition, i))
            fmpz_add_ui(length, length, 1);
        else if (model->is_bounded)
            fmpz_add_ui(length, model->bound, model->bound_stays);
        else
            fmpz_add_ui(length, &partition->starts[i], 1);
        fmpz_sub(length, length, &partition->starts[i]);
        fmpz_cdiv_q(length, length, size);
        fmpz_add(needed, needed, length);
    }
    g_assert_cmpint(fmpz_cmp_ui(needed, request.intervals), <=, 0);
}

static void assert_coarsens(const CpPartition *partition, const CpPartition *given)
{
    for (guint i = 0; i < partition->n_intervals; i++)
        g_assert_true(fmpz_equal(&partition->starts[i],
                                 &given->starts[cp_partition_locate(given, &partition->starts[i])]));
    if (partition->repeats) {
        g_assert_true(given->repeats && fmpz_equal(partition->period_end, given->period_end));
        g_assert_true(
            fmpz_equal(&partition->starts[partition->repeat_index], &given->starts[given->repeat_index]));
    }
}

static void assert_obeys_guards(const CpModel *model, const CpStrategy *strategy)
{
    for (guint state = 0; state < model->n_states; state++) {
        g_autofree gboolean *allowed = g_new(gboolean, model->states[state].n_actions + 1);
        for (guint i = 0; i < strategy->partition->n_intervals; i++) {
            const CpMix *mix = cp_strategy_mix(strategy, i, state);
            const CpCellKind kind = cp_model_cell(allowed, model, strategy->partition, i, state);
            g_assert_cmpint(kind, ==, mix->n_picks > 0 ? CP_CELL_OPEN : CP_CELL_NO_CHOICE);
            for (guint pick = 0; pick < mix->n_picks; pick++)
                g_assert_true(allowed[mix->picks[pick].action]);
        }
    }
}

CpSynthesis *request_synthesis(const CpModel *model, Request request)
{
    g_autoptr(GError) error = NULL;
    CpSynthesis *synthesis = try_request(model, request, &error);
    g_assert_no_error(error);
    const CpStrategy *strategy = synthesis->strategy;
    if (strategy == NULL)
        return synthesis;
    g_autoptr(CpStrategyClass) class = requested_class(model, request, NULL);
    const CpPartition *given = class->partition;
    if (given != NULL)
        assert_coarsens(strategy->partition, given);
    else
        assert_fits_sizes(model, strategy->partition, request);
    g_assert_true(request.randomised || cp_strategy_is_pure(strategy));
    assert_obeys_guards(model, strategy);
    cp_auto_value(value);
    g_assert_true(cp_evaluate(&value, model, model->asked, strategy, 20, NULL, NULL));
    g_assert_true(arb_overlaps(value.ball, synthesis->value.ball));
    assert_within_limit(model, &value, synthesis);
    return synthesis;
}

char *random_model_move(const char *text, const char *range)
{
    g_autofree char *model = g_strndup(text, strstr(text, "strategy given") - text);
    g_autoptr(GRegex) lines = g_regex_new("(bound .*\n)?start .*\n", 0, 0, NULL);
    return range != NULL ? g_regex_replace_literal(lines, model, -1, 0, range, 0, NULL)
                         : g_steal_pointer(&model);
}

char *random_question_stretch(const char *text, const char *bound, const char *start)
{
    const char *const changes[][2] = {{"(?<=^bound )\\d+", bound}, {"(?<=^start s0 at )\\d+", start}};
    char *stretched = random_model_move(text, NULL);
    for (gsize i = 0; i < G_N_ELEMENTS(changes); i++) {
        if (changes[i][1] == NULL)
            continue;
        g_autoptr(GRegex) number = g_regex_new(changes[i][0], G_REGEX_MULTILINE, 0, NULL);
        g_autofree char *before = stretched;
        stretched = g_regex_replace_literal(number, before, -1, 0, changes[i][1], 0, NULL);
    }
    return stretched;
}

CpModel *model_with_threshold(const char *text, const fmpq_t threshold)
{
    g_autofree char *number = cp_fmpq_text(threshold);
    g_autofree char *whole = g_strdup_printf("%sthreshold %s\n", text, number);
    return fixture_model(whole);
}

typedef struct {
    gboolean has_member;
    CpValue *value;
} Best;

static void consider(const CpModel *model, const CpStrategy *strategy, gpointer user_data)
{
    Best *best = user_data;
    cp_auto_value(value);
    g_assert_true(cp_evaluate(&value, model, model->asked, strategy, 25, NULL, NULL));
    const int side = arf_cmp(arb_midref(value.ball), arb_midref(best->value->ball));
    if (!best->has_member || (model->asked->direction == CP_MAXIMISE ? side > 0 : side < 0))
        cp_value_set(best->value, &value);
    best->has_member = TRUE;
}

gboolean enumerate_best(CpValue *value, const CpModel *model, Request request, guint steps)
{
    Best best = {FALSE, value};
    const Enumeration enumeration = {model, steps, consider, &best};
    if (request.partition != NULL) {
        g_autoptr(CpPartition) partition = cp_model_parse_partition(model, request.partition, NULL);
        enumerate_strategies(&enumeration, partition);
    } else {
        enumerate_partitions(&enumeration, request.intervals, g_ascii_strtoll(request.size, NULL, 10),
                             request.cyclic);
    }
    return best.has_member;
}

/* That `smaller` is at most `larger` plus that share of its size, as far as the enclosures tell. */
static void assert_ordered(const CpValue *smaller, const CpValue *larger, double slack)
{
    cp_auto_arf(low);
    cp_auto_arf(high);
    cp_auto_arf(share);
    cp_value_lower(low, smaller);
    cp_value_upper(high, larger);
    arf_set_d(share, slack);
    if (arf_is_finite(high))
        arf_mul(share, share, high, ARF_PREC_EXACT, ARF_RND_UP);
    arf_abs(share, share);
    arf_add(high, high, share, ARF_PREC_EXACT, ARF_RND_UP);
    if (arf_cmp(low, high) > 0)
        g_error("%s is above %s", cp_value_text(smaller, 20), cp_value_text(larger, 20));
}

void assert_within_limit(const CpModel *model, const CpValue *value, const CpSynthesis *synthesis)
{
    if (model->asked->direction == CP_MAXIMISE)
        assert_ordered(value, &synthesis->limit, 0);
    else
        assert_ordered(&synthesis->limit, value, 0);
}

void assert_as_good_as(const CpModel *model, const CpValue *value, const CpSynthesis *synthesis)
{
    g_assert_nonnull(synthesis->strategy);
    if (model->asked->direction == CP_MAXIMISE)
        assert_ordered(value, &synthesis->value, 1e-9);
    else
        assert_ordered(&synthesis->value, value, 1e-9);
}

void assert_optimum(const CpModel *model, const CpSynthesis *synthesis, const char *expression)
{
    cp_auto_fmpq(number);
    cp_auto_value(optimum);
    fixture_number(number, expression);
    cp_value_set_exact(&optimum, number, 4096);
    g_assert_true(synthesis->optimal);
    g_assert_false(synthesis->stopped);
    assert_within_limit(model, &optimum, synthesis);
    assert_as_good_as(model, &optimum, synthesis);
    const gboolean is_max = model->asked->direction == CP_MAXIMISE;
    assert_ordered(is_max ? &synthesis->value : &optimum, is_max ? &optimum : &synthesis->value, 0);
}
