#include "app/cli/figure-options.h"

#include <string.h>

#include "app/cli/deliver.h"
#include "app/cli/output.h"

static gboolean asks_for_figure(const CpFigureOptions *options)
{
    return options->grey || options->width != NULL || options->font != NULL || options->font_size != NULL;
}

gboolean cp_figure_options_read(CpExportInput *input, const CpFigureOptions *options,
                                CpInvocation *invocation, const CpExport *entry)
{
    g_autoptr(GError) error = NULL;
    input->theme = options->grey ? cp_theme_grey() : cp_theme_get(options->dark);
    if (entry->write != NULL && asks_for_figure(options))
        cp_cli_fail(invocation, "--width, --font, --font-size and --grey are for svg, pdf, png and tikz");
    else if (options->font != NULL && g_str_equal(entry->format->name, "tikz"))
        cp_cli_fail(invocation, "--font: TikZ uses the font of the document that it stands in");
    else if (options->grey && options->dark)
        cp_cli_fail(invocation, "--grey is for white paper, so leave out --dark");
    else if (!cp_figure_read(&input->figure, options->width, options->font, options->font_size, &error))
        cp_cli_fail_with(invocation, error);
    else
        return TRUE;
    return FALSE;
}

static const CpExport *read_plot(CpExportInput *input, CpInvocation *invocation,
                                 const CpFigureOptions *options, const char *path)
{
    const char *dot = strrchr(path, '.');
    g_autofree char *suffix = g_ascii_strdown(dot != NULL ? dot + 1 : "", -1);
    const CpExport *entry = cp_exports_find("plot", g_str_equal(suffix, "tex") ? "tikz" : suffix);
    if (entry == NULL)
        cp_cli_fail(invocation, "--plot: '%s' does not end in .pdf, .svg, .png or .tex", path);
    return entry != NULL && cp_figure_options_read(input, options, invocation, entry) ? entry : NULL;
}

gboolean cp_cli_can_plot(CpInvocation *invocation, const CpFigureOptions *options, const char *path)
{
    if (path != NULL)
        return read_plot(&(CpExportInput){0}, invocation, options, path) != NULL &&
               cp_cli_can_deliver(invocation, path, FALSE);
    if (!asks_for_figure(options) && !options->dark)
        return TRUE;
    cp_cli_fail(invocation, "--width, --font, --font-size, --grey and --dark need --plot FILE");
    return FALSE;
}

gboolean cp_cli_save_plot(CpInvocation *invocation, const CpFigureOptions *options, const char *path,
                          CpPlot *plot)
{
    plot->y.is_logarithmic = cp_plot_wants_logarithms(plot);
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    CpExportInput input = {.plot = plot, .warnings = warnings};
    const CpExport *entry = read_plot(&input, invocation, options, path);
    if (entry == NULL)
        return FALSE;
    g_autoptr(GError) error = NULL;
    g_autoptr(GBytes) content = cp_export_run(entry, &input, &error);
    for (guint i = 0; i < warnings->len; i++)
        cp_cli_note("warning: %s", (const char *)warnings->pdata[i]);
    if (content != NULL &&
        cp_cli_save(invocation, path, g_bytes_get_data(content, NULL), g_bytes_get_size(content), &error))
        return TRUE;
    cp_cli_fail_with(invocation, error);
    return FALSE;
}
