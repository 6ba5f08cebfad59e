#include <glib/gi18n.h>

#include "core/explore/mealy.h"
#include "ui/sidebar/sections.h"
#include "ui/widgets/rows.h"

#define CP_TYPE_RESULT_DETAILS (cp_result_details_get_type())
G_DECLARE_FINAL_TYPE(CpResultDetails, cp_result_details, CP, RESULT_DETAILS, GtkPopover)

enum {
    MOST_DIGITS = 1000,
    NUMBER_CHARACTERS = 38,
};

typedef enum {
    DECIMAL,
    FRACTION,
    LOWER,
    UPPER,
    N_FIGURES,
} Figure;

static const struct {
    const char *name, *title, *copy;
} FIGURES[N_FIGURES] = {
    {"details-decimal", N_("Correctly rounded"), N_("Copy the decimal")},
    {"details-fraction", N_("Exactly"), N_("Copy the fraction")},
    {"details-lower", N_("Certainly at least"), N_("Copy the lower bound")},
    {"details-upper", N_("Certainly at most"), N_("Copy the upper bound")},
};

struct _CpResultDetails {
    GtkPopover parent_instance;
    CpSession *session;
    GtkWidget *list, *explanation, *size, *more;
    GtkWidget *rows[N_FIGURES], *numbers[N_FIGURES], *buttons[N_FIGURES];
};

G_DEFINE_FINAL_TYPE(CpResultDetails, cp_result_details, GTK_TYPE_POPOVER)

static void show_size(CpResultDetails *details)
{
    const CpModel *model = cp_session_model(details->session);
    const CpStrategy *strategy = model->n_strategies > 0 ? cp_session_strategy(details->session) : NULL;
    gtk_widget_set_visible(details->size, strategy != NULL);
    if (strategy == NULL)
        return;
    g_auto(CpMealySize) size;
    cp_mealy_size_init(&size, model, strategy, NULL);
    g_autofree char *sizes = cp_mealy_size_text(&size);
    g_autofree char *text = g_strdup_printf(_("The strategy has %s. %s"), sizes, cp_mealy_size_reason(&size));
    gtk_label_set_text(GTK_LABEL(details->size), text);
}

static void show(CpResultDetails *details)
{
    const CpVerification *verification = cp_session_verification(details->session);
    if (!gtk_widget_get_visible(GTK_WIDGET(details)))
        return;
    if (verification == NULL) {
        gtk_popover_popdown(GTK_POPOVER(details));
        return;
    }
    const gboolean is_stale = cp_session_is_stale(details->session);
    const guint digits = cp_session_digits(details->session);
    char *const texts[N_FIGURES] = {
        [DECIMAL] = cp_value_text(&verification->value, digits),
        [FRACTION] = cp_value_exact_text(&verification->value),
        [LOWER] = cp_value_lower_text(&verification->value, digits),
        [UPPER] = cp_value_upper_text(&verification->value, digits),
    };
    for (Figure figure = 0; figure < N_FIGURES; figure++) {
        gtk_label_set_text(GTK_LABEL(details->numbers[figure]), texts[figure] != NULL ? texts[figure] : "");
        gtk_widget_set_visible(details->rows[figure],
                               texts[figure] != NULL && texts[figure][0] != '[' &&
                                   (figure == FRACTION || cp_value_infinity(&verification->value) == 0));
        g_free(texts[figure]);
    }
    g_autofree char *explanation =
        verification->reason == NULL
            ? g_strdup(cp_verification_explain(verification))
            : g_strdup_printf(_("%s Not complete: %s."), cp_verification_explain(verification),
                              verification->reason);
    gtk_label_set_text(GTK_LABEL(details->explanation), explanation);
    gtk_widget_set_css_classes(details->list,
                               (const char *[]){"vertical", "figures", is_stale ? "stale" : NULL, NULL});
    gtk_widget_set_sensitive(details->more, digits < MOST_DIGITS);
    show_size(details);
}

static void copy(GtkWidget *button, CpResultDetails *details)
{
    for (Figure figure = 0; figure < N_FIGURES; figure++) {
        if (details->buttons[figure] == button)
            gdk_clipboard_set_text(gtk_widget_get_clipboard(button),
                                   gtk_label_get_text(GTK_LABEL(details->numbers[figure])));
    }
    cp_session_say(details->session, _("Copied"));
}

static void ask_for_more(CpResultDetails *details)
{
    cp_session_set_digits(details->session, MIN(2 * cp_session_digits(details->session), MOST_DIGITS));
}

static GtkWidget *row_new(CpResultDetails *details, Figure figure)
{
    GtkWidget *number = cp_paragraph_new("", "numeric");
    PangoAttrList *unhyphenated = pango_attr_list_new();
    pango_attr_list_insert(unhyphenated, pango_attr_insert_hyphens_new(FALSE));
    g_object_set(number, "name", FIGURES[figure].name, "wrap-mode", PANGO_WRAP_CHAR, "attributes",
                 unhyphenated, "selectable", TRUE, "width-chars", NUMBER_CHARACTERS, "focusable", FALSE,
                 NULL);
    pango_attr_list_unref(unhyphenated);
    details->numbers[figure] = number;
    details->buttons[figure] = cp_icon_button_new("edit-copy-symbolic", _(FIGURES[figure].copy));
    g_signal_connect(details->buttons[figure], "clicked", G_CALLBACK(copy), details);

    GtkWidget *words = cp_column_up(0, cp_one_liner_new(_(FIGURES[figure].title), "remark"), number, NULL);
    return details->rows[figure] = cp_line_up(8, words, details->buttons[figure], NULL);
}

static void cp_result_details_finalize(GObject *object)
{
    g_object_unref(CP_RESULT_DETAILS(object)->session);
    G_OBJECT_CLASS(cp_result_details_parent_class)->finalize(object);
}

static void cp_result_details_class_init(CpResultDetailsClass *class)
{
    G_OBJECT_CLASS(class)->finalize = cp_result_details_finalize;
}

static void cp_result_details_init(CpResultDetails *details)
{
    details->list = gtk_box_new(GTK_ORIENTATION_VERTICAL, 10);
    for (Figure figure = 0; figure < N_FIGURES; figure++)
        gtk_box_append(GTK_BOX(details->list), row_new(details, figure));
    GtkWidget *scroller =
        g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", details->list, "hscrollbar-policy", GTK_POLICY_NEVER,
                     "max-content-height", 360, "propagate-natural-height", TRUE, NULL);
    details->explanation = cp_paragraph_new("", NULL);
    details->size = cp_paragraph_new("", "remark");
    details->more = gtk_button_new_with_mnemonic(_("_More Digits"));
    g_signal_connect_swapped(details->more, "clicked", G_CALLBACK(ask_for_more), details);

    GtkWidget *box = cp_column_up(12, details->explanation, scroller, details->more, details->size, NULL);

    gtk_widget_add_css_class(box, "details");
    gtk_popover_set_child(GTK_POPOVER(details), box);
    g_signal_connect(details, "show", G_CALLBACK(show), NULL);
}

GtkWidget *cp_result_details_new(CpSession *session)
{
    CpResultDetails *details =
        g_object_new(CP_TYPE_RESULT_DETAILS, "has-arrow", FALSE, "halign", GTK_ALIGN_END, NULL);
    details->session = g_object_ref(session);
    g_signal_connect_object(session, "analysis-changed", G_CALLBACK(show), details, G_CONNECT_SWAPPED);
    return GTK_WIDGET(details);
}
