/* The dialog that Import, Export and Generate share: options on one side, and on the other what they would
 * give, made afresh on a worker at every change. */
#pragma once

#include "ui/widgets/host.h"

/* What the worker makes of the options. Every field may be NULL. */
typedef struct {
    gboolean is_ready;  /* it can be accepted */
    char *status;       /* what it is, or what is wrong */
    char *text;         /* shown in a fixed-width font */
    GdkTexture *image;  /* or else this */
    double image_width; /* on screen; 0 to fit it in */
    GBytes *png;        /* the same picture in full */
    CpDocument *document;
    GBytes *content;
} CpFormResult;

/* For the worker: fill in a result. */
void cp_form_result_set_document(CpFormResult *result, const CpDocument *document, const CpControl *control);
void cp_form_result_set_text(CpFormResult *result, const char *text, gsize length);
void cp_form_result_add_status(CpFormResult *result, const char *clause);

/* Define one as a static constant. */
typedef struct {
    const char *accept_label;
    /* A snapshot of the options, for the worker alone. */
    gpointer (*snapshot)(gpointer owner);
    void (*work)(CpFormResult *result, gconstpointer snapshot, const CpControl *control);
    void (*accept)(gpointer owner, const CpFormResult *result);
    GDestroyNotify free_snapshot, free_owner;
} CpFormKind;

#define CP_TYPE_FORM (cp_form_get_type())
G_DECLARE_FINAL_TYPE(CpForm, cp_form, CP, FORM, AdwWindow)

/* Modal over `parent`. It frees the owner as it closes, and does no work until it is first refreshed. */
CpForm *cp_form_new(GtkWindow *parent, const char *title, const CpFormKind *kind, gpointer owner);
void cp_form_refresh(CpForm *form);
/* In place of a result. `text` may be NULL. */
void cp_form_show_failure(CpForm *form, const char *clause, const char *text);
/* NULL unless it is ready and up to date. */
const CpFormResult *cp_form_result(CpForm *form);

/* Closes the form, and shows the document of its result in the window. */
void cp_form_open_document(CpForm *form, CpHost *host, const char *name);

/* A second button beside the one that accepts, and sensitive when that is. */
GtkWidget *cp_form_add_button(CpForm *form, const char *label);

/* `title` and `description` may be NULL. The rows below refresh the form when they change; all texts are
 * plain, and `name` is the widget's. */
AdwPreferencesGroup *cp_form_add_group(CpForm *form, const char *title, const char *description);
GtkEditable *cp_form_add_entry(CpForm *form, AdwPreferencesGroup *group, const char *name, const char *title,
                               const char *text);
GtkSwitch *cp_form_add_switch(CpForm *form, AdwPreferencesGroup *group, const char *name, const char *title,
                              gboolean is_on);
/* `labels` ends with NULL. */
AdwComboRow *cp_form_add_choice(CpForm *form, AdwPreferencesGroup *group, const char *name, const char *title,
                                const char *const *labels);
/* For several lines. */
GtkTextBuffer *cp_form_add_lines(CpForm *form, AdwPreferencesGroup *group, const char *name,
                                 const char *title, const char *text);
/* The field with its title, to show or hide. */
GtkWidget *cp_form_lines_field(GtkTextBuffer *buffer);
char *cp_form_lines_text(GtkTextBuffer *buffer);
