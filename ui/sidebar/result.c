#include <glib/gi18n.h>

#include "core/edit/lines/asking.h"
#include "core/model/wording.h"
#include "ui/sidebar/sections.h"
#include "ui/widgets/built-in.h"
#include "ui/widgets/rows.h"

#define CP_TYPE_RESULT_CARD (cp_result_card_get_type())
G_DECLARE_FINAL_TYPE(CpResultCard, cp_result_card, CP, RESULT_CARD, GtkBox)

enum {
    DIGITS = 12,
    DIGITS_BESIDE_POWER = 6,
    FEWEST_DIGITS = 4,
    MOST_BESIDE = 8,
    BESIDE_FRACTION = 17, /* digits and characters of the fraction together */
    LONGEST_FRACTION = 12,
    LONGEST_LARGE = 17, /* characters that fit at the full size */
    ROUNDED_WIDTH = 5,  /* of those, the room that the word "rounded" takes in a wide font */
    LONGEST_MEDIUM = 19,
    PATIENCE_MS = 250, /* an answer that comes sooner needs no progress bar */
};

struct _CpResultCard {
    GtkBox parent_instance;
    CpSession *session;
    GtkWidget *subject, *words, *figures, *value, *decimal, *verdict, *details;
    GtkWidget *footer, *remark, *stage, *bar;
    guint timer;
};

G_DEFINE_FINAL_TYPE(CpResultCard, cp_result_card, GTK_TYPE_BOX)

static void show_large(CpResultCard *card, const char *markup, gsize width, const char *css_class)
{
    g_autofree char *signed_markup =
        g_strconcat(markup[0] == '-' ? "−" : "", markup + (markup[0] == '-'), NULL);
    gtk_label_set_markup(GTK_LABEL(card->value), signed_markup);
    const char *size = width <= LONGEST_LARGE    ? "figure"
                       : width <= LONGEST_MEDIUM ? "medium-figure"
                                                 : "long-figure";
    gtk_widget_set_css_classes(card->value, (const char *[]){size, css_class, NULL});
}

/* A decimal that more digits would not change is the number itself. */
static char *decimal_beside(const CpValue *value, guint room)
{
    g_autofree char *decimal = cp_value_text(value, CLAMP(room, FEWEST_DIGITS, MOST_BESIDE));
    g_autofree char *finer = cp_value_text(value, DIGITS + 1);
    return g_strconcat(g_str_equal(decimal, finer) ? "= " : "≈ ", decimal[0] == '-' ? "−" : "",
                       decimal + (decimal[0] == '-'), NULL);
}

static void show_value(CpResultCard *card, const CpValue *value)
{
    g_autofree char *fraction = cp_value_exact_text(value);
    g_autofree char *decimal = cp_value_text(value, DIGITS);
    g_autofree char *shorter = cp_value_text(value, DIGITS_BESIDE_POWER);
    const char *power = shorter[0] != '[' ? strchr(shorter, 'e') : NULL;
    cp_label_show(card->decimal, NULL);
    if (cp_value_infinity(value) != 0) {
        show_large(card, cp_value_infinity(value) > 0 ? "∞" : "−∞", 1, NULL);
        cp_label_show(card->decimal, _("proved infinite"));
    } else if (fraction != NULL && strlen(fraction) <= LONGEST_FRACTION) {
        show_large(card, fraction, strlen(fraction), NULL);
        g_autofree char *beside = decimal_beside(value, BESIDE_FRACTION - strlen(fraction));
        cp_label_show(card->decimal, strchr(fraction, '/') != NULL ? beside : _("exactly"));
    } else if (power != NULL) {
        g_autofree char *markup =
            g_strdup_printf("%.*s × 10<span rise='7pt' size='65%%'>%s%s</span>", (int)(power - shorter),
                            shorter, power[1] == '-' ? "−" : "", power + 1 + strspn(power + 1, "+-"));
        show_large(card, markup, strlen(shorter) + 3, NULL);
    } else {
        const gboolean is_rounded = decimal[0] != '[';
        show_large(card, decimal, strlen(decimal) + (is_rounded ? ROUNDED_WIDTH : 0), NULL);
        cp_label_show(card->decimal, is_rounded ? _("rounded") : NULL);
    }
}

