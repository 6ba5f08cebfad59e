/* The program around the windows: its command line, shortcuts, style and the offer to recover work. */
#pragma once

#include <adwaita.h>

#define CP_TYPE_APPLICATION (cp_application_get_type())
G_DECLARE_FINAL_TYPE(CpApplication, cp_application, CP, APPLICATION, AdwApplication)

CpApplication *cp_application_new(void);
