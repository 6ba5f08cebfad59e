#include <glib/gi18n.h>

#include "core/exchange/generate/generate.h"
#include "core/exchange/table/settings.h"
#include "ui/exchange/dialogs.h"
#include "ui/exchange/form.h"

enum {
    MAX_WARNINGS_SHOWN = 3
};

typedef enum {
    KIND_QUEUE,
    KIND_SQRT_SUM,
    KIND_HAMILTON,
    N_KINDS,
} Kind;

typedef enum {
    TEXT_CAPACITY,
    TEXT_START,
    TEXT_CONSTANTS,
    TEXT_NUMBERS,
    TEXT_TOTAL,
    N_ENTRIES,
    TEXT_DOWN = N_ENTRIES,
    TEXT_LOCAL,
    TEXT_UP,
    TEXT_EMPTY,
    TEXT_EDGES,
    N_TEXTS,
} Text;

typedef enum {
    FLAG_RATES,
    FLAG_REAL,
    FLAG_BOUNDED_SUM,
    FLAG_UNDIRECTED,
    FLAG_BOUNDED_CYCLE,
    N_FLAGS,
} Flag;

typedef struct {
    Kind kind;
    const char *name, *title, *example;
} Field;

static const struct {
    const char *label, *description;
} KINDS[N_KINDS] = {
    [KIND_QUEUE] = {N_("Queue"),
                    N_("A quasi-birth-death process. Each matrix has a row and a column for every phase.")},
    [KIND_SQRT_SUM] =
        {N_("Square-root sum"),
         N_("The threshold is met exactly when the square roots add up to at least the total.")},
    [KIND_HAMILTON] =
        {N_("Hamiltonian cycle"),
         N_("Some strategy meets the threshold exactly when a cycle visits every vertex once.")},
};

static const Field TEXTS[N_TEXTS] = {
    [TEXT_CAPACITY] = {KIND_QUEUE, "generate-capacity", N_("Capacity (empty for none)"), "100"},
    [TEXT_START] = {KIND_QUEUE, "generate-start", N_("First level"), "1"},
    [TEXT_CONSTANTS] = {KIND_QUEUE, "generate-constants", N_("Constants"), "mu = 3"},
    [TEXT_NUMBERS] = {KIND_SQRT_SUM, "generate-numbers", N_("Numbers"), "2, 3, 5"},
    [TEXT_TOTAL] = {KIND_SQRT_SUM, "generate-total", N_("Total"), "5"},
    [TEXT_DOWN] = {KIND_QUEUE, "generate-down", N_("One level down"), "mu  0\n0   mu"},
    [TEXT_LOCAL] = {KIND_QUEUE, "generate-local", N_("On the same level"), "0   1\n2   0"},
    [TEXT_UP] = {KIND_QUEUE, "generate-up", N_("One level up"), "1   0\n0   5"},
    [TEXT_EMPTY] = {KIND_QUEUE, "generate-empty", N_("On level 0, if it differs"), ""},
    [TEXT_EDGES] = {KIND_HAMILTON, "generate-edges", N_("Edges: a->b one way, a-b both ways"),
                    "a-b, b-c, c-d, d-a\na->c, d->b"},
};

/* An example of "on" starts the switch so. */
static const Field FLAGS[N_FLAGS] = {
    [FLAG_RATES] = {KIND_QUEUE, "generate-rates", N_("Rates, not probabilities"), "on"},
    [FLAG_REAL] = {KIND_QUEUE, "generate-real", N_("A real queue, which goes on when empty or full"), NULL},
    [FLAG_BOUNDED_SUM] = {KIND_SQRT_SUM, "generate-bounded-sum", N_("With the paper's bound"), NULL},
    [FLAG_UNDIRECTED] = {KIND_HAMILTON, "generate-undirected", N_("Every edge goes both ways"), NULL},
    [FLAG_BOUNDED_CYCLE] = {KIND_HAMILTON, "generate-bounded-cycle", N_("With the paper's bound"), NULL},
};

typedef struct {
    CpHost *host;
    CpForm *form;
    AdwComboRow *kind;
    AdwPreferencesGroup *line_groups[N_KINDS], *row_groups[N_KINDS];
    GtkEditable *entries[N_ENTRIES];
    GtkTextBuffer *lines[N_TEXTS - N_ENTRIES];
    GtkWidget *empty_field;
    GtkSwitch *switches[N_FLAGS];
} Dialog;

typedef struct {
    Kind kind;
    char *texts[N_TEXTS];
    gboolean flags[N_FLAGS];
} Snapshot;

/* Also shows the fields of the chosen kind alone, since every change comes through here. */
static gpointer take_snapshot(gpointer owner)
{
    const Dialog *dialog = owner;
    Snapshot *snapshot = g_new(Snapshot, 1);
    snapshot->kind = adw_combo_row_get_selected(dialog->kind);
    for (Text text = 0; text < N_TEXTS; text++)
        snapshot->texts[text] = text < N_ENTRIES ? g_strdup(gtk_editable_get_text(dialog->entries[text]))
                                                 : cp_form_lines_text(dialog->lines[text - N_ENTRIES]);
    for (Flag flag = 0; flag < N_FLAGS; flag++)
        snapshot->flags[flag] = gtk_switch_get_active(dialog->switches[flag]);
    for (Kind kind = 0; kind < N_KINDS; kind++) {
        gtk_widget_set_visible(GTK_WIDGET(dialog->line_groups[kind]), kind == snapshot->kind);
        gtk_widget_set_visible(GTK_WIDGET(dialog->row_groups[kind]), kind == snapshot->kind);
    }
    gtk_widget_set_sensitive(GTK_WIDGET(dialog->switches[FLAG_RATES]), !snapshot->flags[FLAG_REAL]);
    gtk_widget_set_visible(dialog->empty_field, snapshot->flags[FLAG_REAL]);
    return snapshot;
}

