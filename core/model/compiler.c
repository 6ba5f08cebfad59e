#include "core/model/compiler.h"

#include <string.h>

#include "core/base/decimal.h"
#include "core/document/limits.h"

enum {
    MAX_FAULTS = 200, /* of each severity */
    LONGEST_SHOWN_BITS = 200,
};

static void add_fault(CpCompiler *compiler, CpSeverity severity, const CpField *field, const char *message)
{
    const CpLine *line = compiler->place.line;
    guint column = 1;
    if (line != NULL)
        column = cp_line_column(line, field != NULL ? field->start : strspn(line->text, " \t"));
    cp_faults_add(compiler->faults, severity, line != NULL ? line->id : CP_NO_LINE,
                  MAX(compiler->place.number, 1), column, "%s", message);
    compiler->n_faults[severity]++;
    if (severity != CP_FAULT_WARNING && compiler->first_fault == NULL)
        compiler->first_fault = cp_faults_get(compiler->faults, cp_faults_count(compiler->faults) - 1);
}

G_GNUC_PRINTF(4, 0)
static void report(CpCompiler *compiler, CpSeverity severity, const CpField *field, const char *format,
                   va_list arguments)
{
    const gboolean is_first = severity != CP_FAULT_WARNING && compiler->first_fault == NULL;
    if (compiler->has_stopped || (compiler->n_faults[severity] >= MAX_FAULTS && !is_first))
        return;
    g_autofree char *message = g_strdup_vprintf(format, arguments);
    add_fault(compiler, severity, field, message);
}

gboolean cp_compiler_fail(CpCompiler *compiler, const CpField *field, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    report(compiler, compiler->severity, field, format, arguments);
    va_end(arguments);
    return FALSE;
}

void cp_compiler_warn(CpCompiler *compiler, const CpField *field, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    report(compiler, CP_FAULT_WARNING, field, format, arguments);
    va_end(arguments);
}

static void stop(CpCompiler *compiler, const char *reason)
{
    if (reason == NULL || compiler->has_stopped)
        return;
    g_autofree char *message = g_strconcat("reading stopped here: ", reason, NULL);
    add_fault(compiler, CP_FAULT_ERROR, NULL, message);
    compiler->has_stopped = TRUE;
}

static gboolean is_within_budget(CpCompiler *compiler)
{
    stop(compiler, cp_calculator_exhausted(&compiler->calculator));
    return !compiler->has_stopped;
}

gboolean cp_compiler_continues(CpCompiler *compiler)
{
    stop(compiler, cp_control_reason(compiler->control));
    return !compiler->has_stopped;
}

gboolean cp_compiler_next(CpCompiler *compiler, CpLineKind kind)
{
    const CpDocument *document = compiler->model->document;
    const guint n_lines = cp_document_n_lines(document);
    for (guint i = compiler->place.number; i < n_lines && !compiler->has_stopped; i++) {
        const CpLine *line = cp_document_line(document, i);
        if (line->kind != kind)
            continue;
        compiler->place = (CpPlace){line, i + 1};
        if (cp_compiler_continues(compiler))
            return TRUE;
    }
    compiler->place = (CpPlace){0};
    return FALSE;
}

char *cp_compiler_show(const fmpq_t number)
{
    if (fmpq_height_bits(number) <= LONGEST_SHOWN_BITS)
        return cp_fmpq_text(number);
    cp_auto_fmpq(size);
    fmpq_abs(size, number);
    g_autofree char *decimal = cp_decimal_of_fraction(size, 10, CP_ROUND_NEAREST_FROM_BELOW);
    return g_strconcat("about ", fmpq_sgn(number) < 0 ? "-" : "", decimal, NULL);
}

gboolean cp_compiler_number(fmpq_t value, CpCompiler *compiler, const CpField *field)
{
    g_auto(CpScanner) scanner;
    cp_scanner_init(&scanner, field->text);
    if (!compiler->has_stopped && cp_calculator_read(value, &compiler->calculator, &scanner))
        return TRUE;
    fmpq_zero(value);
    if (!is_within_budget(compiler))
        return FALSE;
    const CpField part = {.start = field->start + scanner.failure_offset};
    return cp_compiler_fail(compiler, &part, "%s", scanner.message);
}

gboolean cp_compiler_integer(fmpz_t value, CpCompiler *compiler, const CpField *field, const char *what)
{
    cp_auto_fmpq(number);
    if (!cp_compiler_number(number, compiler, field))
        return FALSE;
    if (!fmpz_is_one(fmpq_denref(number))) {
        g_autofree char *shown = cp_compiler_show(number);
        return cp_compiler_fail(compiler, field, "%s must be an integer, but this is %s", what, shown);
    }
    fmpz_set(value, fmpq_numref(number));
    return TRUE;
}

