// Stands in for libstdc++'s <bits/random.tcc> when a student's C++ is compiled. The engines of <random> live in
// headers, where no preloaded library reaches them. Here the usual four get the shake that draws.c gives to rand().
// Without MAZEGRADE_SHAKE they give the standard's numbers.
#pragma GCC system_header
#include_next <bits/random.tcc>

// This uses the engines' private members, so it is only for the releases that it was tested on, and those between.
#if !defined(_MAZEGRADE_ENGINES) && _GLIBCXX_RELEASE >= 9 && _GLIBCXX_RELEASE <= 16
#define _MAZEGRADE_ENGINES

namespace std {

template <typename _Engine> inline typename _Engine::result_type __mazegrade_shaken(unsigned long long __x) {
    static const char *const __text = std::getenv("MAZEGRADE_SHAKE");
    if (!__text || !*__text) return __x;
    static const unsigned long long __shake = std::strtoull(__text, 0, 10);
    __x += (__shake + 1) * 0x9e3779b97f4a7c15ULL;
    __x = (__x ^ __x >> 30) * 0xbf58476d1ce4e5b9ULL;
    __x = (__x ^ __x >> 27) * 0x94d049bb133111ebULL;
    __x ^= __x >> 31;
    const unsigned long long __values = (_Engine::max)() - (_Engine::min)() + 1ULL;  // 0 stands for 2 to the 64
    return __values ? (_Engine::min)() + __x % __values : __x;
}

#define _MAZEGRADE_TWISTER(_Engine)                                 \
    template <> inline _Engine::result_type _Engine::operator()() { \
        if (_M_p >= state_size) _M_gen_rand();                      \
        result_type __z = _M_x[_M_p++];                             \
        __z ^= (__z >> tempering_u) & tempering_d;                  \
        __z ^= (__z << tempering_s) & tempering_b;                  \
        __z ^= (__z << tempering_t) & tempering_c;                  \
        return __mazegrade_shaken<_Engine>(__z ^ __z >> tempering_l); \
    }

#define _MAZEGRADE_CONGRUENTIAL(_Engine)                            \
    template <> inline _Engine::result_type _Engine::operator()() { \
        _M_x = (1ULL * _M_x * multiplier + increment) % modulus;    \
        return __mazegrade_shaken<_Engine>(_M_x);                   \
    }

_MAZEGRADE_TWISTER(mt19937)
_MAZEGRADE_TWISTER(mt19937_64)
_MAZEGRADE_CONGRUENTIAL(minstd_rand0)  // default_random_engine, and the base of knuth_b
_MAZEGRADE_CONGRUENTIAL(minstd_rand)

}  // namespace std
#endif