static void show_verdict(CpResultCard *card, CpVerdict verdict, gboolean is_awaited)
{
    const CpModel *model = cp_session_model(card->session);
    const CpTestSyntax *test = NULL;
    const CpLine *line = cp_document_test(model->document, &test);
    if (line == NULL || verdict == CP_VERDICT_NONE) {
        cp_label_show(card->verdict, NULL);
        return;
    }
    static const CpComparison opposites[] = {
        [CP_AT_LEAST] = CP_BELOW, [CP_ABOVE] = CP_AT_MOST, [CP_AT_MOST] = CP_ABOVE, [CP_BELOW] = CP_AT_LEAST};
    const char *met = cp_comparison_words(model->asked->comparison);
    const char *missed = cp_comparison_words(opposites[model->asked->comparison]);
    const char *threshold = test->value.text;
    g_autofree char *text = verdict == CP_VERDICT_YES ? g_strdup_printf(_("✓ Yes, %s %s"), met, threshold)
                            : verdict == CP_VERDICT_NO
                                ? g_strdup_printf(_("✗ No, %s %s"), missed, threshold)
                                : g_strdup_printf(_("%s whether %s %s"),
                                                  is_awaited ? _("Deciding") : _("Unknown"), met, threshold);
    cp_label_show(card->verdict, text);
    const char *tone = verdict == CP_VERDICT_YES ? "success" : verdict == CP_VERDICT_NO ? "error" : "warning";
    gtk_widget_set_css_classes(card->verdict, (const char *[]){"verdict", tone, NULL});
}

static void show_absence(CpResultCard *card, const char *headline, const char *remark)
{
    show_large(card, headline, 0, "dim-label");
    cp_label_show(card->decimal, NULL);
    cp_label_show(card->verdict, NULL);
    cp_label_set(card->remark, remark);
}

static void show_obstacle(CpResultCard *card)
{
    const CpModel *model = cp_session_model(card->session);
    if (cp_session_is_compiling(card->session))
        show_absence(card, "…", _("Reading the model"));
    else if (model->n_states == 0)
        show_absence(card, _("No model yet"),
                     _("Double-click the canvas to add a state. The answer follows every edit."));
    else if (!cp_model_is_sound(model) || model->selected != CP_NO_INDEX)
        show_absence(card, _("No answer yet"), _("Mend the faults below. Click one to go to it."));
    else
        show_absence(card, _("No strategy yet"),
                     _("Click Synthesise, or choose actions in the counter strip."));
}

static void show_progress(CpResultCard *card)
{
    double fraction = -1;
    const char *stage = cp_session_progress(card->session, &fraction);
    g_autofree char *text = g_strconcat(stage != NULL ? stage : _("working"), "…", NULL);
    text[0] = g_ascii_toupper(text[0]);
    cp_label_set(card->stage, text);
    if (fraction >= 0)
        gtk_progress_bar_set_fraction(GTK_PROGRESS_BAR(card->bar), MIN(fraction, 1));
    else
        gtk_progress_bar_pulse(GTK_PROGRESS_BAR(card->bar));
}

static gboolean tick(gpointer data)
{
    CpResultCard *card = data;
    gtk_stack_set_visible_child_name(GTK_STACK(card->footer), "progress");
    show_progress(card);
    return G_SOURCE_CONTINUE;
}

static void show_subject(CpResultCard *card)
{
    const CpModel *model = cp_session_model(card->session);
    g_autofree char *heading = cp_value_heading(model, model->asked);
    heading[0] = g_ascii_toupper(heading[0]);
    g_autofree char *subject =
        model->selected != CP_NO_INDEX
            ? g_strdup_printf(_("%s under “%s”"), heading, model->strategies[model->selected].name)
            : g_strdup(heading);
    cp_label_set(card->subject, subject);

    /* An objective is read off the rows just below. */
    const gboolean has_words = model->asked->name != NULL && cp_model_is_sound(model);
    g_autofree char *words = has_words ? cp_question_words(model, model->asked) : NULL;
    g_autofree char *sentence = has_words ? cp_sentence(words) : NULL;
    cp_label_show(card->words, sentence);
    cp_tooltip_set(card->words, sentence);
}

