/* A Cairo surface to draw plots on, which ends as the bytes of a PNG or SVG file. */
#include "on_demand.h"

#include <cairo-svg.h>
#include <cairo.h>
#include <stdlib.h>

/* clang-format off */
#define CAIRO_SYMBOLS(X) \
    X(cairo_clip) X(cairo_create) X(cairo_destroy) X(cairo_fill_preserve) X(cairo_get_target) \
    X(cairo_image_surface_create) X(cairo_line_to) X(cairo_move_to) X(cairo_new_path) \
    X(cairo_new_sub_path) X(cairo_rectangle) X(cairo_reset_clip) X(cairo_restore) \
    X(cairo_rotate) X(cairo_save) X(cairo_select_font_face) X(cairo_set_antialias) \
    X(cairo_set_font_size) X(cairo_set_line_cap) X(cairo_set_line_join) X(cairo_set_line_width) \
    X(cairo_set_source_rgb) X(cairo_show_text) X(cairo_status) X(cairo_status_to_string) \
    X(cairo_stroke) X(cairo_surface_destroy) X(cairo_surface_finish) \
    X(cairo_surface_set_device_scale) X(cairo_surface_status) \
    X(cairo_surface_write_to_png_stream) X(cairo_svg_surface_create_for_stream) \
    X(cairo_text_extents) X(cairo_translate) X(cairo_version_string)
/* clang-format on */
CAIRO_SYMBOLS(KTL_POINTER)

static void require_cairo(lua_State *L)
{
    static const ktl_symbol symbols[] = {CAIRO_SYMBOLS(KTL_SYMBOL){0}};
    ktl_require_library(L, "drawing", KTL_CAIRO_LIBRARY, symbols);
}

/* Fontconfig reaches the settings that it keeps for the whole process through offsets, which the
 * leak sanitizer cannot follow. */
#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/lsan_interface.h>
#define KEEPING_FONTS(call) (__lsan_disable(), (call), __lsan_enable())
#else
#define KEEPING_FONTS(call) (call)
#endif

typedef struct {
    cairo_t *pen;
    bool is_image;
    FILE *stream; /* writes to `bytes` */
    char *bytes;
    size_t size;
} canvas;

static void destroy(void *object)
{
    canvas *self = object;
    if (self->pen) ktl_cairo_destroy(self->pen);
    if (self->stream) fclose(self->stream);
    free(self->bytes);
    free(self);
}

static const ktl_class canvas_class = {"canvas", destroy};

static canvas *check_canvas(lua_State *L) { return ktl_check(L, 1, &canvas_class); }

static void check_drawing(lua_State *L, cairo_status_t status)
{
    if (status != CAIRO_STATUS_SUCCESS)
        ktl_fail(L, "cannot draw: %s", ktl_cairo_status_to_string(status));
}

static cairo_status_t append(void *stream, const unsigned char *bytes, unsigned size)
{
    return fwrite(bytes, 1, size, stream) == size ? CAIRO_STATUS_SUCCESS : CAIRO_STATUS_NO_MEMORY;
}

static cairo_surface_t *create_surface(const canvas *self, int width, int height)
{
    enum { PIXELS_PER_UNIT = 2 }; /* sharp on dense screens */
    if (!self->is_image)
        return ktl_cairo_svg_surface_create_for_stream(append, self->stream, width, height);
    cairo_surface_t *surface = ktl_cairo_image_surface_create(
        CAIRO_FORMAT_RGB24, PIXELS_PER_UNIT * width, PIXELS_PER_UNIT * height);
    ktl_cairo_surface_set_device_scale(surface, PIXELS_PER_UNIT, PIXELS_PER_UNIT);
    return surface;
}

static int canvas_new(lua_State *L)
{
    static const char *const formats[] = {"svg", "png", NULL};
    bool is_image = luaL_checkoption(L, 1, NULL, formats);
    int width = ktl_check_int(L, 2), height = ktl_check_int(L, 3);
    require_cairo(L);
    ktl_handle *handle = ktl_new(L, &canvas_class, sizeof *handle);
    canvas *self = calloc(1, sizeof *self);
    ktl_adopt(L, handle, self, 0);
    if (self) self->stream = open_memstream(&self->bytes, &self->size);
    if (!self || !self->stream) ktl_fail(L, "not enough memory");

    self->is_image = is_image;
    cairo_surface_t *surface = create_surface(self, width, height);
    self->pen = ktl_cairo_create(surface);
    ktl_cairo_surface_destroy(surface);
    KEEPING_FONTS(ktl_cairo_select_font_face(self->pen, "sans-serif", CAIRO_FONT_SLANT_NORMAL,
                                             CAIRO_FONT_WEIGHT_NORMAL));
    ktl_cairo_set_line_join(self->pen, CAIRO_LINE_JOIN_ROUND);
    ktl_cairo_set_line_cap(self->pen, CAIRO_LINE_CAP_ROUND);
    check_drawing(L, ktl_cairo_status(self->pen));
    return 1;
}

