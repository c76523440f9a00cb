/* The C library's random generators, counted for MAZEGRADE_DRAWS and shaken for MAZEGRADE_SHAKE.
 *
 * The shake is mixed into each number that comes out, not into the seed. That covers every way to seed, the default
 * seed, and generators whose state the program holds. Equal seeds still give equal numbers. */
#include "preload.h"
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#define BITS_31 0x7fffffffULL
#define BITS_32 0xffffffffULL
#define BITS_48 0xffffffffffffULL

static uint64_t count;

static uint64_t shake(void) {
    static uint64_t value;
    static int known;
    if (!known) {
        const char *text = getenv("MAZEGRADE_SHAKE");
        value = text && *text ? mix(strtoull(text, NULL, 10) + 1) | 1 : 0;
        known = 1;
    }
    return value;
}

uint64_t drawn(uint64_t value, uint64_t mask) {
    __atomic_fetch_add(&count, 1, __ATOMIC_RELAXED);
    return shake() ? mix(value + shake()) & mask : value;
}

static long whole(long value) { return drawn(value, BITS_31); }
static long signed_whole(long value) { return (int32_t)drawn(value, BITS_32); }
static double fraction(double value) { return drawn(value * (BITS_48 + 1), BITS_48) / (double)(BITS_48 + 1); }

#define GENERATOR(type, name, parameters, arguments, kind) \
    type name parameters {                                 \
        static __typeof__(&name) real;                     \
        if (!real) real = REAL(name);                      \
        return kind(real arguments);                       \
    }

GENERATOR(int, rand, (void), (), whole)
GENERATOR(int, rand_r, (unsigned *state), (state), whole)
GENERATOR(long, random, (void), (), whole)
GENERATOR(long, lrand48, (void), (), whole)
GENERATOR(long, nrand48, (unsigned short state[3]), (state), whole)
GENERATOR(long, mrand48, (void), (), signed_whole)
GENERATOR(long, jrand48, (unsigned short state[3]), (state), signed_whole)
GENERATOR(double, drand48, (void), (), fraction)
GENERATOR(double, erand48, (unsigned short state[3]), (state), fraction)

/* Only the project's own programs report. A shell around one that crashed would report 0. */
__attribute__((destructor)) static void report(void) {
    const char *path = getenv("MAZEGRADE_DRAWS");
    char program[PATH_MAX];
    if (!path || getenv("MAZEGRADE_UNCOUNTED") || !realpath("/proc/self/exe", program) || !in_project(program)) return;
    int file = REAL(open)(path, O_WRONLY | O_CREAT | O_APPEND, 0644);
    if (file < 0) return;
    dprintf(file, "%llu\n", (unsigned long long)count);
    close(file);
}
