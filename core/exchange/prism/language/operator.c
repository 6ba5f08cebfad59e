#include "core/exchange/prism/language/operator.h"

#include <string.h>

#include "core/exchange/prism/language/path.h"

static void accept_direction(CpPrismCursor *cursor, CpPrismProperty *property, const char *suffix)
{
    const gboolean is_min =
        g_ascii_strcasecmp(suffix, "min") == 0 || (*suffix == '\0' && cp_prism_accept(cursor, "min"));
    if (!is_min && *suffix == '\0' && !cp_prism_accept(cursor, "max"))
        return;
    property->has_direction = TRUE;
    property->direction = is_min ? CP_MINIMISE : CP_MAXIMISE;
}

static void parse_test(CpPrismCursor *cursor, CpPrismProperty *property)
{
    for (CpComparison i = CP_AT_LEAST; i <= CP_BELOW; i++) {
        if (cp_prism_accept(cursor, cp_comparison_sign(i))) {
            property->comparison = i;
            property->threshold = cp_prism_parse_expr(cursor);
            return;
        }
    }
    cp_prism_expect(cursor, "=");
    cp_prism_expect(cursor, "?");
}

static void parse_reward_path(CpPrismCursor *cursor, CpPrismProperty *property)
{
    property->measure = CP_MEASURE_TOTAL;
    const CpPrismPlace place = cp_prism_peek(cursor, 0)->place;
    const gboolean stands_alone = cp_prism_sees(cursor, 1, "]") || cp_prism_sees(cursor, 1, "{");
    if (stands_alone && (cp_prism_accept(cursor, "S") || cp_prism_accept(cursor, "LRA"))) {
        property->measure = CP_MEASURE_AVERAGE;
    } else if ((stands_alone || cp_prism_sees(cursor, 1, "<=")) && cp_prism_accept(cursor, "C")) {
        if (cp_prism_accept(cursor, "<="))
            property->window = (CpPrismWindow){.place = place, .latest = cp_prism_parse_expr(cursor)};
    } else if (cp_prism_sees(cursor, 1, "=") && cp_prism_accept(cursor, "I")) {
        cp_prism_expect(cursor, "=");
        property->is_instant = TRUE;
        property->window = (CpPrismWindow){.place = place, .latest = cp_prism_parse_expr(cursor)};
    } else {
        CpPrismProperty path = {0};
        cp_prism_parse_path(cursor, &path);
        if (path.measure != CP_MEASURE_REACH || path.barrier != NULL || cp_prism_has_window(&path.window))
            cp_prism_fail(cursor->context, place,
                          "a reward along this path cannot be expressed, only F, C, I and S");
        property->goal = path.goal;
    }
}

gboolean cp_prism_is_among(const CpPrismToken *token, const char *signs)
{
    return token->kind == CP_TOKEN_SIGN && strchr(signs, *token->text) != NULL;
}

gboolean cp_prism_has_operator(const CpPrismCursor *cursor)
{
    int depth = 0;
    for (guint ahead = 0; cursor->next + ahead < cursor->end && depth >= 0; ahead++) {
        const CpPrismToken *token = cp_prism_peek(cursor, ahead);
        if (cp_prism_is_among(token, "["))
            return TRUE;
        depth += cp_prism_is_among(token, "(") - cp_prism_is_among(token, ")");
        if ((depth == 0 && cp_prism_is_among(token, ",")) ||
            !cp_prism_charge(cursor->context, token->place, 1))
            break;
    }
    return FALSE;
}

/* The letters of an operator, with `*suffix` at any min or max that is joined to them; else NULL. */
static const char *sees_operator(const CpPrismCursor *cursor, const char **suffix)
{
    /* A variable may be called s or t. */
    if (g_ascii_islower(*cp_prism_peek(cursor, 0)->text) && !cp_prism_has_operator(cursor))
        return NULL;
    static const char *const operators[] = {"P", "R", "S", "T", "LRA"};
    const CpPrismToken *token = cp_prism_peek(cursor, 0);
    for (gsize i = 0; token->kind == CP_TOKEN_WORD && i < G_N_ELEMENTS(operators); i++) {
        if (g_ascii_strncasecmp(token->text, operators[i], strlen(operators[i])) != 0)
            continue;
        *suffix = token->text + strlen(operators[i]);
        if (**suffix == '\0' || g_ascii_strcasecmp(*suffix, "min") == 0 ||
            g_ascii_strcasecmp(*suffix, "max") == 0)
            return operators[i];
    }
    return NULL;
}

