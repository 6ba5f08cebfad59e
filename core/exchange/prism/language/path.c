#include "core/exchange/prism/language/path.h"

#include <string.h>

static gboolean is_temporal(const CpPrismToken *token)
{
    return token->kind == CP_TOKEN_WORD && token->text[1] == '\0' && strchr("FGXUWR", token->text[0]) != NULL;
}

static int depth_change(const CpPrismToken *token)
{
    if (token->kind != CP_TOKEN_SIGN)
        return 0;
    return (strchr("([{", *token->text) != NULL) - (strchr(")]}", *token->text) != NULL);
}

/* How many temporal operators come from `ahead` on, before the bracket that is open there closes. */
static guint count_temporal(const CpPrismCursor *cursor, guint ahead)
{
    guint count = 0;
    int depth = 0;
    for (const CpPrismToken *token; (token = cp_prism_peek(cursor, ahead))->kind != CP_TOKEN_END; ahead++) {
        if ((depth += depth_change(token)) < 0 || !cp_prism_charge(cursor->context, token->place, 1))
            break;
        count += is_temporal(token);
    }
    return count;
}

void cp_prism_refuse_nesting(CpPrismCursor *cursor)
{
    int depth = 0;
    const CpPrismToken *before = NULL, *token;
    for (guint ahead = 0; depth >= 0 && (token = cp_prism_peek(cursor, ahead))->kind != CP_TOKEN_END;
         ahead++) {
        depth += depth_change(token);
        if ((cp_prism_sees(cursor, ahead, "[") && (before == NULL || !is_temporal(before))) ||
            cp_prism_sees(cursor, ahead, "filter"))
            cp_prism_fail(cursor->context, token->place, "nested operators cannot be expressed");
        if (cp_prism_sees(cursor, ahead, "|") && cp_prism_sees(cursor, ahead + 1, "|"))
            cp_prism_fail(cursor->context, token->place, "a conditional probability cannot be expressed");
        before = token;
    }
}

CpPrismRewardName cp_prism_parse_reward_name(CpPrismCursor *cursor)
{
    CpPrismRewardName reward = {0};
    cp_prism_expect(cursor, "{");
    if (cp_prism_peek(cursor, 0)->kind == CP_TOKEN_STRING)
        reward.name = cp_prism_take(cursor)->text;
    else
        reward.number = cp_prism_parse_expr(cursor);
    cp_prism_expect(cursor, "}");
    return reward;
}

static const CpPrismExpr *parse_shifted(CpPrismCursor *cursor, slong shift)
{
    const CpPrismExpr *bound = cp_prism_parse_expr(cursor);
    return cp_prism_expr_pair(cursor->context, CP_OP_SUM, bound,
                              cp_prism_expr_small(cursor->context, CP_OP_NUMBER, bound->place, shift));
}

static void parse_ends(CpPrismCursor *cursor, CpPrismWindow *window)
{
    if (cp_prism_accept(cursor, "<=")) {
        window->latest = cp_prism_parse_expr(cursor);
    } else if (cp_prism_accept(cursor, "<")) {
        window->latest = parse_shifted(cursor, -1);
    } else if (cp_prism_accept(cursor, ">=")) {
        window->earliest = cp_prism_parse_expr(cursor);
    } else if (cp_prism_accept(cursor, ">")) {
        window->earliest = parse_shifted(cursor, 1);
    } else if (cp_prism_accept(cursor, "=")) {
        window->earliest = window->latest = cp_prism_parse_expr(cursor);
    } else if (cp_prism_accept(cursor, "[")) {
        window->earliest = cp_prism_parse_expr(cursor);
        cp_prism_expect(cursor, ",");
        window->latest = cp_prism_parse_expr(cursor);
        cp_prism_expect(cursor, "]");
    }
}

/* PRISM's `<=k`, and Storm's `^{rew{"cost"}<=k}` and `{"cost"}<=k`. */
static void parse_window(CpPrismCursor *cursor, CpPrismWindow *window)
{
    window->place = cp_prism_peek(cursor, 0)->place;
    const gboolean is_braced = cp_prism_accept(cursor, "^");
    if (is_braced) {
        cp_prism_expect(cursor, "{");
        if (!cp_prism_accept(cursor, "steps") && !cp_prism_accept(cursor, "time"))
            cp_prism_expect(cursor, "rew");
    }
    window->counts_reward = cp_prism_sees(cursor, 0, "{");
    if (window->counts_reward)
        window->reward = cp_prism_parse_reward_name(cursor);
    parse_ends(cursor, window);
    if (cp_prism_sees(cursor, 0, ","))
        cp_prism_fail(cursor->context, window->place, "two bounds on one path would be two counters");
    if (is_braced)
        cp_prism_expect(cursor, "}");
}

static const CpPrismExpr *negation(CpPrismCursor *cursor, const CpPrismExpr *expr)
{
    return cp_prism_expr_new(cursor->context, CP_OP_NOT, expr->place, &expr, 1);
}