/* The pen, in the colour 0xRRGGBB that is the second argument. */
static cairo_t *coloured_pen(lua_State *L)
{
    cairo_t *pen = check_canvas(L)->pen;
    int colour = ktl_check_int(L, 2);
    ktl_cairo_set_source_rgb(pen, (colour >> 16 & 255) / 255.0, (colour >> 8 & 255) / 255.0,
                             (colour & 255) / 255.0);
    return pen;
}

/* The third argument is a list of paths, each {x1, y1, x2, y2, ...}. */
static void trace(lua_State *L, cairo_t *pen)
{
    for (lua_Integer path = 1; lua_geti(L, 3, path) == LUA_TTABLE; path++) {
        ktl_cairo_new_sub_path(pen);
        for (lua_Integer i = 1, count = luaL_len(L, -1); i < count; i += 2) {
            lua_geti(L, -1, i);
            lua_geti(L, -2, i + 1);
            ktl_cairo_line_to(pen, lua_tonumber(L, -2), lua_tonumber(L, -1));
            lua_pop(L, 2);
        }
        lua_pop(L, 1);
    }
}

/* Fills polygons so that no background shows between neighbours, as smoothed edges would let it. */
static int canvas_fill(lua_State *L)
{
    cairo_t *pen = coloured_pen(L);
    trace(L, pen);
    ktl_cairo_set_antialias(pen, CAIRO_ANTIALIAS_NONE);
    ktl_cairo_fill_preserve(pen);
    ktl_cairo_set_antialias(pen, CAIRO_ANTIALIAS_DEFAULT);
    ktl_cairo_set_line_width(pen, 0.5);
    if (!check_canvas(L)->is_image) ktl_cairo_stroke(pen);
    ktl_cairo_new_path(pen);
    return 0;
}

/* A path of one point given twice is a dot. */
static int canvas_stroke(lua_State *L)
{
    cairo_t *pen = coloured_pen(L);
    ktl_cairo_set_line_width(pen, luaL_checknumber(L, 4));
    trace(L, pen);
    ktl_cairo_stroke(pen);
    return 0;
}

static double text_width(cairo_t *pen, const char *text, double size)
{
    cairo_text_extents_t extents;
    ktl_cairo_set_font_size(pen, size);
    KEEPING_FONTS(ktl_cairo_text_extents(pen, text, &extents));
    return extents.x_advance;
}

static int canvas_text_width(lua_State *L)
{
    cairo_t *pen = check_canvas(L)->pen;
    lua_pushnumber(L, text_width(pen, luaL_checkstring(L, 2), luaL_checknumber(L, 3)));
    return 1;
}

/* Takes the colour, text and size; x and y of the middle of the line; the fraction of the text
 * that lies before that point; and an angle in radians. */
static int canvas_text(lua_State *L)
{
    cairo_t *pen = coloured_pen(L);
    const char *text = luaL_checkstring(L, 3);
    double size = luaL_checknumber(L, 4), x = luaL_checknumber(L, 5), y = luaL_checknumber(L, 6);
    double anchor = luaL_checknumber(L, 7), angle = luaL_optnumber(L, 8, 0);
    ktl_cairo_save(pen);
    ktl_cairo_translate(pen, x, y);
    ktl_cairo_rotate(pen, angle);
    ktl_cairo_move_to(pen, -anchor * text_width(pen, text, size), 0.36 * size);
    ktl_cairo_show_text(pen, text);
    ktl_cairo_restore(pen);
    ktl_cairo_new_path(pen);
    return 0;
}

/* To the rectangle x, y, width, height; or, without one, to the whole canvas again. */
static int canvas_clip(lua_State *L)
{
    cairo_t *pen = check_canvas(L)->pen;
    ktl_cairo_reset_clip(pen);
    if (lua_isnoneornil(L, 2)) return 0;
    ktl_cairo_rectangle(pen, luaL_checknumber(L, 2), luaL_checknumber(L, 3), luaL_checknumber(L, 4),
                        luaL_checknumber(L, 5));
    ktl_cairo_clip(pen);
    return 0;
}

static int canvas_finish(lua_State *L)
{
    canvas *self = check_canvas(L);
    cairo_surface_t *surface = ktl_cairo_get_target(self->pen);
    check_drawing(L, ktl_cairo_status(self->pen));
    if (self->is_image)
        check_drawing(L, ktl_cairo_surface_write_to_png_stream(surface, append, self->stream));
    ktl_cairo_surface_finish(surface);
    check_drawing(L, ktl_cairo_surface_status(surface));
    if (fflush(self->stream) != 0) ktl_fail(L, "not enough memory");
    lua_pushlstring(L, self->bytes, self->size);
    return 1;
}

static int canvas_version(lua_State *L)
{
    require_cairo(L);
    lua_pushstring(L, ktl_cairo_version_string());
    return 1;
}

int ktl_open_canvas(lua_State *L)
{
    static const luaL_Reg functions[] = {{"new", canvas_new},
                                         {"fill", canvas_fill},
                                         {"stroke", canvas_stroke},
                                         {"text_width", canvas_text_width},
                                         {"text", canvas_text},
                                         {"clip", canvas_clip},
                                         {"finish", canvas_finish},
                                         {"version", canvas_version},
                                         {NULL, NULL}};
    luaL_newlib(L, functions);
    return 1;
}