void cp_prism_refuse_other_query(CpPrismCursor *cursor)
{
    static const char *const refusals[][2] = {
        {"multi", "a query with several objectives cannot be expressed"},
        {"quantile", "a quantile cannot be expressed"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(refusals); i++)
        if (cp_prism_sees(cursor, 0, refusals[i][0]))
            cp_prism_fail(cursor->context, cp_prism_peek(cursor, 0)->place, "%s", refusals[i][1]);
    cp_prism_fail(
        cursor->context, cp_prism_peek(cursor, 0)->place,
        "an expression around or in place of an operator cannot be expressed; a property is one P, R or "
        "S, as in Pmax=? [ F \"goal\" ]");
}

/* `{x>3}`, `{x>3}{min}`, `{x>3}{min}{max}` */
static void parse_braced_filter(CpPrismCursor *cursor, CpPrismProperty *property)
{
    property->start = cp_prism_parse_expr(cursor);
    cp_prism_expect(cursor, "}");
    gboolean has_min = FALSE, has_max = FALSE;
    while (cp_prism_accept(cursor, "{")) {
        if (cp_prism_accept(cursor, "min"))
            has_min = TRUE;
        else if (cp_prism_accept(cursor, "max"))
            has_max = TRUE;
        else
            cp_prism_fail_expecting(cursor, "min or max");
        cp_prism_expect(cursor, "}");
    }
    property->filter = property->threshold != NULL ? CP_FILTER_FORALL
                       : has_min && has_max        ? CP_FILTER_RANGE
                       : has_min                   ? CP_FILTER_MIN
                       : has_max                   ? CP_FILTER_MAX
                                                   : CP_FILTER_STATE;
}

void cp_prism_parse_operator(CpPrismCursor *cursor, CpPrismProperty *property)
{
    const char *suffix = "", *letters = sees_operator(cursor, &suffix);
    if (letters == NULL) {
        cp_prism_refuse_other_query(cursor);
        return;
    }
    cp_prism_take(cursor);
    if (*letters == 'R' && cp_prism_sees(cursor, 0, "{"))
        property->reward = cp_prism_parse_reward_name(cursor);
    if (cp_prism_sees(cursor, 0, "/"))
        cp_prism_fail(cursor->context, cp_prism_peek(cursor, 0)->place,
                      "a ratio of rewards cannot be expressed");
    accept_direction(cursor, property, suffix);
    parse_test(cursor, property);
    cp_prism_expect(cursor, "[");
    if (*letters == 'P') {
        cp_prism_parse_path(cursor, property);
    } else if (*letters == 'R' || *letters == 'T') {
        property->earning = *letters == 'R' ? CP_EARNING_STRUCTURE : CP_EARNING_TIME;
        parse_reward_path(cursor, property);
    } else {
        property->measure = CP_MEASURE_AVERAGE;
        property->earning = CP_EARNING_CONDITION;
        cp_prism_refuse_nesting(cursor);
        property->condition = cp_prism_parse_expr(cursor);
    }
    if (cp_prism_accept(cursor, "{"))
        parse_braced_filter(cursor, property);
    cp_prism_expect(cursor, "]");
}

void cp_prism_ask_whether_possible(CpPrismContext *context, CpPrismProperty *property, gboolean is_possible)
{
    property->measure = CP_MEASURE_REACH;
    property->threshold = cp_prism_expr_small(context, CP_OP_NUMBER, property->place, 0);
    property->comparison = CP_AT_MOST;
    property->is_negated = is_possible;
}

/* What a finite path can show has a positive probability under some strategy, if it happens at all. */
void cp_prism_parse_quantifier(CpPrismCursor *cursor, CpPrismProperty *property)
{
    const gboolean is_some = cp_prism_sees(cursor, 0, "E");
    const CpPrismPlace place = cp_prism_take(cursor)->place;
    cp_prism_expect(cursor, "[");
    cp_prism_parse_path(cursor, property);
    if (is_some != (property->measure == CP_MEASURE_REACH))
        cp_prism_fail(cursor->context, place,
                      "the path quantifier %s cannot be expressed with %s; ask for a probability",
                      is_some ? "E" : "A", is_some ? "G, W or R" : "F, U or X");
    cp_prism_expect(cursor, "]");
    cp_prism_ask_whether_possible(cursor->context, property, is_some);
}