static void show(CpResultCard *card)
{
    const CpVerification *verification = cp_session_verification(card->session);
    const CpValue *early = cp_session_early_value(card->session);
    const gboolean is_stale = cp_session_is_stale(card->session);
    show_subject(card);
    gtk_widget_set_sensitive(card->details, verification != NULL);
    gtk_widget_set_css_classes(card->figures,
                               (const char *[]){"figures", is_stale && early == NULL ? "stale" : NULL, NULL});

    /* A stale verdict is left as it was worded, since the threshold may be another by now. */
    if (cp_session_strategy(card->session) == NULL) {
        show_obstacle(card);
    } else if (early != NULL) {
        show_value(card, early);
        show_verdict(card, CP_VERDICT_UNKNOWN, TRUE);
    } else if (verification == NULL) {
        show_absence(card, "…", "");
    } else {
        show_value(card, &verification->value);
        if (!is_stale)
            show_verdict(card, verification->verdict, FALSE);
        g_autofree char *reason = verification->reason != NULL ? cp_sentence(verification->reason) : NULL;
        cp_label_set(card->remark, reason != NULL ? reason : cp_verification_explain(verification));
    }

    if (!is_stale) {
        g_clear_handle_id(&card->timer, g_source_remove);
        gtk_stack_set_visible_child_name(GTK_STACK(card->footer), "remark");
    } else if (card->timer == 0) {
        card->timer = g_timeout_add(PATIENCE_MS, tick, card);
    }
}

static void stop(CpResultCard *card)
{
    cp_session_stop_analysis(card->session);
}

static void cp_result_card_dispose(GObject *object)
{
    CpResultCard *card = CP_RESULT_CARD(object);
    g_clear_handle_id(&card->timer, g_source_remove);
    g_clear_object(&card->session);
    G_OBJECT_CLASS(cp_result_card_parent_class)->dispose(object);
}

static void cp_result_card_class_init(CpResultCardClass *class)
{
    G_OBJECT_CLASS(class)->dispose = cp_result_card_dispose;
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    gtk_widget_class_set_template_from_resource(widget_class, CP_RESOURCES "/result.ui");
    gtk_widget_class_bind_template_child(widget_class, CpResultCard, subject);
    gtk_widget_class_bind_template_child(widget_class, CpResultCard, words);
    gtk_widget_class_bind_template_child(widget_class, CpResultCard, figures);
    gtk_widget_class_bind_template_child(widget_class, CpResultCard, value);
    gtk_widget_class_bind_template_child(widget_class, CpResultCard, decimal);
    gtk_widget_class_bind_template_child(widget_class, CpResultCard, verdict);
    gtk_widget_class_bind_template_child(widget_class, CpResultCard, details);
    gtk_widget_class_bind_template_child(widget_class, CpResultCard, footer);
    gtk_widget_class_bind_template_child(widget_class, CpResultCard, remark);
    gtk_widget_class_bind_template_child(widget_class, CpResultCard, stage);
    gtk_widget_class_bind_template_child(widget_class, CpResultCard, bar);
    gtk_widget_class_bind_template_callback(widget_class, stop);
}

static void cp_result_card_init(CpResultCard *card)
{
    gtk_widget_init_template(GTK_WIDGET(card));
}

GtkWidget *cp_result_card_new(CpSession *session)
{
    CpResultCard *card = g_object_new(CP_TYPE_RESULT_CARD, NULL);
    card->session = g_object_ref(session);
    gtk_menu_button_set_popover(GTK_MENU_BUTTON(card->details), cp_result_details_new(session));
    g_signal_connect_object(session, "analysis-changed", G_CALLBACK(show), card, G_CONNECT_SWAPPED);
    show(card);
    return GTK_WIDGET(card);
}
