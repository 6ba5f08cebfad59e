#include "core/exchange/prism/language/property.h"

#include <string.h>

#include "core/exchange/prism/language/path.h"

static CpPrismPlace here(const CpPrismCursor *cursor)
{
    return cp_prism_peek(cursor, 0)->place;
}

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
    static const char *const signs[] = {
        [CP_AT_LEAST] = ">=", [CP_ABOVE] = ">", [CP_AT_MOST] = "<=", [CP_BELOW] = "<"};
    for (guint i = 0; i < G_N_ELEMENTS(signs); i++) {
        if (cp_prism_accept(cursor, signs[i])) {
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
    const CpPrismPlace place = here(cursor);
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

/* The letters of an operator, with `*suffix` at any min or max that is joined to them; else NULL. */
static const char *sees_operator(const CpPrismCursor *cursor, const char **suffix)
{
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

static void refuse_other_query(CpPrismCursor *cursor)
{
    static const char *const refusals[][2] = {
        {"multi", "a query with several objectives cannot be expressed"},
        {"quantile", "a quantile cannot be expressed"},
        {"E", "the path quantifier E cannot be expressed; ask for a probability"},
        {"A", "the path quantifier A cannot be expressed; ask for a probability"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(refusals); i++)
        if (cp_prism_sees(cursor, 0, refusals[i][0]))
            cp_prism_fail(cursor->context, here(cursor), "%s", refusals[i][1]);
    cp_prism_fail(
        cursor->context, here(cursor),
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

static void parse_operator(CpPrismCursor *cursor, CpPrismProperty *property)
{
    const char *suffix = "", *letters = sees_operator(cursor, &suffix);
    if (letters == NULL) {
        refuse_other_query(cursor);
        return;
    }
    cp_prism_take(cursor);
    if (*letters == 'R' && cp_prism_sees(cursor, 0, "{"))
        property->reward = cp_prism_parse_reward_name(cursor);
    if (cp_prism_sees(cursor, 0, "/"))
        cp_prism_fail(cursor->context, here(cursor), "a ratio of rewards cannot be expressed");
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

static void parse_query(CpPrismCursor *cursor, CpPrismProperty *property);

static CpPrismFilter find_filter(CpPrismContext *context, const CpPrismToken *kind)
{
    static const struct {
        const char *name;
        CpPrismFilter filter;
    } filters[] = {{"state", CP_FILTER_STATE},   {"first", CP_FILTER_FIRST}, {"min", CP_FILTER_MIN},
                   {"max", CP_FILTER_MAX},       {"avg", CP_FILTER_AVG},     {"range", CP_FILTER_RANGE},
                   {"forall", CP_FILTER_FORALL}, {"&", CP_FILTER_FORALL},    {"exists", CP_FILTER_EXISTS},
                   {"|", CP_FILTER_EXISTS}};
    for (gsize i = 0; i < G_N_ELEMENTS(filters); i++)
        if (g_str_equal(kind->text, filters[i].name))
            return filters[i].filter;
    cp_prism_fail(
        context, kind->place,
        "the filter %s cannot be expressed, only state, first, min, max, avg, range, forall and exists",
        kind->text);
    return CP_FILTER_STATE;
}

static void parse_filter(CpPrismCursor *cursor, CpPrismProperty *property)
{
    const CpPrismToken *kind = cp_prism_take(cursor);
    const CpPrismFilter filter = find_filter(cursor->context, kind);
    cp_prism_expect(cursor, ",");
    parse_query(cursor, property);
    if (property->start != NULL)
        cp_prism_fail(cursor->context, kind->place, "a filter inside a filter cannot be expressed");
    property->filter = filter;
    if (!cp_prism_sees(cursor, 0, ",") && !cp_prism_sees(cursor, 0, ")"))
        refuse_other_query(cursor);
    if (cp_prism_accept(cursor, ",")) {
        cp_prism_refuse_nesting(cursor);
        property->start = cp_prism_parse_expr(cursor);
    } else {
        property->start = cp_prism_expr_small(cursor->context, CP_OP_TRUTH, kind->place, 1);
    }
    cp_prism_expect(cursor, ")");
}

static void parse_query(CpPrismCursor *cursor, CpPrismProperty *property)
{
    const CpPrismPlace place = here(cursor);
    if (++cursor->depth >= CP_PRISM_MAX_DEPTH) {
        cp_prism_fail_limit(cursor->context, place, "levels of nesting in an expression", CP_PRISM_MAX_DEPTH);
    } else if (cp_prism_accept(cursor, "!")) {
        parse_query(cursor, property);
        property->is_negated ^= TRUE;
        if (property->filter == CP_FILTER_FORALL || property->filter == CP_FILTER_EXISTS)
            property->filter = property->filter == CP_FILTER_FORALL ? CP_FILTER_EXISTS : CP_FILTER_FORALL;
        if (property->threshold == NULL)
            cp_prism_fail(cursor->context, place,
                          "only a property with a bound can be negated; negate its path");
    } else if (cp_prism_accept(cursor, "(")) {
        parse_query(cursor, property);
        if (!cp_prism_accept(cursor, ")"))
            refuse_other_query(cursor);
    } else if (cp_prism_sees(cursor, 1, "(") && cp_prism_accept(cursor, "filter")) {
        cp_prism_take(cursor);
        parse_filter(cursor, property);
    } else {
        parse_operator(cursor, property);
    }
    cursor->depth--;
}

static gboolean is_among(const CpPrismToken *token, const char *signs)
{
    return token->kind == CP_TOKEN_SIGN && strchr(signs, *token->text) != NULL;
}

/* The index of the token after the property that begins here: its semicolon, or the first of a new line. */
static guint find_end(const CpPrismCursor *cursor)
{
    guint depth = 0, ahead = 0;
    for (const CpPrismToken *token;
         (token = cp_prism_peek(cursor, ahead))->kind != CP_TOKEN_END && !is_among(token, ";");) {
        const CpPrismToken *next = cp_prism_peek(cursor, ++ahead);
        depth += is_among(token, "([{") - (is_among(token, ")]}") && depth > 0);
        if (depth == 0 && next->place.line > token->place.line &&
            (token->kind != CP_TOKEN_SIGN || is_among(token, ")]")) &&
            (next->kind != CP_TOKEN_SIGN || is_among(next, "(") || g_str_equal(next->text, "!")))
            break;
    }
    return cursor->next + ahead;
}

static CpPrismProperty *parse_named(CpPrismCursor *cursor, guint end)
{
    CpPrismProperty *property = cp_prism_new(cursor->context, CpPrismProperty);
    property->place = here(cursor);
    if (cp_prism_peek(cursor, 0)->kind == CP_TOKEN_STRING && cp_prism_sees(cursor, 1, ":")) {
        const char *name = cp_prism_take(cursor)->text;
        property->name = *name != '\0' ? name : NULL;
        cp_prism_take(cursor);
    }
    parse_query(cursor, property);
    if (cursor->next < end && is_among(cp_prism_peek(cursor, 0), "+-*/&|=<>?!^"))
        refuse_other_query(cursor);
    return property;
}

CpPrismProperty *cp_prism_parse_property(CpPrismContext *context, const char *text)
{
    CpPrismCursor cursor;
    cp_prism_cursor_init(&cursor, context, cp_prism_keep(context, g_utf8_make_valid(text, -1)),
                         (CpPrismPlace){1, 1, .option = "the property"});
    CpPrismProperty *property = parse_named(&cursor, find_end(&cursor));
    cp_prism_accept(&cursor, ";");
    cp_prism_expect_kind(&cursor, CP_TOKEN_END, "the end of the property");
    return cp_prism_ok(context) ? property : NULL;
}

GPtrArray *cp_prism_parse_properties(CpPrismContext *context, const char *text, CpPrismFile *file)
{
    CpPrismCursor cursor;
    cp_prism_cursor_init(&cursor, context, text, (CpPrismPlace){1, 1, .is_in_properties = TRUE});
    GPtrArray *properties = cp_prism_list(context);
    while (cp_prism_peek(&cursor, 0)->kind != CP_TOKEN_END) {
        if (cp_prism_accept(&cursor, ";") || cp_prism_accept_definition(&cursor, file))
            continue;
        if (cp_prism_sees(&cursor, 0, "module") || cp_prism_sees(&cursor, 0, "dtmc") ||
            cp_prism_sees(&cursor, 0, "mdp") || cp_prism_sees(&cursor, 0, "ctmc"))
            cp_prism_fail(context, here(&cursor), "this is a model, not a file of properties");
        if (!cp_prism_ok(context))
            break;
        const guint end = find_end(&cursor);
        CpPrismProperty *property = parse_named(&cursor, end);
        property->number = properties->len + 1;
        g_ptr_array_add(properties, property);
        if (!cp_prism_ok(context) && !context->failure.is_final) {
            property->refusal = cp_prism_take_failure(context);
            cursor.next = end;
        }
    }
    return properties;
}
