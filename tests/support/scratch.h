/* Files that last for one test. GLib's own isolated folders would do, but they leak under ASan. */
#pragma once

/* Both give a path in the test's own folder; the second also writes the file. */
char *scratch_path(const char *name);
char *scratch_file(const char *name, const char *text);

/* Removes a file or a whole folder. It follows no link. */
void scratch_remove(const char *path);

/* How many files the test's folder holds, hidden ones too. */
unsigned scratch_count(void);
void scratch_assert_holds(const char *path, const char *expected);
