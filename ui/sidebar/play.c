/* How a play runs: its time, and the two ends of the counter. */
#include <glib/gi18n.h>

#include "core/edit/drawing/drawing.h"
#include "core/edit/lines/question.h"
#include "core/edit/lines/spelling.h"
#include "ui/sidebar/sections.h"
#include "ui/widgets/picker.h"
#include "ui/widgets/rows.h"

#define CP_TYPE_PLAY_SECTION (cp_play_section_get_type())
G_DECLARE_FINAL_TYPE(CpPlaySection, cp_play_section, CP, PLAY_SECTION, GtkBox)

struct _CpPlaySection {
    GtkBox parent_instance;
    GtkWidget *time, *floor, *bound;
};

G_DEFINE_FINAL_TYPE(CpPlaySection, cp_play_section, GTK_TYPE_BOX)

static const char *const TIMES[] = {N_("steps, by chance"), N_("continuous, by rates")};
static const char *const ENDS[] = {N_("the play ends"), N_("the play goes on")};

static guint count_two(const CpModel *model)
{
    return 2;
}

static const char *time_label(const CpModel *model, guint item)
{
    return _(TIMES[item]);
}

static gboolean is_time(const CpModel *model, guint item)
{
    return cp_document_is_continuous(model->document) == (item == 1);
}

static CpDocument *pick_time(const CpModel *model, guint item, GError **error)
{
    g_autoptr(CpDrawingEdit) edit = cp_drawing_edit_new(model->document);
    cp_drawing_set_time(edit, item == 1);
    return cp_drawing_edit_finish(edit, error);
}

static const char *end_label(const CpModel *model, guint item)
{
    return _(ENDS[item]);
}

static gboolean is_floor(const CpModel *model, guint item)
{
    return cp_document_stays(model->document, CP_LINE_FLOOR) == (item == 1);
}

static CpDocument *pick_floor(const CpModel *model, guint item, GError **error)
{
    return cp_edit_set_stay(model->document, CP_LINE_FLOOR, item == 1, error);
}

static gboolean is_bound(const CpModel *model, guint item)
{
    return cp_document_stays(model->document, CP_LINE_BOUND) == (item == 1);
}

static CpDocument *pick_bound(const CpModel *model, guint item, GError **error)
{
    return cp_edit_set_stay(model->document, CP_LINE_BOUND, item == 1, error);
}

static const CpPickerKind TIME = {count_two, time_label, is_time, pick_time, FALSE};
static const CpPickerKind FLOOR = {count_two, end_label, is_floor, pick_floor, FALSE};
static const CpPickerKind BOUND = {count_two, end_label, is_bound, pick_bound, FALSE};

static void show(CpSession *session, CpPlaySection *section)
{
    const CpModel *model = cp_session_model(session);
    const CpLine *bound = cp_document_first(model->document, CP_LINE_BOUND);
    cp_picker_show(section->time, _(TIMES[is_time(model, 1)]));
    cp_picker_show(section->floor, _(ENDS[is_floor(model, 1)]));
    cp_picker_show(section->bound, _(ENDS[is_bound(model, 1)]));
    cp_row_show(section->bound, bound != NULL && bound->expression.text != NULL);
}

static void cp_play_section_class_init(CpPlaySectionClass *class)
{
}

static void cp_play_section_init(CpPlaySection *section)
{
}

GtkWidget *cp_play_section_new(CpSession *session)
{
    const char *end_help = _("Where the play goes on, the counter is held at that end");
    CpPlaySection *section = g_object_new(CP_TYPE_PLAY_SECTION, NULL);
    section->time = cp_picker_new(session, "time", _("Discrete or continuous time"), &TIME);
    section->floor = cp_picker_new(session, "at-floor", _("What happens at 0"), &FLOOR);
    section->bound = cp_picker_new(session, "at-bound", _("What happens at the bound"), &BOUND);
    GtkListBox *rows = cp_section_init(GTK_BOX(section), _("The play"));
    cp_rows_add_titled(rows, _("Time"), _("In continuous time, the numbers on outcomes are rates"),
                       section->time);
    cp_rows_add_titled(rows, _("At 0"), end_help, section->floor);
    cp_rows_add_titled(rows, _("At the bound"), end_help, section->bound);
    g_signal_connect_object(session, "meaning-changed", G_CALLBACK(show), section, 0);
    show(session, section);
    return GTK_WIDGET(section);
}
