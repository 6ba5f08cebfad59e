#include "ui/draw/common/text.h"

#include <math.h>
#include <pango/pangocairo.h>

#include "ui/draw/common/reading-order.h"

enum {
    MAX_CACHED_LAYOUTS = 8192,
    MAX_TEXT_BYTES = 2000, /* far more than can be read; shaping a megabyte would stall a frame */
};

static const char USUAL_FAMILIES[] = "Cantarell,DejaVu Sans,Sans";

/* All that decides a layout. */
typedef struct {
    const char *text;
    int size, max_width; /* in Pango units */
    gboolean is_bold, wraps;
} Request;

typedef struct {
    Request request; /* first, so that an entry is its own key; it owns the text */
    PangoLayout *layout;
    double left, width, height;
} Entry;

typedef struct {
    PangoContext *context;
    GHashTable *entries;
    char *families; /* NULL for the usual ones */
    CpTextCensus *census;
} Cache;

static guint request_hash(gconstpointer key)
{
    const Request *request = key;
    return g_str_hash(request->text) * 31 + (guint)request->size + (guint)request->max_width * 7;
}

static gboolean request_equal(gconstpointer first, gconstpointer second)
{
    const Request *a = first, *b = second;
    return a->size == b->size && a->max_width == b->max_width && a->is_bold == b->is_bold &&
           a->wraps == b->wraps && g_str_equal(a->text, b->text);
}

static void entry_free(gpointer data)
{
    Entry *entry = data;
    g_free((char *)entry->request.text);
    g_object_unref(entry->layout);
    g_free(entry);
}

static void cache_free(gpointer data)
{
    Cache *cache = data;
    g_hash_table_unref(cache->entries);
    g_object_unref(cache->context);
    g_free(cache->families);
    g_free(cache);
}

static Cache *thread_cache(void)
{
    static GPrivate key = G_PRIVATE_INIT(cache_free);
    Cache *cache = g_private_get(&key);
    if (cache)
        return cache;

    cache = g_new0(Cache, 1);
    cache->entries = g_hash_table_new_full(request_hash, request_equal, entry_free, NULL);
    cache->context = pango_font_map_create_context(pango_cairo_font_map_get_default());
    /* Without hinting, text scales with the drawing. */
    cairo_font_options_t *options = cairo_font_options_create();
    cairo_font_options_set_hint_metrics(options, CAIRO_HINT_METRICS_OFF);
    cairo_font_options_set_hint_style(options, CAIRO_HINT_STYLE_NONE);
    cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
    pango_cairo_context_set_font_options(cache->context, options);
    cairo_font_options_destroy(options);
    pango_context_set_round_glyph_positions(cache->context, FALSE);
    g_private_set(&key, cache);
    return cache;
}

static Entry *entry_new(const Cache *cache, const Request *request)
{
    PangoLayout *layout = pango_layout_new(cache->context);
    PangoFontDescription *font = pango_font_description_new();
    pango_font_description_set_family_static(font,
                                             cache->families != NULL ? cache->families : USUAL_FAMILIES);
    pango_font_description_set_absolute_size(font, request->size);
    pango_font_description_set_weight(font, request->is_bold ? PANGO_WEIGHT_BOLD : PANGO_WEIGHT_NORMAL);
    pango_layout_set_font_description(layout, font);
    pango_font_description_free(font);

    g_autofree char *valid = g_utf8_make_valid(request->text, strnlen(request->text, MAX_TEXT_BYTES));
    g_autofree char *ordered = cp_reading_order(valid);
    pango_layout_set_text(layout, ordered, -1);
    if (request->max_width > 0) {
        pango_layout_set_width(layout, request->max_width);
        pango_layout_set_wrap(layout, PANGO_WRAP_WORD_CHAR);
        pango_layout_set_ellipsize(layout, request->wraps ? PANGO_ELLIPSIZE_NONE : PANGO_ELLIPSIZE_END);
    }

    PangoRectangle box;
    pango_layout_get_extents(layout, NULL, &box);
    Entry *entry = g_new(Entry, 1);
    *entry = (Entry){*request, layout, pango_units_to_double(box.x), pango_units_to_double(box.width),
                     pango_units_to_double(box.height)};
    entry->request.text = g_strdup(request->text);
    return entry;
}

/* Valid until the next call on this thread. */
static const Entry *look_up(const char *text, const CpTextStyle *style)
{
    Cache *cache = thread_cache();
    const Request request = {.text = text,
                             .size = pango_units_from_double(CLAMP(style->size, 1, 1000)),
                             .max_width = PANGO_SCALE * (int)ceil(CLAMP(style->max_width, 0, 1e5)),
                             .is_bold = style->is_bold,
                             .wraps = style->wraps};
    Entry *entry = g_hash_table_lookup(cache->entries, &request);
    if (entry)
        return entry;
    if (g_hash_table_size(cache->entries) >= MAX_CACHED_LAYOUTS)
        g_hash_table_remove_all(cache->entries);
    entry = entry_new(cache, &request);
    g_hash_table_add(cache->entries, entry);
    return entry;
}

