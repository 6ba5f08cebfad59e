/* What a part of the window may ask of the window that holds it. */
#pragma once

#include <adwaita.h>

#include "ui/session/session.h"

#define CP_TYPE_HOST (cp_host_get_type())
G_DECLARE_INTERFACE(CpHost, cp_host, CP, HOST, AdwApplicationWindow)

typedef enum {
    CP_MENU_OPEN,   /* under Open in the header bar: ways to come by a document */
    CP_MENU_EXPORT, /* under Export */
} CpMenuId;

/* A host is a GActionMap: actions added to it are "win.NAME" in its menus. */
struct _CpHostInterface {
    GTypeInterface parent;
    CpSession *(*session)(CpHost *host);
    GMenu *(*menu)(CpHost *host, CpMenuId menu);
    const char *(*path)(CpHost *host);
    const char *(*name)(CpHost *host);
    void (*open_unsaved)(CpHost *host, const CpDocument *document, const char *name);
};

CpSession *cp_host_session(CpHost *host);

/* Append items or sections to it. */
GMenu *cp_host_menu(CpHost *host, CpMenuId menu);

/* The document's file, or NULL. */
const char *cp_host_path(CpHost *host);

/* The document's name, without folder or suffix, for naming what is made from it. Never NULL. */
const char *cp_host_name(CpHost *host);

/* Shows work that is in no file yet, in a tab of its own. */
void cp_host_open_unsaved(CpHost *host, const CpDocument *document, const char *name);
