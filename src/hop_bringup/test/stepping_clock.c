/* Preloaded into a run, sets its wall clock back an hour once the file $CLOCK_STEP exists. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdlib.h>
#include <sys/time.h>
#include <time.h>
#include <unistd.h>

static time_t step(void) {
    static time_t seconds;
    int error = errno;
    if (!seconds && access(getenv("CLOCK_STEP"), F_OK) == 0) seconds = 3600;
    errno = error;
    return seconds;
}

int clock_gettime(clockid_t clock, struct timespec *now) {
    static int (*real)(clockid_t, struct timespec *);
    if (!real) real = dlsym(RTLD_NEXT, "clock_gettime");
    int result = real(clock, now);
    if (clock == CLOCK_REALTIME) now->tv_sec -= step();
    return result;
}

int gettimeofday(struct timeval *now, void *zone) {
    struct timespec exact;
    clock_gettime(CLOCK_REALTIME, &exact);
    *now = (struct timeval){exact.tv_sec, exact.tv_nsec / 1000};
    return 0;
}

/* As after a real step, a wait until a time of day that began before it lasts an hour longer. */
int pthread_cond_timedwait(pthread_cond_t *signal, pthread_mutex_t *lock,
                           const struct timespec *until) {
    static int (*real)(pthread_cond_t *, pthread_mutex_t *, const struct timespec *);
    if (!real) real = dlsym(RTLD_NEXT, "pthread_cond_timedwait");
    struct timespec steady;
    clock_gettime(CLOCK_MONOTONIC, &steady);
    if (until->tv_sec < steady.tv_sec + 86400) return real(signal, lock, until);
    time_t before = step();
    struct timespec shifted = {until->tv_sec + before, until->tv_nsec};
    int result = real(signal, lock, &shifted);
    if (result != ETIMEDOUT || step() == before) return result;
    shifted.tv_sec = until->tv_sec + step();
    return real(signal, lock, &shifted);
}

int sem_timedwait(sem_t *semaphore, const struct timespec *until) {
    static int (*real)(sem_t *, const struct timespec *);
    if (!real) real = dlsym(RTLD_NEXT, "sem_timedwait");
    time_t before = step();
    struct timespec shifted = {until->tv_sec + before, until->tv_nsec};
    int result = real(semaphore, &shifted);
    if (result == 0 || errno != ETIMEDOUT || step() == before) return result;
    shifted.tv_sec = until->tv_sec + step();
    return real(semaphore, &shifted);
}

int pthread_mutex_timedlock(pthread_mutex_t *lock, const struct timespec *until) {
    static int (*real)(pthread_mutex_t *, const struct timespec *);
    if (!real) real = dlsym(RTLD_NEXT, "pthread_mutex_timedlock");
    return real(lock, &(struct timespec){until->tv_sec + step(), until->tv_nsec});
}
