#include "core/exchange/prism/import.h"

#include <string.h>

#include "core/document/encoding.h"
#include "core/exchange/prism/frame.h"
#include "core/model/model.h"

char *cp_prism_decode(const char *bytes, gsize length, CpFaults *faults)
{
    const gboolean is_wide = length == 0 || memchr(bytes, '\0', length) != NULL;
    if (is_wide || length > CP_MAX_FILE_BYTES || g_utf8_validate_len(bytes, length, NULL))
        return cp_text_decode(bytes, length, faults);
    g_autofree char *mended = g_utf8_make_valid(bytes, length);
    return cp_text_decode(mended, strlen(mended), faults);
}

static const CpPrismFile *read_file(CpPrismContext *context, const char *bytes, gsize length)
{
    g_autofree char *text = cp_prism_decode(bytes, length, context->faults);
    return text != NULL ? cp_prism_parse_file(context, text) : NULL;
}

static char *write_document(const CpPrismSpace *space, const CpPrismOptions *options, const char *property)
{
    CpPrismContext *context = space->context;
    CpPrismFrame frame;
    if (!cp_prism_frame(&frame, space))
        return NULL;
    cp_prism_overshoot(space, &frame);
    GPtrArray *note = cp_prism_list(context);
    g_ptr_array_add(note, "Imported from PRISM.");
    if (options->constants != NULL && options->constants[0] != NULL) {
        g_autofree char *settings = g_strjoinv(", ", (char **)options->constants);
        g_ptr_array_add(note, (gpointer)cp_prism_format(context, "Constants: %s.", settings));
    }
    if (property != NULL)
        g_ptr_array_add(note, (gpointer)cp_prism_format(context, "Property: %s", property));
    g_ptr_array_add(note, NULL);
    return cp_prism_write(space, &frame, options->title, (const char *const *)note->pdata);
}

/* The limits of documents, such as that on the length of a name, hold for this one too. */
static CpDocument *read_back(CpPrismContext *context, const char *text)
{
    g_autoptr(CpFaults) faults = cp_faults_new();
    g_autoptr(CpDocument) document = cp_document_parse(text, strlen(text), context->control, faults);
    g_autoptr(CpModel) model = document != NULL ? cp_model_compile(document, context->control) : NULL;
    const CpFault *fault = cp_faults_first_error(model != NULL ? model->faults : faults);
    if (fault == NULL)
        return g_steal_pointer(&document);
    cp_prism_fail(context, (CpPrismPlace){0}, "the imported model cannot be kept as a document: %s",
                  fault->message);
    return NULL;
}

static CpDocument *import(CpPrismContext *context, const CpPrismFile *file, const CpPrismOptions *options)
{
    const char *property_text = options->property != NULL ? options->property : file->property;
    const CpPrismProperty *property =
        property_text != NULL ? cp_prism_parse_property(context, property_text) : NULL;
    if (!cp_prism_ok(context))
        return NULL;
    const CpPrismProgram *program = cp_prism_program_new(context, file, property, options->constants);
    CpPrismCounter counter;
    if (program == NULL || !cp_prism_choose_counter(&counter, context, program, options->counter))
        return NULL;
    const CpPrismSpace *space = cp_prism_explore(context, program, &counter);
    g_autofree char *text = space != NULL ? write_document(space, options, property_text) : NULL;
    return cp_prism_ok(context) && text != NULL ? read_back(context, text) : NULL;
}

CpDocument *cp_prism_import(const char *bytes, gsize length, const CpPrismOptions *options,
                            const CpControl *control, CpFaults *faults)
{
    g_auto(CpPrismContext) context;
    cp_prism_context_init(&context, control, faults);
    const CpPrismFile *file = read_file(&context, bytes, length);
    CpDocument *document =
        file != NULL ? import(&context, file, options != NULL ? options : &(CpPrismOptions){0}) : NULL;
    if (document != NULL && file->rewards.line != 0)
        cp_prism_note(&context, file->rewards, "rewards are skipped: only probabilities are computed");
    return document;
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
    *outline = (CpPrismOutline){.is_mdp = file->is_mdp,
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