static void negate(CpPrismProperty *property)
{
    property->measure = property->measure == CP_MEASURE_REACH ? CP_MEASURE_AVOID : CP_MEASURE_REACH;
}

/* A small f is taken for F unless it goes on as a variable would. */
static gboolean sees_small_future(const CpPrismCursor *cursor)
{
    return cp_prism_sees(cursor, 0, "f") && count_temporal(cursor, 0) == 0 &&
           !cp_prism_sees(cursor, 1, "u") &&
           (cp_prism_peek(cursor, 1)->kind != CP_TOKEN_SIGN || cp_prism_sees(cursor, 1, "(") ||
            cp_prism_sees(cursor, 1, "!"));
}

static void parse_temporal(CpPrismCursor *cursor, CpPrismProperty *property)
{
    const gboolean is_prefix = is_temporal(cp_prism_peek(cursor, 0)) || sees_small_future(cursor);
    const CpPrismExpr *left = is_prefix ? NULL : cp_prism_parse_expr(cursor);
    const CpPrismToken *token = cp_prism_peek(cursor, 0);
    const char letter =
        token->kind == CP_TOKEN_WORD && token->text[1] == '\0' ? g_ascii_toupper(*token->text) : '?';
    if (cp_prism_sees(cursor, 0, "]") || cp_prism_sees(cursor, 0, "{"))
        cp_prism_fail(cursor->context, token->place,
                      "a condition by itself is no path; put F before the target");
    if (strchr(is_prefix ? "FGX" : "UWR", letter) == NULL)
        cp_prism_fail_expecting(cursor, "'U', or 'F' before the target");
    cp_prism_take(cursor);
    if (letter == 'X') {
        const CpPrismExpr *one = cp_prism_expr_small(cursor->context, CP_OP_NUMBER, token->place, 1);
        property->window = (CpPrismWindow){.place = token->place, .earliest = one, .latest = one};
    } else {
        parse_window(cursor, &property->window);
    }
    const CpPrismExpr *right = cp_prism_parse_expr(cursor);
    if (!cp_prism_ok(cursor->context))
        return;
    const gboolean is_safety = strchr("GWR", letter) != NULL;
    property->measure = is_safety ? CP_MEASURE_AVOID : CP_MEASURE_REACH;
    property->goal = is_safety ? negation(cursor, right) : right;
    if (left == NULL)
        return;
    property->barrier = letter == 'U' ? negation(cursor, left) : letter == 'W' ? right : left;
    if (letter == 'W')
        property->goal =
            cp_prism_expr_pair(cursor->context, CP_OP_AND, negation(cursor, left), property->goal);
}

/* Whether the signs here wrap the whole path, and not only the condition to the left of U. */
static gboolean wraps_path(const CpPrismCursor *cursor)
{
    guint ahead = 0;
    while (cp_prism_sees(cursor, ahead, "!"))
        ahead++;
    return cp_prism_sees(cursor, ahead, "(") ? count_temporal(cursor, ahead + 1) > 0
                                             : ahead > 0 && is_temporal(cp_prism_peek(cursor, ahead));
}

void cp_prism_parse_path(CpPrismCursor *cursor, CpPrismProperty *property)
{
    const CpPrismPlace place = cp_prism_peek(cursor, 0)->place;
    cp_prism_refuse_nesting(cursor);
    if (count_temporal(cursor, 0) > 1)
        cp_prism_fail(cursor->context, place, "LTL cannot be expressed, only a single F, G, U, W, R or X");
    guint n_open = 0;
    gboolean is_negated = FALSE;
    while (wraps_path(cursor)) {
        is_negated ^= cp_prism_sees(cursor, 0, "!");
        n_open += cp_prism_sees(cursor, 0, "(");
        cp_prism_take(cursor);
    }
    const guint first = cursor->next;
    parse_temporal(cursor, property);
    for (; n_open > 0; n_open--)
        cp_prism_expect(cursor, ")");
    if (is_negated)
        negate(property);
    if (cp_prism_ok(cursor->context) && !cp_prism_sees(cursor, 0, "&") && !cp_prism_sees(cursor, 0, "|") &&
        !cp_prism_sees(cursor, 0, "=>"))
        return;
    /* As in `a & F b`, where the operator was read as a name. */
    const CpPrismFailure failure = cp_prism_take_failure(cursor->context);
    const guint reached = cursor->next;
    cursor->next = reached > first ? reached - 1 : first;
    const gboolean is_inside = reached > first + 1 && is_temporal(cp_prism_peek(cursor, 0));
    cursor->context->failure =
        failure.message != NULL && is_inside && !failure.is_final ? (CpPrismFailure){0} : failure;
    cp_prism_fail(cursor->context, place,
                  "LTL cannot be expressed, only a single F, G, U, W, R or X between conditions");
}
