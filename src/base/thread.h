#pragma once

#include <pthread.h>
#include <stdbool.h>
#include <stdint.h>

/* Not recursive. All zeroes is an unlocked mutex, and none needs finishing. */
struct mutex {
    pthread_mutex_t native;
};

static inline void mutex_lock(struct mutex *mutex)
{
    pthread_mutex_lock(&mutex->native);
}

static inline bool mutex_try_lock(struct mutex *mutex)
{
    return pthread_mutex_trylock(&mutex->native) == 0;
}

static inline void mutex_unlock(struct mutex *mutex)
{
    pthread_mutex_unlock(&mutex->native);
}

/* All zeroes is ready for use. */
struct condition {
    pthread_cond_t native;
};

/* Nanoseconds on a clock that never goes back. */
uint64_t time_now(void);
/* May wake early. False once time_now() has reached `deadline`; UINT64_MAX is never. */
bool condition_wait(struct condition *condition, struct mutex *mutex, uint64_t deadline);
void condition_wake_all(struct condition *condition);
