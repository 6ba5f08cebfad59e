#include "core/edit/lines/named-question.h"

#include "core/base/error.h"
#include "core/document/expression.h"
#include "core/edit/lines/asking.h"
#include "core/edit/lines/spelling.h"

const CpLine *cp_asked_line(const CpDocument *document)
{
    const CpLine *question = cp_document_asked(document);
    return question || cp_document_first(document, CP_LINE_ASK)
               ? question
               : cp_document_first(document, CP_LINE_OBJECTIVE);
}

const CpLine *cp_asked_start(const CpDocument *document, const CpField **state, const CpField **counter)
{
    const CpLine *line = cp_asked_line(document);
    if (line && line->kind == CP_LINE_QUESTION && line->question.start_state.text) {
        *state = &line->question.start_state;
        *counter = &line->question.start_counter;
        return line;
    }
    line = cp_document_first(document, CP_LINE_START);
    *state = line ? &line->start.state : NULL;
    *counter = line ? &line->start.counter : NULL;
    return line;
}

static char *spell_test(const CpTestSyntax *test)
{
    if (!test->sign.text)
        return cp_typed_text(test->value.text);
    return g_strconcat(test->sign.text, " ", test->value.text, NULL);
}

char *cp_question_part(const CpLine *line, CpQuestionPart part)
{
    const CpQuestionSyntax *question = &line->question;
    if (part == CP_QUESTION_GOAL || part == CP_QUESTION_BARRIER)
        return cp_event_spell(part == CP_QUESTION_GOAL ? &question->goal : &question->barrier);
    if (part == CP_QUESTION_TEST)
        return spell_test(&question->test);
    const char *const texts[CP_N_QUESTION_PARTS] = {[CP_QUESTION_NAME] = question->name.text,
                                                    [CP_QUESTION_REWARD] = question->reward.text,
                                                    [CP_QUESTION_DISCOUNT] = question->discount.text,
                                                    [CP_QUESTION_START_STATE] = question->start_state.text,
                                                    [CP_QUESTION_START_COUNTER] =
                                                        question->start_counter.text};
    return g_strdup(texts[part] ? texts[part] : "");
}

/* A question taken apart. */
typedef struct {
    CpDirection direction;
    CpMeasure measure;
    char *parts[CP_N_QUESTION_PARTS];
} Words;

static void words_clear(Words *words)
{
    for (CpQuestionPart part = 0; part < CP_N_QUESTION_PARTS; part++)
        g_free(words->parts[part]);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Words, words_clear)

static void words_set(Words *words, CpQuestionPart part, const char *text)
{
    g_free(words->parts[part]);
    words->parts[part] = g_strdup(text);
}

/* With NULL, all its parts are absent. */
static Words words_of(const CpLine *line)
{
    Words words = {.direction = line ? line->question.direction : CP_MAXIMISE,
                   .measure = line ? line->question.measure : CP_MEASURE_REACH};
    for (CpQuestionPart part = 0; part < CP_N_QUESTION_PARTS; part++)
        words.parts[part] = line ? cp_question_part(line, part) : g_strdup("");
    return words;
}

static void append_part(GString *text, const char *keyword, const char *part)
{
    if (*part)
        g_string_append_printf(text, " %s %s", keyword, part);
}

static char *spell(const Words *words)
{
    char *const *parts = words->parts;
    GString *text = g_string_new("question ");
    cp_append_name(text, parts[CP_QUESTION_NAME]);
    g_string_append_printf(text, ": %s %s ", words->direction == CP_MAXIMISE ? "max" : "min",
                           cp_measure_keyword(words->measure));
    if (words->measure == CP_MEASURE_REACH || words->measure == CP_MEASURE_AVOID) {
        g_string_append(text, parts[CP_QUESTION_GOAL]);
        append_part(text, "before", parts[CP_QUESTION_BARRIER]);
    } else {
        cp_append_name(text, parts[CP_QUESTION_REWARD]);
    }
    if (words->measure == CP_MEASURE_TOTAL) {
        append_part(text, "until", parts[CP_QUESTION_GOAL]);
        append_part(text, "discount", parts[CP_QUESTION_DISCOUNT]);
    }
    if (*parts[CP_QUESTION_START_STATE]) {
        cp_append_name(g_string_append(text, " from "), parts[CP_QUESTION_START_STATE]);
        append_part(text, "at", parts[CP_QUESTION_START_COUNTER]);
    }
    append_part(text, "threshold", parts[CP_QUESTION_TEST]);
    return g_string_free(text, FALSE);
}

static void write_words(CpDraft *draft, CpLineId id, const Words *words)
{
    g_autofree char *text = spell(words);
    cp_draft_replace(draft, id, text);
}

void cp_draft_set_question_part(CpDraft *draft, CpLineId id, CpQuestionPart part, const char *text)
{
    g_auto(Words) words = words_of(cp_document_find(cp_draft_peek(draft), id));
    if (g_str_equal(words.parts[part], text))
        return;
    words_set(&words, part, text);
    write_words(draft, id, &words);
}

