#include "core/model/compiler.h"

#include <string.h>

#include "core/base/decimal.h"
#include "core/document/folding.h"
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
    g_autoptr(GString) message = g_string_new(NULL);
    g_string_vprintf(message, format, arguments);
    for (const CpIndex *index = compiler->calculator.index; index != NULL; index = index->outer) {
        g_autofree char *value = index->n_uses > 0 ? cp_expression_of_integer(index->value) : NULL;
        if (value != NULL)
            g_string_append_printf(message, " (where %s is %s)", index->name, value);
    }
    add_fault(compiler, severity, field, message->str);
}

gboolean cp_compiler_fail(CpCompiler *compiler, const CpField *field, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    compiler->n_failures++;
    report(compiler, compiler->severity, field, format, arguments);
    va_end(arguments);
    return FALSE;
}

void cp_compiler_warn(CpCompiler *compiler, const CpField *field, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    if (!compiler->is_quiet)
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

gboolean cp_compiler_spend(CpCompiler *compiler, guint64 work)
{
    compiler->calculator.work += work;
    /* Looking at the clock costs as much as the shortest steps. */
    const gboolean may_skip = work < 64 && ++compiler->n_short_steps % 64 != 0;
    return is_within_budget(compiler) && (may_skip || cp_compiler_continues(compiler));
}

static gboolean move_on(CpCompiler *compiler, CpLineKind kind, gboolean takes_folded)
{
    const CpDocument *document = compiler->model->document;
    const guint n_lines = cp_document_n_lines(document);
    g_clear_pointer(&compiler->unfolded, cp_line_unref);
    for (guint i = compiler->place.number; i < n_lines && !compiler->has_stopped; i++) {
        const CpLine *line = cp_document_skim(document, i);
        if (line->kind != kind || (cp_document_is_folded(document, i) && !takes_folded))
            continue;
        if (cp_document_is_folded(document, i))
            line = compiler->unfolded = cp_document_read(document, i);
        compiler->place = (CpPlace){line, i + 1};
        if (cp_compiler_continues(compiler))
            return TRUE;
    }
    compiler->place = (CpPlace){0};
    return FALSE;
}

gboolean cp_compiler_next(CpCompiler *compiler, CpLineKind kind)
{
    return move_on(compiler, kind, TRUE);
}

gboolean cp_compiler_next_family(CpCompiler *compiler)
{
    while (move_on(compiler, CP_LINE_ACTION, FALSE))
        if (cp_action_has_family(compiler->place.line))
            return TRUE;
    return FALSE;
}

void cp_compile_single(CpModelStorage *storage, CpCompiler *compiler, CpLineKind kind, const char *keyword,
                       CpLineCompiler compile, const char *example)
{
    guint first = 0;
    while (cp_compiler_next(compiler, kind)) {
        if (first > 0) {
            cp_compiler_fail(compiler, NULL, "line %u gives '%s' already: remove one", first, keyword);
            continue;
        }
        first = compiler->place.number;
        compile(storage, compiler, compiler->place.line);
    }
    if (first == 0 && example != NULL)
        cp_compiler_fail(compiler, NULL, "there is no %s: set one, as in '%s'", keyword, example);
}

char *cp_compiler_show(const fmpq_t number)
{
    if (fmpq_height_bits(number) <= LONGEST_SHOWN_BITS)
        return cp_fmpq_text(number);
    g_autofree char *decimal = cp_decimal_of_fraction(number, 10, CP_ROUND_NEAREST_FROM_BELOW);
    return g_strconcat("about ", decimal, NULL);
}

static void begin_reading(CpScanner *scanner, CpCompiler *compiler, const CpField *field)
{
    /* A family reads its expressions over and over. */
    if (compiler->calculator.index != NULL)
        compiler->calculator.work += field->end - field->start;
    cp_scanner_init(scanner, field->text);
}

static gboolean fail_reading(CpCompiler *compiler, const CpField *field, const CpScanner *scanner)
{
    const CpField part = {.start = field->start + scanner->failure_offset};
    return is_within_budget(compiler) && cp_compiler_fail(compiler, &part, "%s", scanner->message);
}

gboolean cp_compiler_number(fmpq_t value, CpCompiler *compiler, const CpField *field)
{
    g_auto(CpScanner) scanner;
    begin_reading(&scanner, compiler, field);
    if (!compiler->has_stopped && cp_calculator_read(value, &compiler->calculator, &scanner))
        return TRUE;
    fmpq_zero(value);
    return fail_reading(compiler, field, &scanner);
}

gboolean cp_compiler_polynomial(fmpq_poly_t value, CpCompiler *compiler, const CpField *field)
{
    g_auto(CpScanner) scanner;
    begin_reading(&scanner, compiler, field);
    if (!compiler->has_stopped &&
        cp_calculator_read_polynomial(value, &compiler->calculator, &scanner, compiler->model->counter_name))
        return TRUE;
    fmpq_poly_zero(value);
    return fail_reading(compiler, field, &scanner);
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

gboolean cp_compiler_span(CpCounterSpan *span, CpCompiler *compiler, const CpRangeSyntax *range)
{
    fmpz_zero(span->from);
    fmpz_zero(span->to);
    span->has_end = FALSE;
    const gboolean is_sound =
        range->from.text == NULL || cp_compiler_range(span->from, span->to, &span->has_end, compiler, range);
    if (!is_sound) {
        span->has_end = TRUE;
        fmpz_zero(span->from);
        fmpz_set_si(span->to, -1);
    }
    cp_auto_fmpz(width);
    fmpz_sub(width, span->to, span->from);
    /* In a family that is how a member is left out. */
    if (span->has_end && fmpz_cmp_si(width, -1) < 0 && compiler->calculator.index == NULL)
        cp_compiler_warn(compiler, &range->from, "this %s runs backwards, so it admits no counter value",
                         compiler->place.line->kind == CP_LINE_ACTION ? "guard" : "range");
    if (fmpz_sgn(span->from) < 0)
        fmpz_zero(span->from);
    return is_sound;
}

guint cp_compiler_state(CpCompiler *compiler, const CpField *name)
{
    const guint state = cp_model_find_state(compiler->model, name->text);
    if (state == CP_NO_INDEX)
        cp_compiler_fail(compiler, name, "there is no state '%s': check the spelling, or add a 'state' line",
                         name->text);
    return state;
}

gboolean cp_compiler_weight(fmpq_t weight, CpCompiler *compiler, const CpField *field, const char *what)
{
    if (!cp_compiler_number(weight, compiler, field))
        return FALSE;
    if (fmpq_sgn(weight) >= 0)
        return TRUE;
    g_autofree char *shown = cp_compiler_show(weight);
    fmpq_zero(weight);
    return cp_compiler_fail(compiler, field, "a %s cannot be negative, but this is %s", what, shown);
}

static gboolean charge(CpCompiler *compiler, fmpq_t value, const CpField *field)
{
    const char *excess = cp_calculator_charge(&compiler->calculator, value);
    if (excess == NULL)
        return TRUE;
    fmpq_zero(value);
    return is_within_budget(compiler) && cp_compiler_fail(compiler, field, "%s", excess);
}

gboolean cp_compiler_add(fmpq_t sum, CpCompiler *compiler, const fmpq_t weight, const CpField *field)
{
    fmpq_add(sum, sum, weight);
    return charge(compiler, sum, field);
}

gboolean cp_compiler_share(fmpq_t share, CpCompiler *compiler, const fmpq_t sum, guint n_omitted,
                           const CpField *owner)
{
    fmpq_one(share);
    fmpq_sub(share, share, sum);
    const int sign = fmpq_sgn(share);
    if (sign < 0 || (sign > 0 && n_omitted == 0)) {
        fmpq_abs(share, share);
        g_autofree char *shown = cp_compiler_show(sum);
        g_autofree char *difference = cp_compiler_show(share);
        fmpq_zero(share);
        return cp_compiler_fail(compiler, owner, "the probabilities of '%s' sum to %s, not 1: %s %s",
                                owner->text, shown, sign > 0 ? "add" : "take away", difference);
    }
    cp_auto_fmpz(count);
    fmpz_set_ui(count, MAX(n_omitted, 1));
    fmpq_div_fmpz(share, share, count);
    for (guint i = 0; i < n_omitted; i++)
        if (!charge(compiler, share, owner))
            return FALSE;
    return TRUE;
}

gboolean cp_compiler_distribution(fmpq *probabilities, CpCompiler *compiler, const CpField *first,
                                  gsize stride, guint count, const CpField *owner)
{
    cp_auto_fmpq(sum);
    guint n_omitted = 0;
    gboolean sound = TRUE;
    for (guint i = 0; i < count; i++) {
        const CpField *field = G_STRUCT_MEMBER_P(first, i * stride);
        if (field->text == NULL)
            n_omitted++;
        else
            sound &= cp_compiler_weight(probabilities + i, compiler, field, "probability") &&
                     cp_compiler_add(sum, compiler, probabilities + i, field);
    }
    cp_auto_fmpq(share);
    if (!sound || !cp_compiler_share(share, compiler, sum, n_omitted, owner))
        return FALSE;
    for (guint i = 0; i < count; i++) {
        const CpField *field = G_STRUCT_MEMBER_P(first, i * stride);
        if (field->text == NULL)
            fmpq_set(probabilities + i, share);
    }
    return TRUE;
}
