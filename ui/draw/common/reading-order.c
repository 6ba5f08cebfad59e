#include "ui/draw/common/reading-order.h"

enum {
    LEFT_TO_RIGHT_MARK = 0x200E,
    RIGHT_TO_LEFT_MARK = 0x200F
};

/* The blocks that Unicode sets aside for such scripts. */
static gboolean runs_leftwards(gunichar c)
{
    return (c >= 0x0590 && c <= 0x08FF) || (c >= 0xFB1D && c <= 0xFDFF) || (c >= 0xFE70 && c <= 0xFEFC) ||
           (c >= 0x10800 && c <= 0x10FFF) || (c >= 0x1E800 && c <= 0x1EFFF);
}

static gboolean sets_direction(gunichar c)
{
    return c == LEFT_TO_RIGHT_MARK || c == RIGHT_TO_LEFT_MARK || (c >= 0x202A && c <= 0x202E) ||
           (c >= 0x2066 && c <= 0x2069);
}

static gboolean continues_name(const char *at)
{
    const gunichar c = g_utf8_get_char(at);
    if (c == ' ' || c == '-')
        return runs_leftwards(g_utf8_get_char(at + 1));
    return runs_leftwards(c) || g_unichar_isdigit(c) || c == '_' || g_unichar_iszerowidth(c);
}

char *cp_reading_order(const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    GString *ordered = g_string_new(NULL);
    gboolean is_in_name = FALSE, has_name = FALSE;
    for (const char *at = valid; *at; at = g_utf8_next_char(at)) {
        const gunichar c = g_utf8_get_char(at);
        if (sets_direction(c))
            continue;
        if (is_in_name && !continues_name(at))
            g_string_append_unichar(ordered, LEFT_TO_RIGHT_MARK);
        is_in_name = runs_leftwards(c) || (is_in_name && continues_name(at));
        has_name |= is_in_name;
        g_string_append_unichar(ordered, c);
        /* Each paragraph takes the direction of its first letter. */
        if (c == '\n' && has_name)
            g_string_append_unichar(ordered, LEFT_TO_RIGHT_MARK);
    }
    if (has_name)
        g_string_prepend_unichar(ordered, LEFT_TO_RIGHT_MARK);
    return g_string_free(ordered, FALSE);
}