/* With NULL, the objective. A line that would only say what holds anyway is not added. */
static void ask(CpDraft *draft, const char *name)
{
    const CpLine *asked = cp_asked_line(cp_draft_peek(draft));
    if (name && asked && asked->kind == CP_LINE_QUESTION && g_str_equal(asked->question.name.text, name))
        return;
    g_autofree char *quoted = name ? cp_name_quote(name) : NULL;
    g_autofree char *text = name ? g_strconcat("ask ", quoted, NULL) : NULL;
    cp_draft_set(draft, CP_LINE_ASK, text);
}

CpDocument *cp_edit_ask_line(const CpDocument *document, const CpLine *line, GError **error)
{
    g_autoptr(CpDraft) draft = cp_draft_new(document);
    ask(draft, line->kind == CP_LINE_QUESTION ? line->question.name.text : NULL);
    return cp_draft_finish(draft, error);
}

static void choose_name(Words *words, const CpDocument *document)
{
    for (guint number = 1; !*words->parts[CP_QUESTION_NAME]; number++) {
        g_autofree char *name = g_strdup_printf("q%u", number);
        if (!cp_document_declaration(document, CP_LINE_QUESTION, name))
            words_set(words, CP_QUESTION_NAME, name);
    }
}

static void change_measure(Words *words, const CpDocument *document, CpMeasure measure)
{
    const gboolean was_probability = words->measure == CP_MEASURE_REACH || words->measure == CP_MEASURE_AVOID;
    const gboolean is_probability = measure == CP_MEASURE_REACH || measure == CP_MEASURE_AVOID;
    const CpLine *reward = cp_document_first(document, CP_LINE_REWARD);
    words->measure = measure;
    if (is_probability && !*words->parts[CP_QUESTION_GOAL])
        words_set(words, CP_QUESTION_GOAL, "* when 0");
    if (!*words->parts[CP_QUESTION_REWARD])
        words_set(words, CP_QUESTION_REWARD, reward ? reward->reward.name.text : "time");
    /* A threshold for a probability says nothing of a cost. */
    if (was_probability != is_probability)
        words_set(words, CP_QUESTION_TEST, "");
}

CpDocument *cp_edit_add_question(const CpDocument *document, GError **error)
{
    g_auto(Words) words = words_of(NULL);
    choose_name(&words, document);
    words.direction = CP_MINIMISE;
    const gboolean never_ends =
        cp_document_stays(document, CP_LINE_FLOOR) && cp_document_first(document, CP_LINE_REWARD);
    change_measure(&words, document, never_ends ? CP_MEASURE_AVERAGE : CP_MEASURE_TOTAL);
    g_autoptr(CpDraft) draft = cp_draft_new(document);
    g_autofree char *text = spell(&words);
    cp_draft_add(draft, text);
    ask(draft, words.parts[CP_QUESTION_NAME]);
    return cp_draft_finish(draft, error);
}

CpDocument *cp_edit_remove_question(const CpDocument *document, const CpLine *line, GError **error)
{
    g_autoptr(CpDraft) draft = cp_draft_new(document);
    cp_draft_remove(draft, line->id);
    if (line->kind == CP_LINE_OBJECTIVE)
        cp_draft_set(draft, CP_LINE_THRESHOLD, NULL);
    if (line == cp_asked_line(document))
        ask(draft, NULL);
    return cp_draft_finish(draft, error);
}

static char *read_event(const CpDocument *document, const char *typed, GError **error)
{
    g_autofree char *probe = g_strconcat("question q: max reach ", typed, NULL);
    g_autoptr(GError) refusal = NULL;
    const CpLine *line = cp_typed_line(probe, &refusal);
    const CpQuestionSyntax *question = line ? &line->question : NULL;
    const gboolean is_event = question && question->barrier.n_parts == 0 && !question->start_state.text &&
                              !question->test.value.text;
    g_autofree char *event = is_event ? cp_event_spell(&question->goal) : NULL;
    cp_line_unref(line);
    /* A lone name may be a constant's. */
    if (event && (cp_document_declaration(document, CP_LINE_STATE, typed) ||
                  !cp_document_declaration(document, CP_LINE_CONST, typed)))
        return g_steal_pointer(&event);

    g_auto(GStrv) halves = g_regex_split_simple("\\s+when\\s+", typed, G_REGEX_CASELESS, 0);
    const gboolean has_states = g_strv_length(halves) == 2;
    g_autofree char *range = cp_typed_range(document, has_states ? halves[1] : typed, NULL);
    if (!range) {
        g_set_error(error, CP_ERROR, CP_ERROR_INVALID,
                    "%s; an event is states, a range, or both, as in “idle when 0..3”",
                    refusal ? refusal->message : "that is more than an event");
        return NULL;
    }
    /* A play that ends at 0 is still in the range "below 5". */
    const gboolean is_open_below =
        g_regex_match_simple("^[^<>=.0-9]*(<|≤)", has_states ? halves[1] : typed, 0, 0) &&
        g_str_has_prefix(range, "1..");
    if (is_open_below)
        range[0] = '0';
    return g_strconcat(has_states ? halves[0] : "*", " when ", range, NULL);
}

