/* The flame graph's data: {"names": [...], "frames": [[parent, name, cycles, folded], ...], "all":
 * N}. A frame's cycles include its children's, and `folded` is those of the children that were left
 * out. The first frame is the root, and each comes after its parent. N counts frames before
 * folding.
 */
#include "profiles/formats.h"
#include "runtime/counting/tally.h"
#include "support/map.h"

#include <stdlib.h>
#include <string.h>

typedef struct Node {
    struct Node *parent;
    const char *name; /* in a path of the folded stacks, so it ends at a semicolon */
    size_t number;    /* in the order of making, in which parents come first */
    uint64_t cycles, folded;
    size_t row;
} Node;

typedef struct {
    Node root;
    Map nodes;     /* by parent and name */
    json_t *names; /* their numbers */
} Tree;

/* Numbers names from 0, in the order in which they are met. */
static size_t number_name(json_t *numbers, const char *name)
{
    size_t length = strcspn(name, ";");
    if (!json_object_getn(numbers, name, length))
        json_object_setn_new_nocheck(numbers, name, length,
                                     json_integer((json_int_t)json_object_size(numbers)));
    return (size_t)json_integer_value(json_object_getn(numbers, name, length));
}

static bool add_stack(Tree *tree, const char *path, uint64_t cycles)
{
    Node *parent = &tree->root;
    parent->cycles += cycles;
    for (const char *name = path; *name; name += strcspn(name, ";"), name += *name == ';') {
        uint64_t key = (uint64_t)parent->number << 32 | number_name(tree->names, name);
        Node *node = map_obtain(&tree->nodes, key, sizeof *node);
        if (!node)
            return false;
        if (!node->parent)
            *node = (Node){.parent = parent, .name = name, .number = tree->nodes.count};
        node->cycles += cycles;
        parent = node;
    }
    return true;
}

static int widest_first(const void *left, const void *right)
{
    const Node *a = *(const Node *const *)left, *b = *(const Node *const *)right;
    return 2 * order_of(b->cycles, a->cycles) + order_of(a->number, b->number);
}

/* Adds the widest frames that fit. No frame is wider than its parent, so they make a tree. */
static void add_frames(Node *const *nodes, size_t count, size_t bytes, json_t *flame)
{
    json_t *names = put_table(flame, "names"), *frames = put_table(flame, "frames");
    json_t *numbers = json_object();
    size_t used = 0, kept = 0;
    for (; kept < count && used < bytes; kept++) {
        Node *node = nodes[kept];
        size_t name = number_name(numbers, node->name);
        node->row = kept;
        if (name == json_array_size(names)) {
            json_array_append_new(names, json_stringn(node->name, strcspn(node->name, ";")));
            used += size_in_page(json_array_get(names, name)) + 1;
        }
        json_array_append_new(frames,
                              json_pack("[III]", (json_int_t)(node->parent ? node->parent->row : 0),
                                        (json_int_t)name, (json_int_t)node->cycles));
        /* The folded cycles, which are added later, take no more room than this again. */
        used += 2 * size_in_page(json_array_get(frames, kept));
    }
    for (size_t i = kept; i < count; i++)
        if (nodes[i]->parent)
            nodes[i]->parent->folded += nodes[i]->cycles;
    for (size_t i = 0; i < kept; i++)
        json_array_append_new(json_array_get(frames, i),
                              json_integer((json_int_t)nodes[i]->folded));
    put_count(flame, "all", count);
    json_decref(numbers);
}

json_t *flame_of(const json_t *profile, size_t bytes)
{
    Tree tree = {.root = {.name = "all"}, .names = json_object()};
    json_t *stacks = fold_stacks(profile), *flame = NULL;
    bool held = stacks != NULL;
    for (void *at = json_object_iter(stacks); held && at; at = json_object_iter_next(stacks, at))
        held = add_stack(&tree, json_object_iter_key(at),
                         (uint64_t)json_integer_value(json_object_iter_value(at)));
    Node **nodes = held ? calloc(tree.nodes.count + 1, sizeof(void *)) : NULL;
    if (nodes) {
        nodes[0] = &tree.root;
        MAP_FOR_EACH (Node, node, tree.nodes)
            nodes[node->number] = node;
        qsort(nodes, tree.nodes.count + 1, sizeof(void *), widest_first);
        add_frames(nodes, tree.nodes.count + 1, bytes, flame = json_object());
    }
    free(nodes);
    map_clear(&tree.nodes);
    json_decref(tree.names);
    json_decref(stacks);
    return flame;
}
