#include "report/tally.h"

#include <string.h>

#include "base/hash.h"
#include "report/json_report.h"

struct fault {
    struct link link;
    uint64_t identity; /* its key in the table */
    enum message message;
    uint64_t key; /* as the report knows it */
    uint64_t count, reports;
    uint64_t written; /* the count that the JSON report has */
};

static void write_count(struct tally *tally, struct fault *fault)
{
    if (fault->reports && fault->written != fault->count)
        json_report_count(tally->json, fault->message, fault->key, fault->count);
    fault->written = fault->count;
}

static struct fault *forget_quietest(struct tally *tally)
{
    struct fault *fault = CONTAINER_OF(tally->by_recency.first, struct fault, link);
    write_count(tally, fault);
    list_remove(&tally->by_recency, &fault->link);
    table_remove(&tally->faults, fault->identity);
    tally->forgotten++;
    return fault;
}

/* Returns the fault outside of the list by recency, or NULL. */
static struct fault *take_fault(struct tally *tally, enum message message, uint64_t key)
{
    uint64_t identity = hash_bytes(message, &key, sizeof(key));
    identity += !identity;
    struct fault *fault = table_find(&tally->faults, identity);
    if (fault) {
        list_remove(&tally->by_recency, &fault->link);
        return fault;
    }

    fault =
        tally->faults.count < TALLY_CAPACITY ? mem_alloc(sizeof(*fault)) : forget_quietest(tally);
    if (!fault || !table_put(&tally->faults, identity, fault)) {
        mem_free(fault);
        return NULL;
    }
    *fault = (struct fault){.identity = identity,
                            .message = message,
                            .key = tally->forgotten ? hash_mix(identity, tally->forgotten) : key};
    tally->totals[message].faults++;
    return fault;
}

bool tally_count(struct tally *tally, enum message message, uint64_t key, bool wanted,
                 struct occurrence *occurrence)
{
    mutex_lock(&tally->lock);
    struct fault *fault = take_fault(tally, message, key);
    bool report = fault && wanted && (!tally->limit || fault->reports < tally->limit);
    if (fault) {
        list_append(&tally->by_recency, &fault->link);
        tally->totals[message].occurrences++;
        fault->count++;
    }
    if (report) {
        fault->reports++;
        fault->written = fault->count;
        *occurrence = (struct occurrence){fault->key, fault->count, fault->reports == tally->limit};
    } else if (fault && fault->count >= 2 * fault->written) {
        /* A crash then loses less than half of the count, for few writes. */
        write_count(tally, fault);
    }
    mutex_unlock(&tally->lock);
    return report;
}

void tally_flush(struct tally *tally)
{
    mutex_lock(&tally->lock);
    for (struct link *link = tally->by_recency.first; link; link = link->next)
        write_count(tally, CONTAINER_OF(link, struct fault, link));
    mutex_unlock(&tally->lock);
}

void tally_get_totals(struct tally *tally, struct message_totals totals[MESSAGE_COUNT])
{
    mutex_lock(&tally->lock);
    memcpy(totals, tally->totals, sizeof(tally->totals));
    mutex_unlock(&tally->lock);
}

void tally_finish(struct tally *tally)
{
    size_t cursor = 0;
    for (struct fault *fault; (fault = table_next(&tally->faults, &cursor));)
        mem_free(fault);
    table_finish(&tally->faults);
}
