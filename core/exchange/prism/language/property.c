/* What stands around an operator: names, filters, premises and negation. */
#include "core/exchange/prism/language/property.h"

#include "core/exchange/prism/language/operator.h"
#include "core/exchange/prism/language/path.h"

/* The condition in `a => P>=1 [ ... ]`, with `sign` "=>", or in `a & P>0 [ ... ]`, with "&". NULL, with
 * nothing read, if the query has another form. */
static const CpPrismExpr *parse_premise(CpPrismCursor *cursor, const char *sign)
{
    guint length = 0, n_looser = 0;
    int depth = 0;
    for (guint ahead = 0; cursor->next + ahead < cursor->end && depth >= 0; ahead++) {
        const CpPrismToken *token = cp_prism_peek(cursor, ahead);
        if (cp_prism_is_among(token, "[") || (depth == 0 && cp_prism_is_among(token, ",")) ||
            token->kind == CP_TOKEN_END)
            break;
        depth += cp_prism_is_among(token, "(") - cp_prism_is_among(token, ")");
        if (depth != 0)
            continue;
        const gboolean is_arrow = cp_prism_sees(cursor, ahead, "=>");
        n_looser += *sign == '&'
                        ? is_arrow || cp_prism_is_among(token, "|?") || cp_prism_sees(cursor, ahead, "<=>")
                        : (is_arrow && length > 0) || cp_prism_is_among(token, "?");
        length = cp_prism_sees(cursor, ahead, sign) ? ahead : length;
    }
    if (length == 0 || n_looser > 0 || !cp_prism_has_operator(cursor))
        return NULL;
    /* The sign ends the expression for as long as that is read. */
    CpPrismToken *token = &g_array_index(cursor->tokens, CpPrismToken, cursor->next + length);
    token->text = ",";
    const CpPrismExpr *premise = cp_prism_parse_expr(cursor);
    token->text = sign;
    cp_prism_expect(cursor, sign);
    return premise;
}

static void add_premise(CpPrismContext *context, CpPrismProperty *property, const CpPrismExpr *premise)
{
    property->start =
        property->start != NULL ? cp_prism_expr_pair(context, CP_OP_AND, property->start, premise) : premise;
}

static const CpPrismExpr *initial_label(CpPrismContext *context, CpPrismPlace place)
{
    CpPrismExpr *label = cp_prism_expr_new(context, CP_OP_LABEL, place, NULL, 0);
    label->name = "init";
    return label;
}

