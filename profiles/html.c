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
    write_json(document, JSON_COMPACT | JSON_ENCODE_ANY, &json);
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

size_t size_in_page(const json_t *value)
{
    Buffer text = {0};
    write_data(value, &text);
    size_t size = text.size;
    buffer_free(&text);
    return size;
}

void write_html(const json_t *profile, const ProfileStyle *style, Buffer *out)
{
    static const char marker[] = "PROFILE_DATA";
    const char *text = (const char *)page, *data = strstr(text, marker);
    json_t *document = page_data_of(profile);
    (void)style;
    out->failed |= !document;
    buffer_add(out, text, (size_t)(data - text));
    write_data(document, out);
    buffer_add_text(out, data + strlen(marker));
    json_decref(document);
}
