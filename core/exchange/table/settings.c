#include "core/exchange/table/settings.h"

#include <string.h>

static const char *past_quoted(const char *at)
{
    for (at++; *at != '\0' && *at != '"'; at++)
        at += *at == '\\' && at[1] != '\0';
    return at + (*at != '\0');
}

static gboolean begins_setting(const char *at)
{
    at += strspn(at, " \t");
    const char *after = *at == '"' ? past_quoted(at) : at + strcspn(at, "=,;()");
    return *at == '\0' || (after > at && after[strspn(after, " \t")] == '=');
}

static const char *setting_end(const char *at)
{
    for (guint depth = 0; *at != '\0'; at = *at == '"' ? past_quoted(at) : at + 1) {
        if (*at == '(')
            depth++;
        else if (*at == ')' && depth > 0)
            depth--;
        else if (depth == 0 && (*at == ',' || *at == ';') && begins_setting(at + 1))
            break;
    }
    return at;
}

GStrv cp_settings_split(const char *const *texts)
{
    g_autoptr(GStrvBuilder) settings = g_strv_builder_new();
    for (; *texts != NULL; texts++) {
        const char *at = *texts;
        do {
            const char *end = setting_end(at);
            g_autofree char *setting = g_strndup(at, end - at);
            g_strv_builder_add(settings, setting);
            at = *end != '\0' ? end + 1 + strspn(end + 1, " \t") : end;
        } while (*at != '\0');
    }
    return g_strv_builder_end(settings);
}
