#include <string.h>

#include "core/document/file.h"
#include "core/exchange/prism/import.h"
#include "ui/exchange/dialogs.h"
#include "ui/exchange/form.h"
#include "ui/session/job.h"

enum {
    LINES_AROUND_FAULT = 6,
    MAX_CONSTANT_ROWS = 100,
    MAX_LABELS_SHOWN = 12,
};

/* The file, read once. */
typedef struct {
    GBytes *content;
    CpPrismOutline *outline; /* NULL if the file has a fault */
    CpFormResult failure;    /* which this then tells */
} Source;

typedef struct {
    CpHost *host;
    CpForm *form;
    char *file_name;
    CpRunner *reader;
    Source *source;
    GPtrArray *constants; /* entries, by open constant */
    AdwComboRow *counter;
    GtkEditable *property;
} Dialog;

typedef struct {
    GBytes *content;
    char *file_name, *counter, *property;
    GStrv constants;
} Snapshot;

static void show_excerpt(CpFormResult *result, GBytes *content, guint line)
{
    g_autoptr(CpFaults) unused = cp_faults_new();
    g_autofree char *text =
        cp_prism_decode(g_bytes_get_data(content, NULL), g_bytes_get_size(content), unused);
    g_autoptr(GString) excerpt = g_string_new(NULL);
    const char *at = text;
    for (guint number = 1; at != NULL && *at != '\0' && number <= line + LINES_AROUND_FAULT; number++) {
        const int length = (int)strcspn(at, "\n");
        if (number + LINES_AROUND_FAULT >= line)
            g_string_append_printf(excerpt, "%s%4u  %.*s\n", number == line ? ">" : " ", number, length, at);
        at += length + (at[length] != '\0');
    }
    cp_form_result_set_text(result, excerpt->str, excerpt->len);
}

static void tell_faults(CpFormResult *result, const CpFaults *faults, GBytes *content)
{
    for (guint i = 0; i < cp_faults_count(faults); i++) {
        const CpFault *fault = cp_faults_get(faults, i);
        const char *flag = strstr(fault->message, " (--");
        g_autofree char *clause =
            flag != NULL ? g_strndup(fault->message, flag - fault->message) : g_strdup(fault->message);
        const gboolean has_place = fault->line > 0 && content != NULL;
        g_autofree char *placed = g_strdup_printf("Line %u: %s", fault->line, clause);
        cp_form_result_add_status(result, has_place ? placed : clause);
        if (has_place && fault->severity == CP_FAULT_ERROR && result->text == NULL)
            show_excerpt(result, content, fault->line);
    }
}

static gpointer take_snapshot(gpointer owner)
{
    const Dialog *dialog = owner;
    const CpPrismOutline *outline = dialog->source->outline;
    g_autoptr(GStrvBuilder) constants = g_strv_builder_new();
    for (guint i = 0; i < dialog->constants->len; i++) {
        const char *value = gtk_editable_get_text(dialog->constants->pdata[i]);
        g_autofree char *setting = g_strconcat(outline->open_constants[i], "=", value, NULL);
        if (*value != '\0')
            g_strv_builder_add(constants, setting);
    }
    const guint counter = adw_combo_row_get_selected(dialog->counter);
    Snapshot *snapshot = g_new(Snapshot, 1);
    *snapshot = (Snapshot){.content = g_bytes_ref(dialog->source->content),
                           .file_name = g_strdup(dialog->file_name),
                           .counter = counter > 0 ? g_strdup(outline->integer_variables[counter - 1]) : NULL,
                           .property = g_strstrip(g_strdup(gtk_editable_get_text(dialog->property))),
                           .constants = g_strv_builder_end(constants)};
    return snapshot;
}

static void free_snapshot(gpointer data)
{
    Snapshot *snapshot = data;
    g_bytes_unref(snapshot->content);
    g_free(snapshot->file_name);
    g_free(snapshot->counter);
    g_free(snapshot->property);
    g_strfreev(snapshot->constants);
    g_free(snapshot);
}

static void import(CpFormResult *result, gconstpointer data, const CpControl *control)
{
    const Snapshot *snapshot = data;
    const CpPrismOptions options = {snapshot->counter,
                                    *snapshot->property != '\0' ? snapshot->property : NULL,
                                    (const char *const *)snapshot->constants, snapshot->file_name};
    g_autoptr(CpFaults) faults = cp_faults_new();
    g_autoptr(CpDocument) document =
        cp_prism_import(g_bytes_get_data(snapshot->content, NULL), g_bytes_get_size(snapshot->content),
                        &options, control, faults);
    if (document != NULL)
        cp_form_result_set_document(result, document, control);
    tell_faults(result, faults, snapshot->content);
}

