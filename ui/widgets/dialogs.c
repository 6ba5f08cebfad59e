#include "ui/widgets/dialogs.h"

#include <glib/gi18n.h>

#include "ui/draw/common/reading-order.h"

/* A dialog that has yet to be answered. It ends with the answer, or when its parent window is closed. */
typedef struct {
    GtkWindow *parent;
    GtkFileChooserNative *chooser; /* one of these two */
    GtkWindow *message;
    CpPathFunc chosen;
    CpAnswerFunc answered;
    gpointer user_data;
    GDestroyNotify free_data;
} Pending;

static void pending_free(Pending *pending)
{
    if (pending->free_data != NULL)
        pending->free_data(pending->user_data);
    g_free(pending);
}

static void disconnect(Pending *pending)
{
    g_signal_handlers_disconnect_by_data(pending->parent, pending);
    if (pending->chooser != NULL) {
        g_signal_handlers_disconnect_by_data(pending->chooser, pending);
        gtk_native_dialog_destroy(GTK_NATIVE_DIALOG(pending->chooser));
        g_clear_object(&pending->chooser);
    } else {
        g_signal_handlers_disconnect_by_data(pending->message, pending);
        /* The answer may destroy the parent, while the click still holds the dialog. */
        gtk_window_set_transient_for(pending->message, NULL);
    }
}

static void parent_closed(Pending *pending)
{
    disconnect(pending);
    if (pending->message != NULL)
        gtk_window_destroy(pending->message);
    pending_free(pending);
}

static Pending *pending_new(GtkWidget *parent, gpointer user_data, GDestroyNotify free_data)
{
    Pending *pending = g_new0(Pending, 1);
    pending->parent = GTK_WINDOW(gtk_widget_get_root(parent));
    pending->user_data = user_data;
    pending->free_data = free_data;
    g_signal_connect_swapped(pending->parent, "unrealize", G_CALLBACK(parent_closed), pending);
    return pending;
}

static void file_chosen(Pending *pending, int response)
{
    g_autoptr(GFile) file = NULL;
    if (response == GTK_RESPONSE_ACCEPT)
        file = gtk_file_chooser_get_file(GTK_FILE_CHOOSER(pending->chooser));
    disconnect(pending);
    pending->chosen(file != NULL ? g_file_peek_path(file) : NULL, pending->user_data);
    pending_free(pending);
}

static void add_filters(GtkFileChooser *chooser, const CpFileType *type)
{
    g_autoptr(GtkFileFilter) matching = gtk_file_filter_new();
    gtk_file_filter_set_name(matching, type->name);
    for (const char *const *suffix = type->suffixes; *suffix != NULL; suffix++)
        gtk_file_filter_add_suffix(matching, *suffix);
    gtk_file_chooser_add_filter(chooser, matching);

    g_autoptr(GtkFileFilter) all = gtk_file_filter_new();
    gtk_file_filter_set_name(all, _("All files"));
    gtk_file_filter_add_pattern(all, "*");
    gtk_file_chooser_add_filter(chooser, all);
}

static void suggest(GtkFileChooser *chooser, const char *suggestion)
{
    if (g_path_is_absolute(suggestion)) {
        g_autofree char *path = g_path_get_dirname(suggestion);
        g_autoptr(GFile) folder = g_file_new_for_path(path);
        if (g_file_test(path, G_FILE_TEST_IS_DIR))
            gtk_file_chooser_set_current_folder(chooser, folder, NULL);
    }
    g_autofree char *name = g_filename_display_basename(suggestion);
    gtk_file_chooser_set_current_name(chooser, name);
}

static void choose(Pending *pending, const char *title, const CpFileType *type, const char *suggestion,
                   CpPathFunc chosen)
{
    const GtkFileChooserAction action =
        suggestion != NULL ? GTK_FILE_CHOOSER_ACTION_SAVE : GTK_FILE_CHOOSER_ACTION_OPEN;
    pending->chosen = chosen;
    pending->chooser = gtk_file_chooser_native_new(title, pending->parent, action, NULL, NULL);
    if (type != NULL)
        add_filters(GTK_FILE_CHOOSER(pending->chooser), type);
    if (suggestion != NULL)
        suggest(GTK_FILE_CHOOSER(pending->chooser), suggestion);
    g_signal_connect_swapped(pending->chooser, "response", G_CALLBACK(file_chosen), pending);
    gtk_native_dialog_set_modal(GTK_NATIVE_DIALOG(pending->chooser), TRUE);
    gtk_native_dialog_show(GTK_NATIVE_DIALOG(pending->chooser));
}

void cp_choose_file_to_open(GtkWidget *parent, const char *title, const CpFileType *type, CpPathFunc chosen,
                            gpointer user_data, GDestroyNotify free_data)
{
    choose(pending_new(parent, user_data, free_data), title, type, NULL, chosen);
}

void cp_choose_file_to_save(GtkWidget *parent, const char *title, const CpFileType *type,
                            const char *suggestion, CpPathFunc chosen, gpointer user_data,
                            GDestroyNotify free_data)
{
    choose(pending_new(parent, user_data, free_data), title, type, suggestion, chosen);
}

static void question_answered(Pending *pending, const char *response)
{
    disconnect(pending);
    if (pending->answered != NULL)
        pending->answered((guint)g_ascii_digit_value(response[0]), pending->user_data);
    pending_free(pending);
}

void cp_ask(GtkWidget *parent, const CpInquiry *question, CpAnswerFunc answered, gpointer user_data,
            GDestroyNotify free_data)
{
    Pending *pending = pending_new(parent, user_data, free_data);
    pending->answered = answered;
    g_autofree char *heading = cp_reading_order(question->heading);
    g_autofree char *body = question->body != NULL ? cp_reading_order(question->body) : NULL;
    pending->message = GTK_WINDOW(adw_message_dialog_new(pending->parent, heading, body));

    AdwMessageDialog *dialog = ADW_MESSAGE_DIALOG(pending->message);
    adw_message_dialog_set_extra_child(dialog, question->extra);
    adw_message_dialog_set_close_response(dialog, "0");
    for (guint i = 0; i < G_N_ELEMENTS(question->answers) && question->answers[i].label != NULL; i++) {
        const char response[] = {(char)('0' + i), '\0'};
        adw_message_dialog_add_response(dialog, response, question->answers[i].label);
        adw_message_dialog_set_response_appearance(dialog, response, question->answers[i].appearance);
        if (i == 0 || question->answers[i].appearance == ADW_RESPONSE_SUGGESTED)
            adw_message_dialog_set_default_response(dialog, response);
    }
    g_signal_connect_swapped(dialog, "response", G_CALLBACK(question_answered), pending);
    gtk_window_present(pending->message);
}

void cp_alert(GtkWidget *parent, const char *heading, const char *body, const char *excerpt)
{
    CpInquiry question = {.heading = heading, .body = body, .answers = {{_("_Close"), ADW_RESPONSE_DEFAULT}}};
    if (excerpt != NULL) {
        g_autofree char *ordered = cp_reading_order(excerpt);
        question.extra = gtk_label_new(ordered);
        gtk_label_set_xalign(GTK_LABEL(question.extra), 0);
        gtk_label_set_ellipsize(GTK_LABEL(question.extra), PANGO_ELLIPSIZE_END);
        gtk_widget_set_css_classes(question.extra, (const char *[]){"monospace", "card", "excerpt", NULL});
    }
    cp_ask(parent, &question, NULL, NULL, NULL);
}
