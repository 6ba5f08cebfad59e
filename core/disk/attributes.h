/* What a file is besides its contents. */
#pragma once

#include <glib.h>
#include <sys/stat.h>

/* Gives an open file the owner, group, permissions and extended attributes (ACLs among them) of the file at
 * `path`, whose status is `old`. FALSE if it could not be given them all. */
gboolean cp_attributes_copy(int descriptor, const char *path, const struct stat *old);