static void accept(gpointer owner, const CpFormResult *result)
{
    const Dialog *dialog = owner;
    const char *dot = strrchr(dialog->file_name, '.');
    g_autofree char *name = dot != NULL && dot > dialog->file_name
                                ? g_strndup(dialog->file_name, dot - dialog->file_name)
                                : g_strdup(dialog->file_name);
    cp_form_open_document(dialog->form, dialog->host, name);
}

static void free_source(gpointer data)
{
    Source *source = data;
    g_clear_pointer(&source->content, g_bytes_unref);
    g_clear_pointer(&source->outline, cp_prism_outline_free);
    g_free(source->failure.status);
    g_free(source->failure.text);
    g_free(source);
}

static void free_dialog(gpointer data)
{
    Dialog *dialog = data;
    cp_runner_free(dialog->reader);
    g_clear_pointer(&dialog->source, free_source);
    g_ptr_array_unref(dialog->constants);
    g_free(dialog->file_name);
    g_free(dialog);
}

static gpointer read_source(CpJob *job, gconstpointer path)
{
    g_autoptr(CpFaults) faults = cp_faults_new();
    Source *source = g_new0(Source, 1);
    source->content = cp_file_read(path, cp_job_control(job), faults);
    if (source->content != NULL)
        source->outline = cp_prism_outline(g_bytes_get_data(source->content, NULL),
                                           g_bytes_get_size(source->content), cp_job_control(job), faults);
    tell_faults(&source->failure, faults, source->content);
    return source;
}

static void add_property(Dialog *dialog, const CpPrismOutline *outline)
{
    g_autoptr(GString) help = g_string_new("Pmax, Pmin or P of F, over expressions and labels");
    for (guint i = 0; outline->labels[i] != NULL && i < MAX_LABELS_SHOWN; i++)
        g_string_append_printf(help, "%s\"%s\"", i == 0 ? ": " : ", ", outline->labels[i]);
    g_autofree char *suggestion =
        outline->labels[0] != NULL
            ? g_strdup_printf("%s=? [ F \"%s\" ]", outline->is_mdp ? "Pmax" : "P", outline->labels[0])
            : g_strdup("");
    dialog->property = cp_form_add_entry(dialog->form, cp_form_add_group(dialog->form, "Question", help->str),
                                         "import-property", "Property",
                                         outline->property != NULL ? outline->property : suggestion);
}

static void add_options(Dialog *dialog, const CpPrismOutline *outline)
{
    CpForm *form = dialog->form;
    AdwPreferencesGroup *group = NULL;
    for (guint i = 0; outline->open_constants[i] != NULL && i < MAX_CONSTANT_ROWS; i++) {
        if (group == NULL)
            group = cp_form_add_group(form, "Constants", "The file leaves these open");
        g_autofree char *name = g_strconcat("import-constant-", outline->open_constants[i], NULL);
        g_ptr_array_add(dialog->constants,
                        cp_form_add_entry(form, group, name, outline->open_constants[i], ""));
    }
    add_property(dialog, outline);
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_strv_builder_add(builder, "Automatic");
    g_strv_builder_addv(builder, (const char **)outline->integer_variables);
    g_auto(GStrv) variables = g_strv_builder_end(builder);
    dialog->counter =
        cp_form_add_choice(form, cp_form_add_group(form, "Counter", "The other variables become states"),
                           "import-counter", "Variable", (const char *const *)variables);
    gtk_widget_grab_focus(dialog->constants->len > 0 ? dialog->constants->pdata[0] : dialog->property);
}

static void source_read(gpointer owner, gpointer source, gconstpointer path)
{
    Dialog *dialog = owner;
    dialog->source = source;
    if (dialog->source->outline == NULL) {
        cp_form_show_failure(dialog->form, dialog->source->failure.status, dialog->source->failure.text);
        return;
    }
    add_options(dialog, dialog->source->outline);
    cp_form_refresh(dialog->form);
}

void cp_import_dialog_open(CpHost *host, const char *path)
{
    static const CpFormKind kind = {"_Import", take_snapshot, import, accept, free_snapshot, free_dialog};
    static const CpJobKind reading = {
        .work = read_source, .done = source_read, .free_request = g_free, .free_result = free_source};
    Dialog *dialog = g_new(Dialog, 1);
    *dialog = (Dialog){.host = host,
                       .file_name = g_filename_display_basename(path),
                       .reader = cp_runner_new(&reading, dialog),
                       .constants = g_ptr_array_new()};
    g_autofree char *title = g_strdup_printf("Import %s", dialog->file_name);
    dialog->form = cp_form_new(GTK_WINDOW(host), title, &kind, dialog);
    cp_runner_submit(dialog->reader, g_strdup(path));
    gtk_window_present(GTK_WINDOW(dialog->form));
}