gboolean cp_compiler_counter(fmpz_t value, CpCompiler *compiler, const CpField *field)
{
    if (!cp_compiler_integer(value, compiler, field, "a counter value"))
        return FALSE;
    if (cp_counter_is_within_limit(value))
        return TRUE;
    fmpz_zero(value);
    return cp_compiler_fail(compiler, field, "this counter value is past the limit of 10^%d",
                            CP_MAX_COUNTER_EXPONENT);
}

gboolean cp_compiler_range(fmpz_t from, fmpz_t to, gboolean *has_end, CpCompiler *compiler,
                           const CpRangeSyntax *range)
{
    *has_end = !range->has_dots || range->to.text != NULL;
    if (!cp_compiler_counter(from, compiler, &range->from))
        return FALSE;
    fmpz_set(to, from);
    if (range->to.text == NULL)
        return TRUE;
    if (g_ascii_strcasecmp(range->to.text, "inf") == 0 &&
        cp_constants_get(compiler->model->constants, range->to.text) == NULL)
        return cp_compiler_fail(compiler, &range->to, "a range with no end has nothing after its dots: 8..");
    return cp_compiler_counter(to, compiler, &range->to);
}

guint cp_compiler_state(CpCompiler *compiler, const CpField *name)
{
    const guint state = cp_model_find_state(compiler->model, name->text);
    if (state == CP_NO_INDEX)
        cp_compiler_fail(compiler, name, "there is no state '%s': check the spelling, or add a 'state' line",
                         name->text);
    return state;
}

static gboolean fail_on_sum(CpCompiler *compiler, const CpField *owner, const fmpq_t rest)
{
    cp_auto_fmpq(number);
    fmpq_one(number);
    fmpq_sub(number, number, rest);
    g_autofree char *sum = cp_compiler_show(number);
    fmpq_abs(number, rest);
    g_autofree char *difference = cp_compiler_show(number);
    return cp_compiler_fail(compiler, owner, "the probabilities of '%s' sum to %s, not 1: %s %s", owner->text,
                            sum, fmpq_sgn(rest) > 0 ? "add" : "take away", difference);
}

/* Takes a probability from what is left. */
static gboolean take_probability(fmpq_t probability, fmpq_t rest, CpCompiler *compiler, const CpField *field)
{
    if (!cp_compiler_number(probability, compiler, field))
        return FALSE;
    if (fmpq_sgn(probability) < 0) {
        g_autofree char *shown = cp_compiler_show(probability);
        return cp_compiler_fail(compiler, field, "a probability cannot be negative, but this is %s", shown);
    }
    fmpq_sub(rest, rest, probability);
    const char *excess = cp_calculator_charge(&compiler->calculator, rest);
    if (excess == NULL)
        return TRUE;
    fmpq_zero(rest);
    return is_within_budget(compiler) && cp_compiler_fail(compiler, field, "%s", excess);
}

gboolean cp_compiler_distribution(fmpq *probabilities, CpCompiler *compiler, const CpField *first,
                                  gsize stride, guint count, const CpField *owner)
{
    cp_auto_fmpq(rest);
    fmpq_one(rest);
    guint n_omitted = 0;
    gboolean sound = TRUE;
    for (guint i = 0; i < count; i++) {
        const CpField *field = G_STRUCT_MEMBER_P(first, i * stride);
        if (field->text == NULL)
            n_omitted++;
        else
            sound &= take_probability(probabilities + i, rest, compiler, field);
    }
    if (!sound)
        return FALSE;
    if (n_omitted == 0 || fmpq_sgn(rest) < 0)
        return fmpq_is_zero(rest) || fail_on_sum(compiler, owner, rest);

    cp_auto_fmpz(shares);
    fmpz_set_ui(shares, n_omitted);
    fmpq_div_fmpz(rest, rest, shares);
    for (guint i = 0; i < count; i++) {
        const CpField *field = G_STRUCT_MEMBER_P(first, i * stride);
        if (field->text != NULL)
            continue;
        const char *excess = cp_calculator_charge(&compiler->calculator, rest);
        if (excess != NULL)
            return is_within_budget(compiler) && cp_compiler_fail(compiler, owner, "%s", excess);
        fmpq_set(probabilities + i, rest);
    }
    return TRUE;
}
