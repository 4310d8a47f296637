/* A thread of the layer's own. */
#pragma once

#include <pthread.h>
#include <signal.h>
#include <stdbool.h>

/* All zeroes is one that has not started. */
struct worker {
    pthread_t native;
    bool started;
};

/* The thread takes no signals, which are the application's to handle. */
static inline bool worker_start(struct worker *worker, void *(*run)(void *), void *argument)
{
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    worker->started = pthread_create(&worker->native, NULL, run, argument) == 0;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return worker->started;
}

static inline void worker_join(struct worker *worker)
{
    if (worker->started)
        pthread_join(worker->native, NULL);
    worker->started = false;
}
