/* The built-in examples, as cards with thumbnails. Choosing one opens it. */
#pragma once

#include "ui/window/files.h"

GtkWidget *cp_gallery_new(CpFiles *files);
