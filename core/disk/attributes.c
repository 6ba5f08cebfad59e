#include "core/disk/attributes.h"

#include <errno.h>
#include <linux/limits.h>
#include <string.h>
#include <sys/xattr.h>
#include <unistd.h>

/* The kernel ties these to the contents, and would drop or renew them in any write. */
static gboolean follows_contents(const char *name)
{
    return g_strv_contains((const char *const[]){"security.capability", "security.evm", "security.ima", NULL},
                           name);
}

/* A new file may inherit an ACL from its folder. */
static gboolean remove_inherited(int descriptor, const char *path)
{
    g_autofree char *names = g_malloc(XATTR_LIST_MAX);
    const ssize_t size = flistxattr(descriptor, names, XATTR_LIST_MAX);
    for (const char *name = names; name < names + MAX(size, 0); name += strlen(name) + 1)
        if (!follows_contents(name) && getxattr(path, name, NULL, 0) < 0 &&
            fremovexattr(descriptor, name) != 0)
            return FALSE;
    return TRUE;
}

static gboolean copy_extended(int descriptor, const char *path)
{
    g_autofree char *names = g_malloc(XATTR_LIST_MAX);
    g_autofree char *wanted = g_malloc(XATTR_SIZE_MAX);
    g_autofree char *present = g_malloc(XATTR_SIZE_MAX);
    const ssize_t size = listxattr(path, names, XATTR_LIST_MAX);
    if (size < 0)
        return errno == ENOTSUP;
    for (const char *name = names; name < names + size; name += strlen(name) + 1) {
        if (follows_contents(name))
            continue;
        const ssize_t length = getxattr(path, name, wanted, XATTR_SIZE_MAX);
        if (length < 0)
            return FALSE;
        /* Setting a security label takes a right that having it already does not. */
        const gboolean is_there = fgetxattr(descriptor, name, present, XATTR_SIZE_MAX) == length &&
                                  memcmp(present, wanted, length) == 0;
        if (!is_there && fsetxattr(descriptor, name, wanted, length, 0) != 0)
            return FALSE;
    }
    return remove_inherited(descriptor, path);
}

gboolean cp_attributes_copy(int descriptor, const char *path, const struct stat *old)
{
    struct stat made;
    if (fstat(descriptor, &made) != 0)
        return FALSE;
    if ((made.st_uid != old->st_uid || made.st_gid != old->st_gid) &&
        fchown(descriptor, old->st_uid, old->st_gid) != 0)
        return FALSE;
    if (!copy_extended(descriptor, path))
        return FALSE;
    fchmod(descriptor, old->st_mode & 07777); /* where a file system refuses, all its files are alike */
    return fstat(descriptor, &made) == 0 && made.st_mode == old->st_mode && made.st_uid == old->st_uid &&
           made.st_gid == old->st_gid;
}
