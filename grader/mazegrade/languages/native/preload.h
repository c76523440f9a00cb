/* What the parts of the preloaded library share. */
#define _GNU_SOURCE
#undef _FORTIFY_SOURCE
#include <dlfcn.h>
#include <stdint.h>

#define REAL(name) ((__typeof__(&name))dlsym(RTLD_NEXT, #name))
#define SHARED __attribute__((visibility("hidden"))) /* so that no name of ours can clash with the program's */

/* SplitMix64's finaliser: near seeds give unrelated values. */
static inline uint64_t mix(uint64_t x) {
    x = (x ^ x >> 30) * 0xbf58476d1ce4e5b9ULL;
    x = (x ^ x >> 27) * 0x94d049bb133111ebULL;
    return x ^ x >> 31;
}

/* draws.c: counts one random number, and returns it, mixed with MAZEGRADE_SHAKE if that is set. */
SHARED uint64_t drawn(uint64_t value, uint64_t mask);

/* versions.c: keeps a copy of a file that is about to lose its content. `folder` is a descriptor, or AT_FDCWD. */
SHARED void keep_version(int folder, const char *path);

/* versions.c: the part of an absolute path below the project, or NULL. */
SHARED const char *in_project(const char *path);
