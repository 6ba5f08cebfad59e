/* A scene as TikZ that people can go on editing: states and dots are named nodes, which the arrows join. */
#include <math.h>

#include "core/text/escape.h"
#include "ui/draw/model/paint.h"
#include "ui/draw/model/scene-private.h"

static const char OPENING[] =
    "\\begin{tikzpicture}[x=0.75pt, y=-0.75pt, >={Stealth[length=7pt]}, font=\\small,\n"
    "    place/.style={circle, draw, thick, inner sep=0pt, align=center, font=\\normalsize},\n"
    "    target/.style={double, double distance=2pt},\n"
    "    dot/.style={circle, fill, inner sep=0pt, minimum size=7pt},\n"
    "    action/.style={very thick}, outcome/.style={semithick},\n"
    "    words/.style={inner sep=0pt, align=center}]\n";

typedef struct {
    const CpScene *scene;
    GString *out;
    CpPoint origin; /* TeX's lengths are short, so the drawing is moved to 0 */
} Writer;

static void put_point(const Writer *writer, const char *before, CpPoint point)
{
    g_string_append_printf(writer->out, "%s(%d,%d)", before, cp_coordinate_round(point.x - writer->origin.x),
                           cp_coordinate_round(point.y - writer->origin.y));
}

static void put_text(const Writer *writer, const char *before, const char *text, const char *after)
{
    g_autofree char *escaped = cp_escape_latex(text);
    g_string_append_printf(writer->out, "%s%s%s", before, escaped, after);
}

static char *colour_name(const CpScene *scene, const CpSceneAction *action)
{
    const CpTheme *theme = cp_theme_get(FALSE);
    const CpColour colour = cp_scene_action_colour(scene, action, theme);
    for (guint i = 0; i < CP_THEME_N_SERIES; i++)
        if (theme->series[i].red == colour.red && theme->series[i].green == colour.green)
            return g_strdup_printf("action%u", i + 1);
    return g_strdup("gray");
}

static void put_label(const Writer *writer, const CpSceneLabel *label, const char *colour)
{
    if (!label->text)
        return;
    g_string_append_printf(writer->out, "  \\node[words, text=%s]", colour);
    put_point(writer, " at ", cp_rect_centre(label->box));
    put_text(writer, " {", label->text, "");
    if (label->note)
        put_text(writer, "\\\\\\footnotesize ", label->note, "");
    g_string_append(writer->out, "};\n");
}

static void put_table(const Writer *writer, const CpSceneAction *bundle)
{
    const CpRect box = bundle->label.box;
    put_point(writer, "  \\draw[gray, rounded corners] ", (CpPoint){box.x, box.y});
    put_point(writer, " rectangle ", (CpPoint){box.x + box.width, box.y + box.height});
    put_point(writer, ";\n  \\node[words] at ", cp_rect_centre(cp_scene_table_heading(bundle)));
    put_text(writer, " {", bundle->label.text, "");
    if (bundle->label.note)
        put_text(writer, " (", bundle->label.note, ")");
    g_string_append(writer->out, "};\n");
}

static void put_row(const Writer *writer, const CpSceneAction *row, const char *colour)
{
    if (!row->label.text)
        return;
    const CpPoint at = {row->label.box.x + CP_TABLE_PADDING, cp_rect_centre(row->label.box).y};
    g_string_append_printf(writer->out, "  \\node[words, right, text=%s]", colour);
    put_point(writer, " at ", at);
    put_text(writer, " {\\footnotesize ", row->label.text, "};\n");
    put_point(writer, "  \\node[words, right] at ", (CpPoint){at.x + row->name_width, at.y});
    put_text(writer, " {\\scriptsize ", row->label.note, "};\n");
}

static void put_action(const Writer *writer, guint index)
{
    const CpSceneAction *action = &writer->scene->actions[index];
    g_autofree char *colour = colour_name(writer->scene, action);
    const gboolean has_stem = cp_form_has_stem(action->form);
    if (has_stem) {
        g_string_append_printf(writer->out, "  \\node[dot, %s] (d%u)", colour, index);
        put_point(writer, " at ", action->dot);
        g_string_append_printf(writer->out, " {};\n  \\draw[action, %s] (s%u) -- (d%u);\n", colour,
                               action->source, index);
    }
    for (guint i = 0; i < action->n_outcomes; i++) {
        const CpSceneOutcome *outcome = &action->outcomes[i];
        g_string_append_printf(writer->out, "  \\draw[%s, %s, ->] (%c%u)", has_stem ? "outcome" : "action",
                               colour, has_stem ? 'd' : 's', has_stem ? index : action->source);
        if (cp_point_distance(cp_curve_point(&outcome->curve, 0.5),
                              cp_point_mix(outcome->curve.from, outcome->curve.to, 0.5)) < 1) {
            g_string_append(writer->out, " --");
        } else {
            put_point(writer, " .. controls ", outcome->curve.control1);
            put_point(writer, " and ", outcome->curve.control2);
            g_string_append(writer->out, " ..");
        }
        g_string_append_printf(writer->out, " (s%u);\n", outcome->target);
        put_label(writer, &outcome->label, "black");
    }
    if (action->form == CP_FORM_BUNDLE)
        put_table(writer, action);
    else if (action->form == CP_FORM_ROW)
        put_row(writer, action, colour);
    else
        put_label(writer, &action->label, colour);
}

static void put_state(const Writer *writer, guint index)
{
    const CpSceneState *state = &writer->scene->states[index];
    g_string_append_printf(writer->out, "  \\node[place%s, minimum size=%dpt",
                           state->is_target ? ", target" : "", cp_coordinate_round(1.5 * state->radius));
    if (state->name_style.size < 15)
        g_string_append(writer->out, ", font=\\footnotesize");
    if (state->name_style.max_width > 0)
        g_string_append_printf(writer->out, ", text width=%dpt",
                               cp_coordinate_round(0.75 * state->name_style.max_width));
    g_string_append_printf(writer->out, "] (s%u)", index);
    put_point(writer, " at ", state->centre);
    put_text(writer, " {", state->name, "};\n");
    put_label(writer, &state->reward, "black");
}

void cp_scene_write_tikz(const CpScene *scene, GString *out)
{
    const Writer writer = {scene,
                           out,
                           {CP_GRID_STEP * floor(scene->bounds.x / CP_GRID_STEP),
                            CP_GRID_STEP * floor(scene->bounds.y / CP_GRID_STEP)}};
    g_string_append(out, OPENING);
    for (guint i = 0; i < CP_THEME_N_SERIES; i++) {
        const CpColour colour = cp_theme_get(FALSE)->series[i];
        g_string_append_printf(out, "  \\definecolor{action%u}{RGB}{%ld,%ld,%ld}\n", i + 1,
                               lround(255 * colour.red), lround(255 * colour.green),
                               lround(255 * colour.blue));
    }
    for (guint i = 0; i < scene->n_states; i++)
        put_state(&writer, i);
    for (guint i = 0; i < scene->n_actions; i++)
        put_action(&writer, i);
    if (scene->start.state != CP_NO_INDEX) {
        put_point(&writer, "  \\draw[outcome, ->] ", scene->start.curve.from);
        g_string_append_printf(out, " -- (s%u);\n", scene->start.state);
        put_label(&writer, &scene->start.label, "black");
    }
    g_string_append(out, "\\end{tikzpicture}\n");
}
