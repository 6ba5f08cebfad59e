/* File choosers and message dialogs, which newer versions of GTK replace. All texts are plain, not markup.
 *
 * Each is modal over the window of `parent`, calls back exactly once while that window lives, and never
 * after. `free_data`, which may be NULL, is called in either case. */
#pragma once

#include <adwaita.h>

typedef struct {
    const char *name;            /* "PRISM models" */
    const char *const *suffixes; /* {"prism", "nm", NULL} */
} CpFileType;

/* `path` is NULL if the user cancelled. */
typedef void (*CpPathFunc)(const char *path, gpointer user_data);

void cp_choose_file_to_open(GtkWidget *parent, const char *title, const CpFileType *type, CpPathFunc chosen,
                            gpointer user_data, GDestroyNotify free_data);

/* `suggestion` is a file name, or a path that also names the folder to start in. */
void cp_choose_file_to_save(GtkWidget *parent, const char *title, const CpFileType *type,
                            const char *suggestion, CpPathFunc chosen, gpointer user_data,
                            GDestroyNotify free_data);

typedef struct {
    const char *label; /* with a mnemonic; NULL ends the list */
    AdwResponseAppearance appearance;
} CpAnswer;

typedef struct {
    const char *heading, *body;
    GtkWidget *extra; /* shown under the body; may be NULL */
    /* Escape gives the first, which should change nothing. Enter gives the suggested one. */
    CpAnswer answers[4];
} CpInquiry;

typedef void (*CpAnswerFunc)(guint answer, gpointer user_data);

void cp_ask(GtkWidget *parent, const CpInquiry *question, CpAnswerFunc answered, gpointer user_data,
            GDestroyNotify free_data);

/* Tells of a failure. `excerpt`, which may be NULL, is shown in a fixed-width font. */
void cp_alert(GtkWidget *parent, const char *heading, const char *body, const char *excerpt);
