#include "core/exchange/prism/import.h"

#include <string.h>

#include "core/document/encoding.h"
#include "core/document/folding.h"
#include "core/exchange/prism/language/selection.h"
#include "core/exchange/prism/parameter.h"
#include "core/exchange/prism/translate.h"
#include "core/model/model.h"

enum {
    MOST_WORK_TO_REPEAT = 5000000, /* a parameter takes about ten more translations */
    MOST_PARAMETERS_TRIED = 2,
};

char *cp_prism_decode(const char *bytes, gsize length, CpFaults *faults)
{
    const gboolean is_wide = length == 0 || memchr(bytes, '\0', length) != NULL;
    if (is_wide || length > CP_MAX_FILE_BYTES || g_utf8_validate_len(bytes, length, NULL))
        return cp_text_decode(bytes, length, faults);
    g_autofree char *mended = g_utf8_make_valid(bytes, length);
    return cp_text_decode(mended, strlen(mended), faults);
}

static CpPrismFile *read_file(CpPrismContext *context, const char *bytes, gsize length)
{
    g_autofree char *text = cp_prism_decode(bytes, length, context->faults);
    return text != NULL ? cp_prism_parse_file(context, text) : NULL;
}

static GPtrArray *read_properties(CpPrismContext *context, GBytes *content, CpPrismFile *file)
{
    if (content == NULL)
        return cp_prism_list(context);
    g_autoptr(CpFaults) faults = cp_faults_new();
    g_autofree char *text =
        cp_prism_decode(g_bytes_get_data(content, NULL), g_bytes_get_size(content), faults);
    const CpFault *fault = cp_faults_first_error(faults);
    if (fault != NULL)
        cp_prism_fail(context, (CpPrismPlace){fault->line, fault->column, NULL, TRUE}, "%s", fault->message);
    GPtrArray *properties = cp_prism_parse_properties(context, text != NULL ? text : "", file);
    if (properties->len == 0)
        cp_prism_fail(context, (CpPrismPlace){1, 1, NULL, TRUE}, "this file holds no property");
    return properties;
}

/* The limits of documents, such as that on the length of a name, hold for this one too. Takes `text`. A huge
 * one is only parsed: its model would take more memory than all else, and analysis makes it again. */
static CpDocument *read_back(CpModel **compiled, CpPrismContext *context, char *text,
                             const CpPrismSelection *selection)
{
    cp_control_report(context->control, "Checking the document", -1);
    g_autoptr(CpFaults) faults = cp_faults_new();
    g_autoptr(CpDocument) document = cp_document_parse(text, strlen(text), context->control, faults);
    g_free(text);
    const CpModel *model = *compiled = document != NULL && !cp_document_is_huge(document)
                                           ? cp_model_compile(document, context->control)
                                           : NULL;
    const CpFault *fault = cp_faults_first_error(model != NULL ? model->faults : faults);
    for (guint q = 0; model != NULL && q < MIN(model->n_questions, selection->queries->len); q++) {
        const CpPrismQuery *query = selection->queries->pdata[q];
        if (model->questions[q].fault != NULL && cp_prism_ok(context) &&
            !cp_control_stopped(context->control)) {
            cp_prism_fail(context, query->property->place, "%s", model->questions[q].fault->message);
            context->failure.query = query;
        }
    }
    if (fault != NULL)
        cp_prism_fail(context, (CpPrismPlace){0}, "the imported model cannot be kept as a document: %s",
                      fault->message);
    return cp_prism_ok(context) ? g_steal_pointer(&document) : NULL;
}

typedef struct {
    const char *bytes;
    gsize length;
    CpPrismOptions options;
    const CpControl *control;
    guint64 work; /* of the first translation */
} Source;

/* `settings` takes the place of the options' constants. NULL on failure. */
static CpPrismProgram *prepare(CpPrismSelection *selection, CpPrismContext *context, Source *source,
                               const char *const *settings)
{
    CpPrismOptions *options = &source->options;
    CpPrismFile *file = read_file(context, source->bytes, source->length);
    if (file == NULL)
        return NULL;
    GPtrArray *properties = read_properties(context, options->properties, file);
    if (options->property == NULL && options->properties == NULL)
        options->property = file->property;
    const CpPrismProperty *demanded = NULL;
    if (options->property != NULL && cp_prism_ok(context)) {
        demanded = cp_prism_parse_property(context, options->property);
        g_ptr_array_insert(properties, 0, (gpointer)demanded);
    }
    if (options->question != NULL && cp_prism_ok(context))
        demanded = cp_prism_find_property(context, properties, options->question);
    CpPrismProgram *program = cp_prism_ok(context) ? cp_prism_program_new(context, file, settings) : NULL;
    if (program != NULL)
        cp_prism_select(selection, context, program, properties, demanded, options->counter);
    return cp_prism_ok(context) ? program : NULL;
}