static const CpPoint ANCHOR_SHARES[] = {
    [CP_ANCHOR_CENTRE] = {0.5, 0.5}, [CP_ANCHOR_LEFT] = {0, 0.5},      [CP_ANCHOR_RIGHT] = {1, 0.5},
    [CP_ANCHOR_TOP] = {0.5, 0},      [CP_ANCHOR_BOTTOM] = {0.5, 1},    [CP_ANCHOR_TOP_LEFT] = {0, 0},
    [CP_ANCHOR_TOP_RIGHT] = {1, 0},  [CP_ANCHOR_BOTTOM_LEFT] = {0, 1}, [CP_ANCHOR_BOTTOM_RIGHT] = {1, 1},
};

static CpRect anchored_box(const Entry *entry, CpPoint at, CpAnchor anchor)
{
    return (CpRect){at.x - ANCHOR_SHARES[anchor].x * entry->width,
                    at.y - ANCHOR_SHARES[anchor].y * entry->height, entry->width, entry->height};
}

CpRect cp_text_measure(const char *text, CpPoint at, const CpTextStyle *style)
{
    return anchored_box(look_up(text, style), at, style->anchor);
}

double cp_text_width(const char *text, const CpTextStyle *style)
{
    return look_up(text, style)->width;
}

gboolean cp_text_has_font(const char *family)
{
    g_autofree PangoFontFamily **families = NULL;
    int count = 0;
    pango_context_list_families(thread_cache()->context, &families, &count);
    for (int i = 0; i < count; i++) {
        if (g_ascii_strcasecmp(pango_font_family_get_name(families[i]), family) == 0)
            return TRUE;
    }
    return FALSE;
}

void cp_text_set_font(const char *family)
{
    Cache *cache = thread_cache();
    if (family == NULL && cache->families == NULL)
        return;
    g_hash_table_remove_all(cache->entries);
    g_free(cache->families);
    /* Alone, since any family named after an alias such as Serif would win over it. */
    cache->families = g_strdup(family);
}

void cp_text_set_census(CpTextCensus *census)
{
    thread_cache()->census = census;
}

void cp_text_leave_out(void)
{
    CpTextCensus *census = thread_cache()->census;
    if (census != NULL)
        census->n_left_out++;
}

static void count_text(CpTextCensus *census, cairo_t *cr, const Entry *entry, CpRect box)
{
    CpPoint corner = {box.x, box.y}, opposite = {box.x + box.width, box.y + box.height};
    cairo_user_to_device(cr, &corner.x, &corner.y);
    cairo_user_to_device(cr, &opposite.x, &opposite.y);
    box = cp_rect_between(corner, opposite);
    g_array_append_val(census->boxes, box);
    census->least_size = fmin(census->least_size, pango_units_to_double(entry->request.size));
    census->has_cut |= pango_layout_is_ellipsized(entry->layout);
}

static void trace_text(CpTracer *tracer, cairo_t *cr, const Entry *entry, CpRect box, CpAnchor anchor)
{
    const gboolean is_one_line = pango_layout_get_line_count(entry->layout) == 1;
    PangoLayoutIter *lines = pango_layout_get_iter(entry->layout);
    do {
        const PangoLayoutLine *line = pango_layout_iter_get_line_readonly(lines);
        PangoRectangle extents;
        pango_layout_iter_get_line_extents(lines, NULL, &extents);
        g_autofree char *words =
            g_strndup(pango_layout_get_text(entry->layout) + line->start_index, line->length);
        tracer->text(
            tracer, cr,
            &(CpInkText){.text = words,
                         .left = box.x - entry->left + pango_units_to_double(extents.x),
                         .baseline = box.y + pango_units_to_double(pango_layout_iter_get_baseline(lines)),
                         .width = pango_units_to_double(extents.width),
                         .size = pango_units_to_double(entry->request.size),
                         .anchor = is_one_line ? ANCHOR_SHARES[anchor].x : 0,
                         .is_bold = entry->request.is_bold});
    } while (pango_layout_iter_next_line(lines));
    pango_layout_iter_free(lines);
}

CpRect cp_text_paint(cairo_t *cr, const char *text, CpPoint at, const CpTextStyle *style)
{
    const Entry *entry = look_up(text, style);
    const CpRect box = anchored_box(entry, at, style->anchor);
    if (thread_cache()->census != NULL)
        count_text(thread_cache()->census, cr, entry, box);
    cairo_new_path(cr);
    if (style->halo.alpha > 0) {
        cp_colour_use(cr, style->halo);
        cp_path_rounded(cr, (CpRect){box.x - 2, box.y, box.width + 4, box.height}, 4);
        cp_fill(cr);
    }
    cp_colour_use(cr, style->colour);
    cairo_move_to(cr, box.x - entry->left, box.y);
    if (cp_ink_tracer(cr) != NULL)
        trace_text(cp_ink_tracer(cr), cr, entry, box, style->anchor);
    else
        pango_cairo_show_layout(cr, entry->layout);
    cairo_new_path(cr);
    return box;
}
