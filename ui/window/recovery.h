/* Copies of unsaved work that outlive a crash. Each is a document in the user's state folder, beside a file
 * that says where it belongs. Its window keeps that file locked, so an unlocked one was left behind. */
#pragma once

#include "ui/session/session.h"

/* Where a piece of work belongs. */
typedef struct {
    char *name;
    char *path;   /* NULL for work that is in no file */
    char *digest; /* of the bytes last read from that file or written to it */
} CpOrigin;

void cp_origin_set(CpOrigin *origin, const char *name, const char *path, const char *digest);
void cp_origin_clear(CpOrigin *origin);

typedef struct CpSafetyCopy CpSafetyCopy;

/* For a worker: locks and reads every copy that was left behind, newest first. */
GPtrArray *cp_safety_copies_find(const CpControl *control);
/* Leaves it on disk, for the next start. */
void cp_safety_copy_unref(CpSafetyCopy *copy);
void cp_safety_copy_delete(CpSafetyCopy *copy);

/* Of a copy that was found. */
const CpOrigin *cp_safety_copy_origin(const CpSafetyCopy *copy);
const CpModel *cp_safety_copy_model(const CpSafetyCopy *copy);
GDateTime *cp_safety_copy_time(const CpSafetyCopy *copy);

/* Keeps a copy for as long as the session has unsaved work, at most about a second behind. */
typedef struct CpRecovery CpRecovery;

/* Borrows both. */
CpRecovery *cp_recovery_new(CpSession *session, const CpOrigin *origin);
/* Deletes the copy too. */
void cp_recovery_free(CpRecovery *recovery);

/* Takes over a copy that was found, so that its work is on disk at every moment. */
void cp_recovery_adopt(CpRecovery *recovery, CpSafetyCopy *copy);