static void assume_at_the_start(CpPrismContext *context, CpPrismProperty *property,
                                const CpPrismExpr *premise)
{
    if (property->start != NULL)
        cp_prism_fail(context, premise->place, "a condition before a filter cannot be expressed");
    if (premise->op != CP_OP_LABEL || !g_str_equal(premise->name, "init"))
        property->start = initial_label(context, premise->place);
    property->filter = CP_FILTER_FORALL;
    add_premise(context, property, premise);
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

/* A condition holds in all states if no run from a start reaches one where it fails. */
static void ask_for_witness(CpPrismContext *context, CpPrismProperty *property, const CpPrismExpr *condition)
{
    const gboolean is_some = property->filter == CP_FILTER_EXISTS;
    const CpPrismExpr *witness =
        is_some ? condition : cp_prism_expr_new(context, CP_OP_NOT, condition->place, &condition, 1);
    property->goal = cp_prism_expr_pair(context, CP_OP_AND, property->start, witness);
    property->start = initial_label(context, condition->place);
    cp_prism_ask_whether_possible(context, property, is_some);
}

static void parse_filter(CpPrismCursor *cursor, CpPrismProperty *property)
{
    const CpPrismToken *kind = cp_prism_take(cursor);
    const CpPrismFilter filter = find_filter(cursor->context, kind);
    cp_prism_expect(cursor, ",");
    const gboolean is_some = filter == CP_FILTER_EXISTS,
                   is_quantifier = is_some || filter == CP_FILTER_FORALL;
    const CpPrismExpr *condition =
        is_quantifier && !cp_prism_has_operator(cursor) ? cp_prism_parse_expr(cursor) : NULL;
    const CpPrismExpr *premise =
        is_quantifier && condition == NULL ? parse_premise(cursor, is_some ? "&" : "=>") : NULL;
    if (condition == NULL)
        parse_query(cursor, property);
    if (property->start != NULL)
        cp_prism_fail(cursor->context, kind->place, "a filter inside a filter cannot be expressed");
    property->filter = filter;
    if (!cp_prism_sees(cursor, 0, ",") && !cp_prism_sees(cursor, 0, ")"))
        cp_prism_refuse_other_query(cursor);
    if (cp_prism_accept(cursor, ",")) {
        cp_prism_refuse_nesting(cursor);
        property->start = cp_prism_parse_expr(cursor);
    }
    if (premise != NULL)
        add_premise(cursor->context, property, premise);
    if (property->start == NULL)
        property->start = cp_prism_expr_small(cursor->context, CP_OP_TRUTH, kind->place, 1);
    if (condition != NULL)
        ask_for_witness(cursor->context, property, condition);
    cp_prism_expect(cursor, ")");
}

static void parse_query(CpPrismCursor *cursor, CpPrismProperty *property)
{
    const CpPrismPlace place = cp_prism_peek(cursor, 0)->place;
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
            cp_prism_refuse_other_query(cursor);
    } else if (cp_prism_sees(cursor, 1, "(") && cp_prism_accept(cursor, "filter")) {
        cp_prism_take(cursor);
        parse_filter(cursor, property);
    } else if (cp_prism_sees(cursor, 1, "[") &&
               (cp_prism_sees(cursor, 0, "E") || cp_prism_sees(cursor, 0, "A"))) {
        cp_prism_parse_quantifier(cursor, property);
    } else {
        cp_prism_parse_operator(cursor, property);
    }
    cursor->depth--;
}

/* The index of the token after the property that begins here: its semicolon, or the first of a new line. */
static guint find_end(const CpPrismCursor *cursor)
{
    guint depth = 0, ahead = 0;
    for (const CpPrismToken *token;
         (token = cp_prism_peek(cursor, ahead))->kind != CP_TOKEN_END && !cp_prism_is_among(token, ";");) {
        const CpPrismToken *next = cp_prism_peek(cursor, ++ahead);
        depth += cp_prism_is_among(token, "([{") - (cp_prism_is_among(token, ")]}") && depth > 0);
        if (depth == 0 && next->place.line > token->place.line &&
            (token->kind != CP_TOKEN_SIGN || cp_prism_is_among(token, ")]")) &&
            (next->kind != CP_TOKEN_SIGN || cp_prism_is_among(next, "(") || g_str_equal(next->text, "!")))
            break;
    }
    return cursor->next + ahead;
}

static CpPrismProperty *parse_named(CpPrismCursor *cursor, guint end)
{
    CpPrismProperty *property = cp_prism_new(cursor->context, CpPrismProperty);
    property->place = cp_prism_peek(cursor, 0)->place;
    cursor->end = end;
    if (cp_prism_peek(cursor, 0)->kind == CP_TOKEN_STRING && cp_prism_sees(cursor, 1, ":")) {
        const char *name = cp_prism_take(cursor)->text;
        property->name = *name != '\0' ? name : NULL;
        cp_prism_take(cursor);
    }
    const CpPrismExpr *premise = parse_premise(cursor, "=>");
    parse_query(cursor, property);
    if (premise != NULL)
        assume_at_the_start(cursor->context, property, premise);
    if (cursor->next < end && cp_prism_is_among(cp_prism_peek(cursor, 0), "+-*/&|=<>?!^"))
        cp_prism_refuse_other_query(cursor);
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
            cp_prism_fail(context, cp_prism_peek(&cursor, 0)->place,
                          "this is a model, not a file of properties");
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
