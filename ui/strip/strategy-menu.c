#include "ui/strip/strategy-menu.h"

#include <glib/gi18n.h>

#include "core/edit/strategy/strategies.h"
#include "ui/widgets/prompt.h"
#include "ui/widgets/rows.h"
#include "ui/widgets/style.h"

#define CP_TYPE_STRATEGY_MENU (cp_strategy_menu_get_type())
G_DECLARE_FINAL_TYPE(CpStrategyMenu, cp_strategy_menu, CP, STRATEGY_MENU, AdwBin)

struct _CpStrategyMenu {
    AdwBin parent_instance;
    CpSession *session;
    GSimpleActionGroup *actions;
    GMenu *names;
    GtkWidget *label;
};

G_DEFINE_FINAL_TYPE(CpStrategyMenu, cp_strategy_menu, ADW_TYPE_BIN)

static const char *selected_name(const CpModel *model)
{
    return model->selected == CP_NO_INDEX ? NULL : model->strategies[model->selected].name;
}

static void on_choose(GSimpleAction *action, GVariant *name, gpointer data)
{
    CpSession *session = CP_STRATEGY_MENU(data)->session;
    cp_session_take(session,
                    cp_edit_select_strategy(cp_session_document(session), g_variant_get_string(name, NULL)),
                    NULL);
}

static void on_new(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    CpSession *session = CP_STRATEGY_MENU(data)->session;
    cp_session_take(session, cp_edit_new_strategy(cp_session_model(session)), NULL);
}

static CpDocument *rename_selected(const CpModel *model, guint unused, const char *name, GError **error)
{
    return cp_edit_rename_strategy(model->document, selected_name(model), name, error);
}

static void on_rename(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    CpSession *session = CP_STRATEGY_MENU(data)->session;
    const CpPrompt prompt = {.heading = _("Strategy name"),
                             .text = selected_name(cp_session_model(session)),
                             .edit = rename_selected};
    cp_prompt_open(&prompt, data, (CpRect){0, 0, gtk_widget_get_width(data), gtk_widget_get_height(data)},
                   session);
}

static void on_duplicate(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    CpSession *session = CP_STRATEGY_MENU(data)->session;
    const CpModel *model = cp_session_model(session);
    cp_session_take(session, cp_edit_duplicate_strategy(model->document, selected_name(model)), NULL);
}

static void on_delete(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    CpSession *session = CP_STRATEGY_MENU(data)->session;
    const CpModel *model = cp_session_model(session);
    cp_session_take(session, cp_edit_delete_strategy(model->document, selected_name(model)), NULL);
}

static GSimpleAction *find_action(CpStrategyMenu *self, const char *name)
{
    return G_SIMPLE_ACTION(g_action_map_lookup_action(G_ACTION_MAP(self->actions), name));
}

static void refresh(CpStrategyMenu *self)
{
    const CpModel *model = cp_session_model(self->session);
    const char *selected = selected_name(model);
    cp_label_set(self->label, selected ? selected : _("none yet"));
    g_simple_action_set_state(find_action(self, "choose"), g_variant_new_string(selected ? selected : ""));
    static const char *const need_one[] = {"rename", "duplicate", "delete"};
    for (guint i = 0; i < G_N_ELEMENTS(need_one); i++)
        g_simple_action_set_enabled(find_action(self, need_one[i]), selected != NULL);
}

/* Listing the names only on demand keeps a drag from rebuilding the menu at each step. */
static void list_names(GtkMenuButton *button, gpointer data)
{
    CpStrategyMenu *self = data;
    const CpModel *model = cp_session_model(self->session);
    g_menu_remove_all(self->names);
    for (guint i = 0; i < model->n_strategies; i++) {
        g_autoptr(GString) label = g_string_new(model->strategies[i].name);
        g_string_replace(label, "_", "__", 0);
        g_autoptr(GMenuItem) item = g_menu_item_new(label->str, NULL);
        g_menu_item_set_action_and_target(item, "strategy.choose", "s", model->strategies[i].name);
        g_menu_append_item(self->names, item);
    }
}

static void cp_strategy_menu_finalize(GObject *object)
{
    CpStrategyMenu *self = CP_STRATEGY_MENU(object);
    g_object_unref(self->session);
    g_object_unref(self->actions);
    g_object_unref(self->names);
    G_OBJECT_CLASS(cp_strategy_menu_parent_class)->finalize(object);
}

static void cp_strategy_menu_class_init(CpStrategyMenuClass *class)
{
    G_OBJECT_CLASS(class)->finalize = cp_strategy_menu_finalize;
}

static void cp_strategy_menu_init(CpStrategyMenu *self)
{
    static const GActionEntry entries[] = {
        {.name = "choose", .activate = on_choose, .parameter_type = "s", .state = "''"},
        {.name = "new", .activate = on_new},
        {.name = "rename", .activate = on_rename},
        {.name = "duplicate", .activate = on_duplicate},
        {.name = "delete", .activate = on_delete},
    };
    self->actions = g_simple_action_group_new();
    g_action_map_add_action_entries(G_ACTION_MAP(self->actions), entries, G_N_ELEMENTS(entries), self);
    gtk_widget_insert_action_group(GTK_WIDGET(self), "strategy", G_ACTION_GROUP(self->actions));

    g_autoptr(GMenu) commands = g_menu_new();
    g_menu_append(commands, _("_New Strategy"), "strategy.new");
    g_menu_append(commands, _("_Rename…"), "strategy.rename");
    g_menu_append(commands, _("D_uplicate"), "strategy.duplicate");
    g_menu_append(commands, _("_Delete"), "strategy.delete");
    g_autoptr(GMenu) menu = g_menu_new();
    self->names = g_menu_new();
    g_menu_append_section(menu, NULL, G_MENU_MODEL(self->names));
    g_menu_append_section(menu, NULL, G_MENU_MODEL(commands));

    self->label = g_object_new(GTK_TYPE_LABEL, "ellipsize", PANGO_ELLIPSIZE_END, "max-width-chars", 24, NULL);
    GtkWidget *button =
        g_object_new(GTK_TYPE_MENU_BUTTON, "name", "strategy-menu", "menu-model", menu, "child", self->label,
                     "direction", GTK_ARROW_UP, "always-show-arrow", TRUE, "has-frame", FALSE, NULL);
    gtk_menu_button_set_create_popup_func(GTK_MENU_BUTTON(button), list_names, self, NULL);
    cp_describe(button, _("Choose, add, rename or delete a strategy"));
    adw_bin_set_child(ADW_BIN(self), button);
}

GtkWidget *cp_strategy_menu_new(CpSession *session)
{
    CpStrategyMenu *self = g_object_new(CP_TYPE_STRATEGY_MENU, NULL);
    self->session = g_object_ref(session);
    g_signal_connect_object(session, "meaning-changed", G_CALLBACK(refresh), self, G_CONNECT_SWAPPED);
    refresh(self);
    return GTK_WIDGET(self);
}
