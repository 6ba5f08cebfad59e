/* The built-in examples, as cards with thumbnails. Choosing one opens it. */
#pragma once

#include "ui/window/tabs.h"

GtkWidget *cp_gallery_new(CpTabs *tabs);
