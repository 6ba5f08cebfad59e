/* The grammar of what is asked: objectives, thresholds, rewards and questions. */
#include "core/document/parser.h"

static const char *const after_states[] = {"by", "when", "once", NULL};
static const char *const after_actions[] = {"when", "once", NULL};
static const char *const after_reward_range[] = {"once", NULL};
static const char *const after_reach[] = {"or", "before", "from", "threshold", NULL};
static const char *const after_before[] = {"or", "from", "threshold", NULL};
static const char *const after_until[] = {"or", "discount", "from", "threshold", NULL};

static gboolean parse_direction(CpParser *parser, CpDirection *direction)
{
    *direction = cp_parser_accept_keyword(parser, "min") ? CP_MINIMISE : CP_MAXIMISE;
    return *direction == CP_MINIMISE || cp_parser_accept_keyword(parser, "max") ||
           cp_scanner_expected(&parser->scanner, "'max' or 'min'");
}

gboolean cp_parse_objective(CpParser *parser)
{
    CpLine *line = parser->line;
    if (!parse_direction(parser, &line->objective.direction))
        return FALSE;
    if (cp_parser_accept_keyword(parser, "reach"))
        line->objective.kind = CP_OBJECTIVE_REACH;
    else if (cp_parser_accept_keyword(parser, "top"))
        line->objective.kind = CP_OBJECTIVE_TOP;
    else if (!cp_parser_accept_keyword(parser, "terminate"))
        return cp_scanner_expected(&parser->scanner, "'terminate', 'reach' or 'top'");
    if (cp_parser_accept(parser, CP_TOKEN_STAR))
        return TRUE;
    do {
        if (!cp_parse_name(parser, cp_parser_append(&parser->items, sizeof(CpField)),
                           "a target state, or * for all"))
            return FALSE;
        line->objective.n_targets++;
    } while (cp_parser_accept(parser, CP_TOKEN_COMMA) || cp_parser_at(parser) != CP_TOKEN_END);
    return TRUE;
}

static gboolean parse_test(CpParser *parser, CpTestSyntax *test)
{
    static const CpTokenKind signs[] = {[CP_AT_LEAST] = CP_TOKEN_AT_LEAST,
                                        [CP_ABOVE] = CP_TOKEN_ABOVE,
                                        [CP_AT_MOST] = CP_TOKEN_AT_MOST,
                                        [CP_BELOW] = CP_TOKEN_BELOW};
    const CpToken token = parser->scanner.token;
    for (guint i = 0; i < G_N_ELEMENTS(signs); i++) {
        if (token.kind != signs[i])
            continue;
        parser->line->version = 2;
        test->comparison = i;
        cp_parser_keep(parser, &test->sign, token.start, token.end);
        cp_scanner_advance(&parser->scanner);
    }
    return cp_parse_expression(parser, &test->value);
}

gboolean cp_parse_threshold(CpParser *parser)
{
    const gboolean is_sound = parse_test(parser, &parser->line->test);
    parser->line->expression = parser->line->test.value;
    return is_sound;
}

/* First in a list and after a comma, even a keyword is a name. */
static gboolean list_goes_on(CpParser *parser, const char *const *followers)
{
    return cp_parser_accept(parser, CP_TOKEN_COMMA) ||
           (cp_scanner_at_name(&parser->scanner) && !cp_parser_at_keyword(parser, "when") &&
            !cp_parser_at_any(parser, followers));
}

static gboolean parse_states(CpParser *parser, guint *count, const char *const *followers)
{
    if (cp_parser_accept(parser, CP_TOKEN_STAR))
        return TRUE;
    do {
        if (!cp_parse_name(parser, cp_parser_append(&parser->inner, sizeof(CpField)),
                           "a state, or * for all"))
            return FALSE;
        ++*count;
    } while (list_goes_on(parser, followers));
    return TRUE;
}

static gboolean parse_actions(CpParser *parser, guint *count)
{
    if (cp_parser_accept(parser, CP_TOKEN_STAR))
        return TRUE;
    do {
        CpActionSyntax *item = cp_parser_append(&parser->items, sizeof *item);
        if (!cp_parse_action_name(parser, &item->action, &item->member, "an action, or * for all"))
            return FALSE;
        ++*count;
    } while (list_goes_on(parser, after_actions));
    return TRUE;
}

gboolean cp_parse_reward(CpParser *parser)
{
    CpRewardSyntax *reward = &parser->line->reward;
    if (!cp_parse_name(parser, &reward->name, "the reward's name") ||
        (cp_parser_accept_keyword(parser, "in") && !parse_states(parser, &reward->n_states, after_states)))
        return FALSE;
    reward->has_by = cp_parser_accept_keyword(parser, "by");
    if ((reward->has_by && !parse_actions(parser, &reward->n_actions)) ||
        (cp_parser_accept_keyword(parser, "when") &&
         !cp_parse_range(parser, &reward->range, after_reward_range)))
        return FALSE;
    const CpToken word = parser->scanner.token;
    if (cp_parser_accept_keyword(parser, "once"))
        cp_parser_keep(parser, &reward->once, word.start, word.end);
    return cp_parser_expect(parser, CP_TOKEN_EQUALS,
                            "'=' and the amount, after any 'in', 'by', 'when' and 'once' in that order") &&
           cp_parse_expression(parser, &reward->amount);
}

static gboolean parse_event(CpParser *parser, CpEventSyntax *event, const char *const *followers)
{
    do {
        CpEventPartSyntax *part = cp_parser_append(&parser->items, sizeof *part);
        if (!parse_states(parser, &part->n_states, followers) ||
            (cp_parser_accept_keyword(parser, "when") && !cp_parse_range(parser, &part->range, followers)))
            return FALSE;
        event->n_parts++;
    } while (cp_parser_accept_keyword(parser, "or"));
    return TRUE;
}

static gboolean parse_measure(CpParser *parser, CpQuestionSyntax *question)
{
    for (question->measure = CP_MEASURE_REACH;
         !cp_parser_accept_keyword(parser, cp_measure_keyword(question->measure)); question->measure++)
        if (question->measure == CP_MEASURE_AVERAGE)
            return cp_scanner_expected(&parser->scanner, "'reach', 'avoid', 'total' or 'average'");
    if (question->measure == CP_MEASURE_REACH || question->measure == CP_MEASURE_AVOID)
        return parse_event(parser, &question->goal, after_reach) &&
               (!cp_parser_accept_keyword(parser, "before") ||
                parse_event(parser, &question->barrier, after_before));
    if (!cp_parse_name(parser, &question->reward, "the name of a reward, or time"))
        return FALSE;
    return question->measure == CP_MEASURE_AVERAGE || ((!cp_parser_accept_keyword(parser, "until") ||
                                                        parse_event(parser, &question->goal, after_until)) &&
                                                       (!cp_parser_accept_keyword(parser, "discount") ||
                                                        cp_parse_expression(parser, &question->discount)));
}

gboolean cp_parse_question(CpParser *parser)
{
    CpQuestionSyntax *question = &parser->line->question;
    if (!cp_parse_name(parser, &question->name, "the question's name") ||
        !cp_parser_expect(parser, CP_TOKEN_COLON, "':' after the question's name") ||
        !parse_direction(parser, &question->direction) || !parse_measure(parser, question))
        return FALSE;
    if (cp_parser_accept_keyword(parser, "from") &&
        !cp_parse_configuration(parser, &question->start_state, &question->start_counter))
        return FALSE;
    question->test_start = parser->scanner.previous_end;
    return !cp_parser_accept_keyword(parser, "threshold") || parse_test(parser, &question->test);
}
