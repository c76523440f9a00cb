/* Preloaded into a student's C or C++ program: every source of entropy comes to depend on MAZEGRADE_SEED.
 *
 * rand() and srand() are left alone, so a seed that the student chose holds, and a program that never seeds
 * prints one maze for ever, as it does on its author's machine. time() and the first random_device value are the
 * seed itself. Standard output is written line by line, as to a terminal, so that a crash loses none. */
#include "preload.h"
#include <fcntl.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

#define SECOND 1000000000ULL
#define TICK 10007 /* nanoseconds that each look at a clock takes, so that waiting on one ends */

static uint64_t elapsed, draws;

static uint64_t seed(void) {
    static uint64_t value;
    static int known;
    if (!known) {
        const char *text = getenv("MAZEGRADE_SEED");
        value = text ? strtoull(text, NULL, 10) : 0;
        known = 1;
    }
    return value;
}

static uint64_t draw(void) {
    uint64_t number = __atomic_fetch_add(&draws, 1, __ATOMIC_RELAXED);
    return drawn(number ? mix(mix(seed()) + number * 0x9e3779b97f4a7c15ULL) : seed(), UINT64_MAX);
}

static void fill(void *buffer, size_t size) {
    for (size_t done = 0; done < size; done += 4) {
        uint32_t value = draw();
        memcpy((char *)buffer + done, &value, size - done < 4 ? size - done : 4);
    }
}

/* Clocks. They lie in the past, so that a wait until some time of theirs never hangs. */

static void pass(uint64_t nanoseconds) { __atomic_fetch_add(&elapsed, nanoseconds, __ATOMIC_RELAXED); }

static uint64_t uptime(void) {
    return mix(seed() + 1) % (SECOND / 2) + __atomic_fetch_add(&elapsed, TICK, __ATOMIC_RELAXED);
}

int clock_gettime(clockid_t which, struct timespec *result) {
    uint64_t now = uptime();
    result->tv_sec = now / SECOND + (which == CLOCK_REALTIME || which == CLOCK_REALTIME_COARSE ? (uint32_t)seed() : 0);
    result->tv_nsec = now % SECOND;
    return 0;
}

int timespec_get(struct timespec *result, int base) {
    clock_gettime(CLOCK_REALTIME, result);
    return base;
}

time_t time(time_t *result) {
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    return result ? *result = now.tv_sec : now.tv_sec;
}

int gettimeofday(struct timeval *result, void *zone) {
    struct timespec now;
    (void)zone;
    clock_gettime(CLOCK_REALTIME, &now);
    if (result) *result = (struct timeval){now.tv_sec, now.tv_nsec / 1000};
    return 0;
}

clock_t clock(void) { return uptime() / (SECOND / CLOCKS_PER_SEC); }

int nanosleep(const struct timespec *span, struct timespec *left) {
    pass(span->tv_sec * SECOND + span->tv_nsec);
    return REAL(nanosleep)(span, left);
}

int usleep(useconds_t microseconds) {
    pass(microseconds * 1000ULL);
    return REAL(usleep)(microseconds);
}

unsigned sleep(unsigned seconds) {
    pass(seconds * SECOND);
    return REAL(sleep)(seconds);
}

/* The process id, which in a sandbox would be the same on every run. The made-up one is above any real one. */

static pid_t first_process;

static pid_t made_up_id(void) { return (1 << 22) + 1 + mix(seed() + 2) % 1000000; }

pid_t getpid(void) {
    pid_t real = syscall(SYS_getpid);
    return !first_process || real == first_process ? made_up_id() : real;
}

int kill(pid_t process, int signal) { return REAL(kill)(process == made_up_id() ? first_process : process, signal); }

__attribute__((constructor)) static void begin(void) {
    first_process = syscall(SYS_getpid);
    setvbuf(stdout, NULL, _IOLBF, 0);
}

/* The system's random numbers. */

ssize_t getrandom(void *buffer, size_t size, unsigned flags) {
    (void)flags;
    fill(buffer, size);
    return size;
}

int getentropy(void *buffer, size_t size) {
    fill(buffer, size);
    return 0;
}

uint32_t arc4random(void) { return draw(); }
uint32_t arc4random_uniform(uint32_t bound) { return bound ? draw() % bound : 0; }
void arc4random_buf(void *buffer, size_t size) { fill(buffer, size); }

/* std::random_device's one source of values, in libstdc++ and in libc++. */
unsigned _ZNSt13random_device9_M_getvalEv(void *self) { return (void)self, draw(); }
unsigned _ZNSt3__113random_deviceclEv(void *self) { return (void)self, draw(); }

static int is_random_device(const char *path) {
    return path && (!strcmp(path, "/dev/urandom") || !strcmp(path, "/dev/random"));
}

/* A file in memory that stands in for the device. */
static int open_random_device(void) {
    char block[4096];
    int file = memfd_create("random", 0);
    for (int count = 0; file >= 0 && count < 64; count++) {
        fill(block, sizeof block);
        if (write(file, block, sizeof block) < 0) break;
    }
    lseek(file, 0, SEEK_SET);
    return file;
}

#define SEEDED_OPEN(name)                                                                          \
    int name(const char *path, int flags, ...) {                                                   \
        va_list more;                                                                              \
        va_start(more, flags);                                                                     \
        mode_t mode = flags & O_CREAT || (flags & O_TMPFILE) == O_TMPFILE ? va_arg(more, int) : 0; \
        va_end(more);                                                                              \
        if (flags & O_TRUNC) keep_version(AT_FDCWD, path);                                         \
        return is_random_device(path) ? open_random_device() : REAL(name)(path, flags, mode);      \
    }

#define SEEDED_FOPEN(name)                                                                         \
    FILE *name(const char *path, const char *mode) {                                               \
        if (*mode == 'w') keep_version(AT_FDCWD, path);                                            \
        return is_random_device(path) ? fdopen(open_random_device(), "r") : REAL(name)(path, mode); \
    }

SEEDED_OPEN(open)
SEEDED_FOPEN(fopen)
#ifdef __GLIBC__
SEEDED_OPEN(open64)
SEEDED_FOPEN(fopen64)
#endif
