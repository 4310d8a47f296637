/* A treap ordered by start, whose priorities are a hash of each node's address. */
#include "base/intervals.h"

#include "base/hash.h"
#include "base/macros.h"

static uint64_t priority(const struct interval *node)
{
    return hash_mix(0, hash_mix(0, (uintptr_t)node));
}

static bool after(const struct interval *a, const struct interval *b)
{
    return a->begin != b->begin ? a->begin > b->begin : (uintptr_t)a > (uintptr_t)b;
}

static struct interval *refresh(struct interval *node)
{
    node->reach = node->end;
    for (int side = 0; side < 2; side++)
        if (node->child[side])
            node->reach = MAX(node->reach, node->child[side]->reach);
    return node;
}

static struct interval *insert(struct interval *root, struct interval *node)
{
    if (!root)
        return refresh(node);
    int side = after(node, root);
    struct interval *child = root->child[side] = insert(root->child[side], node);
    if (priority(child) <= priority(root))
        return refresh(root);
    root->child[side] = child->child[!side];
    child->child[!side] = refresh(root);
    return refresh(child);
}

static struct interval *join(struct interval *low, struct interval *high)
{
    if (!low || !high)
        return low ? low : high;
    if (priority(low) > priority(high)) {
        low->child[1] = join(low->child[1], high);
        return refresh(low);
    }
    high->child[0] = join(low, high->child[0]);
    return refresh(high);
}

static struct interval *erase(struct interval *root, struct interval *node)
{
    if (root == node)
        return join(node->child[0], node->child[1]);
    int side = after(node, root);
    root->child[side] = erase(root->child[side], node);
    return refresh(root);
}

void intervals_add(struct intervals *set, struct interval *interval)
{
    interval->child[0] = interval->child[1] = NULL;
    set->root = set->root ? insert(set->root, interval) : refresh(interval);
}

void intervals_remove(struct intervals *set, struct interval *interval)
{
    set->root = erase(set->root, interval);
}

static bool walk(struct interval *node, uint64_t begin, uint64_t end,
                 bool (*visit)(struct interval *, void *), void *data)
{
    for (; node && node->reach > begin; node = node->child[1]) {
        if (node->child[0] && !walk(node->child[0], begin, end, visit, data))
            return false;
        if (node->begin >= end)
            break;
        if (node->end > begin && !visit(node, data))
            return false;
    }
    return true;
}

void intervals_visit(const struct intervals *set, uint64_t begin, uint64_t end,
                     bool (*visit)(struct interval *interval, void *data), void *data)
{
    walk(set->root, begin, end, visit, data);
}