static void free_snapshot(gpointer data)
{
    Snapshot *snapshot = data;
    for (Text text = 0; text < N_TEXTS; text++)
        g_free(snapshot->texts[text]);
    g_free(snapshot);
}

static CpDocument *make(const Snapshot *snapshot, const CpControl *control, CpFaults *warnings,
                        GError **error)
{
    char *const *texts = snapshot->texts;
    const gboolean *flags = snapshot->flags;
    if (snapshot->kind == KIND_SQRT_SUM)
        return cp_generate_sqrt_sum(
            &(CpSqrtSum){texts[TEXT_NUMBERS], texts[TEXT_TOTAL], flags[FLAG_BOUNDED_SUM]}, control, warnings,
            error);
    if (snapshot->kind == KIND_HAMILTON)
        return cp_generate_hamilton(
            &(CpHamilton){texts[TEXT_EDGES], flags[FLAG_UNDIRECTED], flags[FLAG_BOUNDED_CYCLE]}, control,
            warnings, error);
    g_autofree char *settings = g_strstrip(g_strdup(texts[TEXT_CONSTANTS]));
    g_auto(GStrv) constants = cp_settings_split((const char *[]){*settings != '\0' ? settings : NULL, NULL});
    const CpQueue queue = {texts[TEXT_DOWN],
                           texts[TEXT_LOCAL],
                           texts[TEXT_UP],
                           flags[FLAG_RATES],
                           texts[TEXT_CAPACITY],
                           texts[TEXT_START],
                           (const char *const *)constants,
                           flags[FLAG_REAL],
                           texts[TEXT_EMPTY]};
    return cp_generate_queue(&queue, control, warnings, error);
}

static void generate(CpFormResult *result, gconstpointer snapshot, const CpControl *control)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(CpFaults) warnings = cp_faults_new();
    g_autoptr(CpDocument) document = make(snapshot, control, warnings, &error);
    if (document != NULL)
        cp_form_result_set_document(result, document, control);
    else
        cp_form_result_add_status(result, error->message);
    for (guint i = 0; document != NULL && i < MIN(cp_faults_count(warnings), MAX_WARNINGS_SHOWN); i++)
        cp_form_result_add_status(result, cp_faults_get(warnings, i)->message);
}

static void accept(gpointer owner, const CpFormResult *result)
{
    const Dialog *dialog = owner;
    cp_form_open_document(dialog->form, dialog->host, KINDS[adw_combo_row_get_selected(dialog->kind)].label);
}

void cp_generate_dialog_open(CpHost *host)
{
    static const CpFormKind form_kind = {N_("_Generate"), take_snapshot, generate,
                                         accept,          free_snapshot, g_free};
    Dialog *dialog = g_new0(Dialog, 1);
    CpForm *form = cp_form_new(GTK_WINDOW(host), _("Generate a Model"), &form_kind, dialog);
    dialog->host = host;
    dialog->form = form;
    const char *labels[N_KINDS + 1] = {NULL};
    for (Kind kind = 0; kind < N_KINDS; kind++)
        labels[kind] = _(KINDS[kind].label);
    dialog->kind =
        cp_form_add_choice(form, cp_form_add_group(form, NULL, NULL), "generate-kind", _("Kind"), labels);
    for (Kind kind = 0; kind < N_KINDS; kind++) {
        dialog->line_groups[kind] = cp_form_add_group(form, NULL, _(KINDS[kind].description));
        dialog->row_groups[kind] = cp_form_add_group(form, NULL, NULL);
    }
    for (Text text = 0; text < N_TEXTS; text++) {
        const Field *field = &TEXTS[text];
        if (text < N_ENTRIES)
            dialog->entries[text] = cp_form_add_entry(form, dialog->row_groups[field->kind], field->name,
                                                      _(field->title), field->example);
        else
            dialog->lines[text - N_ENTRIES] = cp_form_add_lines(form, dialog->line_groups[field->kind],
                                                                field->name, _(field->title), field->example);
    }
    for (Flag flag = 0; flag < N_FLAGS; flag++) {
        const Field *field = &FLAGS[flag];
        /* Whether they are rates has to be seen before the matrices. */
        AdwPreferencesGroup **groups = field->kind == KIND_QUEUE ? dialog->line_groups : dialog->row_groups;
        dialog->switches[flag] = cp_form_add_switch(form, groups[field->kind], field->name, _(field->title),
                                                    field->example != NULL);
    }
    dialog->empty_field = cp_form_lines_field(dialog->lines[TEXT_EMPTY - N_ENTRIES]);
    cp_form_refresh(form);
    gtk_window_present(GTK_WINDOW(form));
}
