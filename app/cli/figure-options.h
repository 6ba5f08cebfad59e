/* The options of every command that writes a picture. */
#pragma once

#include "app/cli/command.h"
#include "ui/draw/export/catalogue.h"

typedef struct {
    char *width, *font, *font_size;
    gboolean dark, grey;
} CpFigureOptions;

#define CP_FIGURE_OPTIONS(options)                                                                             \
    {"dark", 0, 0, G_OPTION_ARG_NONE, &(options)->dark, "Paint a picture on a dark background", NULL},         \
        {"grey",                                                                                               \
         0,                                                                                                    \
         0,                                                                                                    \
         G_OPTION_ARG_NONE,                                                                                    \
         &(options)->grey,                                                                                     \
         "Paint a picture in grey, with dashes and patterns",                                                  \
         NULL},                                                                                                \
        {"width", 0, 0, G_OPTION_ARG_STRING, &(options)->width, "Make a picture this wide, as in 8.5cm",       \
         "LENGTH"},                                                                                            \
        {"font", 0, 0, G_OPTION_ARG_STRING, &(options)->font, "The font of a picture, as in Serif", "FAMILY"}, \
    {                                                                                                          \
        "font-size", 0, 0, G_OPTION_ARG_STRING, &(options)->font_size,                                         \
            "The size of its labels (default with --width: 7)", "POINTS"                                       \
    }

#define CP_PLOT_OPTION(path)                                                                                 \
    {                                                                                                        \
        "plot", 0, 0, G_OPTION_ARG_FILENAME, (path),                                                         \
            "Also draw the numbers, to a .pdf, .svg, .png or .tex file", "FILE"                              \
    }

/* These return FALSE once they have reported a failure. This one sets the input's figure and theme. */
gboolean cp_figure_options_read(CpExportInput *input, const CpFigureOptions *options,
                                CpInvocation *invocation, const CpExport *entry);

/* Before the work is done. `path` is that of --plot, or NULL. */
gboolean cp_cli_can_plot(CpInvocation *invocation, const CpFigureOptions *options, const char *path);
/* It chooses the plot's vertical scale. */
gboolean cp_cli_save_plot(CpInvocation *invocation, const CpFigureOptions *options, const char *path,
                          CpPlot *plot);