static char *run_trial(const char *name, const fmpz_t value, guint64 *trace, gpointer data)
{
    Source *source = data;
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    if (source->options.constants != NULL)
        g_strv_builder_addv(builder, (const char **)source->options.constants);
    g_autofree char *digits = cp_fmpz_text(value);
    g_autofree char *setting = g_strconcat(name, "=", digits, NULL);
    g_strv_builder_add(builder, setting);
    g_auto(GStrv) settings = g_strv_builder_end(builder);

    g_autoptr(CpFaults) unheard = cp_faults_new();
    g_auto(CpPrismContext) context;
    cp_prism_context_init(&context, source->control, unheard);
    context.is_trial = TRUE;
    context.allowance = 100 * MIN(source->work, MOST_WORK_TO_REPEAT / 20);
    CpPrismSelection selection;
    CpPrismProgram *program = prepare(&selection, &context, source, (const char *const *)settings);
    char *text = NULL;
    while (program != NULL && text == NULL &&
           (cp_prism_ok(&context) || cp_prism_selection_recover(&selection, &context)))
        text = cp_prism_translate(&context, program, selection.queries, selection.asked, &source->options);
    *trace = context.trace;
    return text;
}

/* The same document with the size of its counter as a constant, or NULL. */
static CpDocument *with_parameter(CpPrismContext *context, Source source, const CpPrismProgram *program,
                                  const CpPrismSelection *selection, const CpModel *fixed)
{
    source.options.counter = fixed->counter_name;
    source.work = context->work;
    const GPtrArray *parameters =
        cp_prism_find_parameters(context, program, selection->queries, fixed->counter_name);
    for (guint i = 0; i < MIN(parameters->len, MOST_PARAMETERS_TRIED); i++) {
        g_autofree char *text = cp_prism_generalise(parameters->pdata[i], run_trial, &source);
        g_autoptr(CpFaults) faults = cp_faults_new();
        g_autoptr(CpDocument) document =
            text != NULL ? cp_document_parse(text, strlen(text), context->control, faults) : NULL;
        g_autoptr(CpModel) model = document != NULL ? cp_model_compile(document, context->control) : NULL;
        if (model != NULL && cp_faults_count(model->faults) <= cp_faults_count(fixed->faults) &&
            cp_model_is_sound(model) && model->n_questions == fixed->n_questions &&
            model->n_states <= 2 * fixed->n_states)
            return g_steal_pointer(&document);
    }
    return NULL;
}

CpDocument *cp_prism_import(const char *bytes, gsize length, const CpPrismOptions *options,
                            const CpControl *control, CpFaults *faults)
{
    g_auto(CpPrismContext) context;
    cp_prism_context_init(&context, control, faults);
    Source source = {bytes, length, options != NULL ? *options : (CpPrismOptions){0}, control, 0};
    CpPrismSelection selection;
    CpPrismProgram *program = prepare(&selection, &context, &source, source.options.constants);
    while (program != NULL && (cp_prism_ok(&context) || cp_prism_selection_recover(&selection, &context))) {
        char *text =
            cp_prism_translate(&context, program, selection.queries, selection.asked, &source.options);
        g_autoptr(CpModel) model = NULL;
        g_autoptr(CpDocument) document = text != NULL ? read_back(&model, &context, text, &selection) : NULL;
        if (document == NULL)
            continue;
        cp_prism_note_omissions(&selection, &context, program);
        CpDocument *general = model != NULL && context.work <= MOST_WORK_TO_REPEAT && program->n_starts == 1
                                  ? with_parameter(&context, source, program, &selection, model)
                                  : NULL;
        return general != NULL ? general : g_steal_pointer(&document);
    }
    return NULL;
}

static char **definition_names(const GPtrArray *definitions, gboolean only_open)
{
    g_autoptr(GStrvBuilder) names = g_strv_builder_new();
    for (guint i = 0; i < definitions->len; i++) {
        const CpPrismDefinition *definition = definitions->pdata[i];
        if (!only_open || definition->value == NULL)
            g_strv_builder_add(names, definition->name);
    }
    return g_strv_builder_end(names);
}

static void add_integers(GStrvBuilder *names, const GPtrArray *declarations, const CpPrismModule *module)
{
    for (guint i = 0; i < declarations->len; i++) {
        const CpPrismDeclaration *declaration = declarations->pdata[i];
        if (declaration->type == CP_TYPE_INT)
            g_strv_builder_add(names, cp_prism_renamed(module, declaration->name));
    }
}

CpPrismOutline *cp_prism_outline(const char *bytes, gsize length, const CpControl *control, CpFaults *faults)
{
    g_auto(CpPrismContext) context;
    cp_prism_context_init(&context, control, faults);
    const CpPrismFile *file = read_file(&context, bytes, length);
    if (file == NULL)
        return NULL;
    g_autoptr(GStrvBuilder) integers = g_strv_builder_new();
    add_integers(integers, file->globals, NULL);
    for (guint i = 0; i < file->modules->len; i++) {
        const CpPrismModule *module = file->modules->pdata[i];
        add_integers(integers, module->declarations, module);
    }
    CpPrismOutline *outline = g_new(CpPrismOutline, 1);
    *outline = (CpPrismOutline){.is_mdp = file->type == CP_PRISM_MDP,
                                .open_constants = definition_names(file->constants, TRUE),
                                .integer_variables = g_strv_builder_end(integers),
                                .labels = definition_names(file->labels, FALSE),
                                .property = g_strdup(file->property)};
    return outline;
}

void cp_prism_outline_free(CpPrismOutline *outline)
{
    g_strfreev(outline->open_constants);
    g_strfreev(outline->integer_variables);
    g_strfreev(outline->labels);
    g_free(outline->property);
    g_free(outline);
}