static char *read_test(const char *typed, GError **error)
{
    g_autofree char *probe = g_strconcat("threshold ", typed, NULL);
    const CpLine *line = cp_typed_line(probe, error);
    char *test = line ? spell_test(&line->test) : NULL;
    cp_line_unref(line);
    return test;
}

/* The part in the format's spelling. */
static char *read_part(const CpDocument *document, const CpLine *line, CpQuestionPart part, const char *typed,
                       GError **error)
{
    const gboolean needs_goal =
        line->question.measure == CP_MEASURE_REACH || line->question.measure == CP_MEASURE_AVOID;
    if (!*typed && (part == CP_QUESTION_NAME || part == CP_QUESTION_REWARD ||
                    (part == CP_QUESTION_GOAL && needs_goal))) {
        g_set_error_literal(error, CP_ERROR, CP_ERROR_INVALID, "a question cannot do without that");
        return NULL;
    }
    const CpLine *rival =
        part == CP_QUESTION_NAME ? cp_document_declaration(document, CP_LINE_QUESTION, typed) : NULL;
    if (rival && rival != line) {
        g_set_error(error, CP_ERROR, CP_ERROR_INVALID, "there is a question '%s' already", typed);
        return NULL;
    }
    if (*typed && (part == CP_QUESTION_GOAL || part == CP_QUESTION_BARRIER))
        return read_event(document, typed, error);
    if (*typed && part == CP_QUESTION_TEST)
        return read_test(typed, error);
    const gboolean is_expression =
        part == CP_QUESTION_START_COUNTER || (*typed && part == CP_QUESTION_DISCOUNT);
    return !is_expression || cp_expression_check(typed, error) ? g_strdup(typed) : NULL;
}

CpDocument *cp_edit_set_question_part(const CpDocument *document, const CpLine *line, CpQuestionPart part,
                                      const char *typed, GError **error)
{
    g_autofree char *trimmed = cp_typed_text(typed);
    g_autofree char *text = read_part(document, line, part, trimmed, error);
    if (!text)
        return NULL;
    g_autoptr(CpDraft) draft = cp_draft_new(document);
    if (part == CP_QUESTION_START_STATE && *text && !line->question.start_state.text) {
        g_auto(Words) words = words_of(line);
        const CpLine *start = cp_document_first(document, CP_LINE_START);
        words_set(&words, part, text);
        words_set(&words, CP_QUESTION_START_COUNTER, start ? start->start.counter.text : "1");
        write_words(draft, line->id, &words);
    } else {
        cp_draft_set_question_part(draft, line->id, part, text);
    }
    if (part == CP_QUESTION_NAME && line == cp_asked_line(document))
        ask(draft, text);
    return cp_draft_finish(draft, error);
}

CpDocument *cp_edit_set_direction(const CpDocument *document, const CpLine *line, CpDirection direction,
                                  GError **error)
{
    g_autoptr(CpDraft) draft = cp_draft_new(document);
    g_auto(Words) words = words_of(line);
    words.direction = direction;
    if (direction != line->question.direction)
        write_words(draft, line->id, &words);
    return cp_draft_finish(draft, error);
}

static Words words_of_objective(const CpDocument *document, const CpLine *line)
{
    Words words = words_of(NULL);
    choose_name(&words, document);
    words.direction = line->objective.direction;
    const CpLine *bound = cp_document_first(document, CP_LINE_BOUND),
                 *threshold = cp_document_first(document, CP_LINE_THRESHOLD);
    CpEventPartSyntax part = {.n_states = line->objective.n_targets, .states = line->objective.targets};
    if (line->objective.kind != CP_OBJECTIVE_REACH)
        part.range.from.text =
            line->objective.kind == CP_OBJECTIVE_TOP && bound ? bound->expression.text : "0";
    g_autofree char *goal = cp_event_spell(&(CpEventSyntax){1, &part});
    g_autofree char *test = threshold ? spell_test(&threshold->test) : g_strdup("");
    words_set(&words, CP_QUESTION_GOAL, goal);
    words_set(&words, CP_QUESTION_TEST, test);
    return words;
}

CpDocument *cp_edit_set_measure(const CpDocument *document, const CpLine *line, CpMeasure measure,
                                GError **error)
{
    const gboolean is_objective = line->kind == CP_LINE_OBJECTIVE;
    if (!is_objective && line->question.measure == measure)
        return cp_document_ref(document);
    g_auto(Words) words = is_objective ? words_of_objective(document, line) : words_of(line);
    /* An objective's event is mostly an ending, and a total until one that may not come is infinite. */
    if (is_objective && measure == CP_MEASURE_TOTAL)
        words_set(&words, CP_QUESTION_GOAL, "");
    change_measure(&words, document, measure);
    g_autoptr(CpDraft) draft = cp_draft_new(document);
    write_words(draft, line->id, &words);
    if (is_objective)
        cp_draft_set(draft, CP_LINE_THRESHOLD, NULL);
    if (line == cp_asked_line(document))
        ask(draft, words.parts[CP_QUESTION_NAME]);
    return cp_draft_finish(draft, error);
}
