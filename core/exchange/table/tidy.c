#include "core/exchange/table/tidy.h"

#include <string.h>

#include "core/document/encoding.h"
#include "core/document/limits.h"

enum {
    FULL_WIDTH_SHIFT = 0xff01 - '!',
    LONGEST_ERROR = 40,
};

char *cp_sheet_decode(const char *bytes, gsize length, CpFaults *faults)
{
    if (length >= 4 && (memcmp(bytes, "PK\3\4", 4) == 0 || memcmp(bytes, "\xd0\xcf\x11\xe0", 4) == 0)) {
        cp_faults_add(faults, CP_FAULT_ERROR, CP_NO_LINE, 1, 1,
                      "this is a workbook, not text: save the sheet as CSV");
        return NULL;
    }
    if (length == 0 || length > CP_MAX_FILE_BYTES || memchr(bytes, '\0', length) != NULL ||
        g_utf8_validate_len(bytes, length, NULL))
        return cp_text_decode(bytes, length, faults);
    gsize converted_length = 0;
    g_autofree char *converted =
        g_convert(bytes, (gssize)length, "UTF-8", "WINDOWS-1252", NULL, &converted_length, NULL);
    return converted != NULL ? cp_text_decode(converted, converted_length, faults)
                             : cp_text_decode(bytes, length, faults);
}

gsize cp_sheet_error_length(const char *text)
{
    static const char *const not_available[] = {"#N/A", "#NV", "#N/D", "#N/B", "#Н/Д", "#N/V", NULL};
    if (*text != '#')
        return 0;
    gsize length = 1;
    while (length < LONGEST_ERROR && strchr(",;\t\n\" |])", text[length]) == NULL)
        length = g_utf8_next_char(text + length) - text;
    g_autofree char *word = g_strndup(text, length);
    g_autofree char *capitals = g_utf8_strup(word, -1);
    const gboolean is_shouted = length > 3 && strchr("!?", word[length - 1]) != NULL;
    return g_strv_contains(not_available, capitals) || (is_shouted && g_str_equal(word, capitals)) ? length
                                                                                                   : 0;
}

const char *cp_sheet_quote_end(const char *text)
{
    if (*text != '"')
        return NULL;
    for (const char *at = text + 1; (at = strchr(at, '"')) != NULL; at += 2)
        if (at[1] != '"')
            return strchr(",;\t\n |])}-<>", at[1]) != NULL ? at + 1 : NULL;
    return NULL;
}

static gboolean parts_thousands(const GString *before, gunichar character, const char *after)
{
    const gboolean is_tight = character == 0xa0 || character == 0x202f || character == 0x2009 ||
                              character == 0x2007 || character == u'’';
    return is_tight && before->len > 0 && g_ascii_isdigit(before->str[before->len - 1]) &&
           strspn(after, "0123456789") == 3;
}

static char *plain_characters(const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    GString *plain = g_string_new(NULL);
    for (const char *at = valid; *at != '\0'; at = g_utf8_next_char(at)) {
        const gunichar character = g_utf8_get_char(at);
        if (character == '\033' && at[1] == '[' && at[2 + strspn(at + 2, "0123456789;")] == 'm')
            at += 2 + strspn(at + 2, "0123456789;"); /* a terminal's colour */
        else if (character == '\r')
            g_string_append(plain, at[1] == '\n' ? "" : "\n");
        else if (character == '\n' || character == '\t')
            g_string_append_c(plain, *at);
        else if (parts_thousands(plain, character, g_utf8_next_char(at)))
            g_string_append_c(plain, '\'');
        else if (character == u'“' || character == u'”')
            g_string_append_c(plain, '"');
        else if (character >= 0xff01 && character <= 0xff5e)
            g_string_append_c(plain, (char)(character - FULL_WIDTH_SHIFT));
        else
            g_string_append_unichar(plain, g_unichar_isgraph(character) ? character : ' ');
    }
    return g_string_free(plain, FALSE);
}

/* Besides an error, a spreadsheet shows a row of them for a number that is too wide, and one over its index.
 */
static gsize hashes_of_cell(const char *at, char before)
{
    const gsize error = cp_sheet_error_length(at), run = strspn(at, "#");
    if (error > 0)
        return error;
    const gboolean is_before_separator = at[run] == ',' || at[run] == ';' || (run > 2 && at[run] == '\t');
    const gboolean is_last_cell = run > 2 && strchr(",;\t", before) != NULL && strchr("\n", at[run]) != NULL;
    return is_before_separator || is_last_cell ? run : 0;
}

static char *without_comments(const char *text)
{
    GString *kept = g_string_new(NULL);
    for (const char *at = text; *at != '\0';) {
        const char before = at > text ? at[-1] : '\n';
        const char *quote_end = strchr(",;\t\n |[({", before) != NULL ? cp_sheet_quote_end(at) : NULL;
        const gsize length = quote_end != NULL ? (gsize)(quote_end - at)
                             : *at == '#'      ? hashes_of_cell(at, before)
                                               : 1;
        if (length == 0 || (before == '\n' && strncmp(at, "```", 3) == 0)) {
            at += strcspn(at, "\n");
        } else {
            g_string_append_len(kept, at, (gssize)length);
            at += length;
        }
    }
    return g_string_free(kept, FALSE);
}

static char *replaced(char *text, const char *pattern, const char *replacement)
{
    g_autoptr(GRegex) regex = g_regex_new(pattern, G_REGEX_RAW, 0, NULL);
    char *result = g_regex_replace(regex, text, -1, 0, replacement, 0, NULL);
    if (result == NULL)
        return text;
    g_free(text);
    return result;
}

char *cp_sheet_tidy(const char *text)
{
    g_autofree char *plain = plain_characters(text != NULL ? text : "");
    char *tidy = without_comments(plain);
    if (strstr(tidy, "[,1]") != NULL) /* R's labels */
        tidy = replaced(replaced(tidy, "\\[,(\\d+)\\]", "column.\\1"), "\\[(\\d+),\\]", "row.\\1");
    tidy = replaced(tidy, "\\b(?:np|numpy)\\.(?:float|int)\\d+\\(([^()]*+)\\)", "\\1");
    tidy = replaced(tidy, "\\A(\\s*+)(?!sep=)[A-Za-z_]\\w*+ *(?:=|<-(?!>))(?= *+(?:[\\w.]++\\()?[\\[{\\n])",
                    "\\1");
    if (g_regex_match_simple("\\A\\s*+[A-Za-z_][\\w.]*+\\(\\s*+\\[", tidy, G_REGEX_RAW, 0))
        tidy = replaced(replaced(tidy, "\\A(\\s*+)[\\w.]++\\(", "\\1"), "\\][^\\[\\]]*\\)[\\s;]*+\\z", "]");
    return tidy;
}
