#include <glib/gi18n.h>
#include <string.h>

#include "core/document/file.h"
#include "core/exchange/prism/import.h"
#include "core/exchange/table/settings.h"
#include "ui/exchange/dialogs.h"
#include "ui/exchange/form.h"
#include "ui/session/job.h"
#include "ui/widgets/dialogs.h"

enum {
    LINES_AROUND_FAULT = 6,
    MAX_CONSTANT_ROWS = 100,
    MAX_LABELS_SHOWN = 12,
    MAX_FAULTS_SHOWN = 6,
};

static const char *const PROPERTY_SUFFIXES[] = {"props", "pctl", "csl", "prctl", NULL};

/* The file, read once. */
typedef struct {
    GBytes *content;
    CpPrismOutline *outline; /* NULL if the file has a fault */
    char *properties_path;   /* of a file beside it, or NULL */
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
    GtkEditable *property, *properties_path, *question, *settings;
} Dialog;

typedef struct {
    GBytes *content;
    char *file_name, *counter, *property, *properties_path, *question;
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

static void tell_fault(CpFormResult *result, const CpFault *fault, GBytes *content, GBytes *properties)
{
    const gboolean is_in_properties = fault->line_id == CP_PRISM_IN_PROPERTIES;
    GBytes *file = is_in_properties ? properties : content;
    const char *flag = strstr(fault->message, " (--");
    g_autofree char *clause =
        flag != NULL ? g_strndup(fault->message, flag - fault->message) : g_strdup(fault->message);
    const gboolean has_place = fault->line > 0 && file != NULL;
    g_autofree char *placed = g_strdup_printf(
        "%s %u: %s", is_in_properties ? _("Properties, line") : _("Line"), fault->line, clause);
    cp_form_result_add_status(result, has_place ? placed : clause);
    if (has_place && fault->severity == CP_FAULT_ERROR && result->text == NULL)
        show_excerpt(result, file, fault->line);
}

/* An error alone, since warnings then speak of a document that was not made. */
static void tell_faults(CpFormResult *result, const CpFaults *faults, GBytes *content, GBytes *properties)
{
    const guint count = cp_faults_count(faults);
    if (cp_faults_first_error(faults) != NULL) {
        tell_fault(result, cp_faults_first_error(faults), content, properties);
        return;
    }
    for (guint i = 0; i < MIN(count, MAX_FAULTS_SHOWN); i++)
        tell_fault(result, cp_faults_get(faults, i), content, properties);
    g_autofree char *rest =
        g_strdup_printf(_("%u more warnings, which the command line lists"), count - MAX_FAULTS_SHOWN);
    if (count > MAX_FAULTS_SHOWN)
        cp_form_result_add_status(result, rest);
}

/* NULL if it is blank. */
static char *typed(GtkEditable *entry)
{
    g_autofree char *text = g_strstrip(g_strdup(gtk_editable_get_text(entry)));
    return *text != '\0' ? g_steal_pointer(&text) : NULL;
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
    g_autofree char *more = typed(dialog->settings);
    g_auto(GStrv) settings = cp_settings_split((const char *[]){more, NULL});
    g_strv_builder_addv(constants, (const char **)settings);
    const guint counter = adw_combo_row_get_selected(dialog->counter);
    Snapshot *snapshot = g_new(Snapshot, 1);
    *snapshot = (Snapshot){.content = g_bytes_ref(dialog->source->content),
                           .file_name = g_strdup(dialog->file_name),
                           .counter = counter > 0 ? g_strdup(outline->integer_variables[counter - 1]) : NULL,
                           .property = typed(dialog->property),
                           .properties_path = typed(dialog->properties_path),
                           .question = typed(dialog->question),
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
    g_free(snapshot->properties_path);
    g_free(snapshot->question);
    g_strfreev(snapshot->constants);
    g_free(snapshot);
}

static void import(CpFormResult *result, gconstpointer data, const CpControl *control)
{
    const Snapshot *snapshot = data;
    g_autoptr(CpFaults) faults = cp_faults_new();
    g_autoptr(GBytes) properties =
        snapshot->properties_path != NULL ? cp_file_read(snapshot->properties_path, control, faults) : NULL;
    if (cp_faults_first_error(faults) != NULL) {
        g_autofree char *clause =
            g_strconcat(_("the properties: "), cp_faults_first_error(faults)->message, NULL);
        cp_form_result_add_status(result, clause);
        return;
    }
    const CpPrismOptions options = {
        snapshot->counter,   snapshot->property, (const char *const *)snapshot->constants,
        snapshot->file_name, properties,         snapshot->question};
    g_autoptr(CpDocument) document =
        cp_prism_import(g_bytes_get_data(snapshot->content, NULL), g_bytes_get_size(snapshot->content),
                        &options, control, faults);
    if (document != NULL)
        cp_form_result_set_document(result, document, control);
    tell_faults(result, faults, snapshot->content, properties);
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
    g_free(source->properties_path);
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

/* The model's name, with another suffix or one more. */
static char *find_properties(const char *path)
{
    const char *dot = strrchr(path, '.');
    const int lengths[] = {(int)strlen(path), dot != NULL ? (int)(dot - path) : (int)strlen(path)};
    for (gsize i = 0; i < G_N_ELEMENTS(lengths); i++) {
        for (const char *const *suffix = PROPERTY_SUFFIXES; *suffix != NULL; suffix++) {
            g_autofree char *candidate = g_strdup_printf("%.*s.%s", lengths[i], path, *suffix);
            if (g_utf8_validate(candidate, -1, NULL) && g_file_test(candidate, G_FILE_TEST_IS_REGULAR))
                return g_steal_pointer(&candidate);
        }
    }
    return NULL;
}

static gpointer read_source(CpJob *job, gconstpointer path)
{
    g_autoptr(CpFaults) faults = cp_faults_new();
    Source *source = g_new0(Source, 1);
    source->content = cp_file_read(path, cp_job_control(job), faults);
    if (source->content != NULL)
        source->outline = cp_prism_outline(g_bytes_get_data(source->content, NULL),
                                           g_bytes_get_size(source->content), cp_job_control(job), faults);
    tell_faults(&source->failure, faults, source->content, NULL);
    source->properties_path = find_properties(path);
    return source;
}

static void properties_chosen(const char *path, gpointer entry)
{
    if (path != NULL && g_utf8_validate(path, -1, NULL))
        gtk_editable_set_text(entry, path);
}

static void choose_properties(GtkWidget *button, gpointer entry)
{
    const CpFileType type = {_("PRISM properties"), PROPERTY_SUFFIXES};
    cp_choose_file_to_open(button, _("Choose the Properties"), &type, properties_chosen, g_object_ref(entry),
                           g_object_unref);
}

static void add_properties_file(Dialog *dialog)
{
    AdwPreferencesGroup *group = cp_form_add_group(dialog->form, _("File of Properties"),
                                                   _("Each that can be expressed becomes a question"));
    const char *found = dialog->source->properties_path;
    dialog->properties_path =
        cp_form_add_entry(dialog->form, group, "import-properties", _("File"), found != NULL ? found : "");
    GtkWidget *button = gtk_button_new_with_mnemonic(_("C_hoose…"));
    gtk_widget_set_valign(button, GTK_ALIGN_CENTER);
    g_signal_connect(button, "clicked", G_CALLBACK(choose_properties), dialog->properties_path);
    adw_entry_row_add_suffix(ADW_ENTRY_ROW(dialog->properties_path), button);
    dialog->question =
        cp_form_add_entry(dialog->form, group, "import-question", _("Name or number of the one to ask"), "");
    dialog->settings =
        cp_form_add_entry(dialog->form, group, "import-settings", _("Its constants, as in k=10, T=5"), "");
}

static void add_property(Dialog *dialog, const CpPrismOutline *outline)
{
    g_autoptr(GString) help = g_string_new(_("P, R or S, over expressions and labels"));
    for (guint i = 0; outline->labels[i] != NULL && i < MAX_LABELS_SHOWN; i++)
        g_string_append_printf(help, "%s\"%s\"", i == 0 ? ": " : ", ", outline->labels[i]);
    g_autofree char *suggestion =
        outline->labels[0] != NULL && dialog->source->properties_path == NULL
            ? g_strdup_printf("%s=? [ F \"%s\" ]", outline->is_mdp ? "Pmax" : "P", outline->labels[0])
            : g_strdup("");
    dialog->property = cp_form_add_entry(
        dialog->form, cp_form_add_group(dialog->form, _("Question"), help->str), "import-property",
        _("Property"), outline->property != NULL ? outline->property : suggestion);
}

static void add_options(Dialog *dialog, const CpPrismOutline *outline)
{
    CpForm *form = dialog->form;
    AdwPreferencesGroup *group = NULL;
    for (guint i = 0; outline->open_constants[i] != NULL && i < MAX_CONSTANT_ROWS; i++) {
        if (group == NULL)
            group = cp_form_add_group(form, _("Constants"), _("The file leaves these open"));
        g_autofree char *name = g_strconcat("import-constant-", outline->open_constants[i], NULL);
        g_ptr_array_add(dialog->constants,
                        cp_form_add_entry(form, group, name, outline->open_constants[i], ""));
    }
    add_property(dialog, outline);
    add_properties_file(dialog);
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_strv_builder_add(builder, _("Automatic"));
    g_strv_builder_addv(builder, (const char **)outline->integer_variables);
    g_auto(GStrv) variables = g_strv_builder_end(builder);
    dialog->counter = cp_form_add_choice(
        form, cp_form_add_group(form, _("Counter"), _("The other variables become states")), "import-counter",
        _("Variable"), (const char *const *)variables);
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
    static const CpFormKind kind = {N_("_Import"), take_snapshot, import, accept, free_snapshot, free_dialog};
    static const CpJobKind reading = {
        .work = read_source, .done = source_read, .free_request = g_free, .free_result = free_source};
    Dialog *dialog = g_new(Dialog, 1);
    *dialog = (Dialog){.host = host,
                       .file_name = g_filename_display_basename(path),
                       .reader = cp_runner_new(&reading, dialog),
                       .constants = g_ptr_array_new()};
    g_autofree char *title = g_strdup_printf(_("Import %s"), dialog->file_name);
    dialog->form = cp_form_new(GTK_WINDOW(host), title, &kind, dialog);
    cp_runner_submit(dialog->reader, g_strdup(path));
    gtk_window_present(GTK_WINDOW(dialog->form));
}
