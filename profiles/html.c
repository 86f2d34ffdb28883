/* One page that needs nothing else: page.html with its style, its script and the profile put in. */
#include "profiles/formats.h"

#include <string.h>

static const unsigned char page[] = {
#include "page.inc"
    0};

/* With no `<` in the JSON, nothing in a user's names or source can end its element. */
static void write_data(const json_t *document, Buffer *out)
{
    Buffer json = {0};
    write_json(document, JSON_COMPACT, &json);
    out->failed |= json.failed;
    for (const char *at = buffer_text(&json); *at;) {
        size_t length = strcspn(at, "<>&");
        buffer_add(out, at, length);
        at += length;
        if (*at)
            buffer_printf(out, "\\u%04x", *at++);
    }
    buffer_free(&json);
}

void write_html(const json_t *profile, const ProfileStyle *style, Buffer *out)
{
    static const char marker[] = "PROFILE_DATA";
    const char *text = (const char *)page, *data = strstr(text, marker);
    json_t *document = json_copy((json_t *)profile);
    (void)style;
    out->failed |= json_object_set_new(document, "folded", fold_stacks(profile)) != 0;
    json_object_del(document, "stacks");
    buffer_add(out, text, (size_t)(data - text));
    write_data(document, out);
    buffer_add_text(out, data + strlen(marker));
    json_decref(document);
}
