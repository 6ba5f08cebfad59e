/* The states, actions and families that a document declares, for quick look-up by name. */
#pragma once

#include "core/document/document.h"

typedef struct CpInventory CpInventory;

CpInventory *cp_inventory_new(const CpDocument *document);
void cp_inventory_free(CpInventory *inventory);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpInventory, cp_inventory_free)

gboolean cp_inventory_has_state(const CpInventory *inventory, const char *state);
/* An action or a family. With a NULL state, of any. */
gboolean cp_inventory_has_action(const CpInventory *inventory, const char *state, const char *name);

/* The name under which the state declares what a pick such as `stake(3)` mentions, or NULL. With
 * `takes_family`, as after `by`, the mention may be of a whole family. With a NULL state, of any. */
const char *cp_inventory_resolve(const CpInventory *inventory, const char *state, const CpField *action,
                                 const CpMemberSyntax *member, gboolean takes_family);
