/* Runs a function on wider vectors where the processor has them. The compiler reorders and fuses no
 * arithmetic, so the results are the same bytes; TRV_PORTABLE leaves the wide copies out. */
#ifndef TRV_CORE_WIDE_H
#define TRV_CORE_WIDE_H

#if defined(__x86_64__) && !defined(TRV_PORTABLE)
#define TRV_HAS_WIDE

/* Compiles a void function a second time, with all that it calls in its file. */
#define TRV_WIDEN(function, parameters, arguments)                                                 \
    __attribute__((target("avx2"), flatten)) static void function##_wide parameters                \
    {                                                                                              \
        function arguments;                                                                        \
    }

/* The copy to call. */
#define TRV_WIDEST(function) (__builtin_cpu_supports("avx2") ? function##_wide : (function))

#else

#define TRV_WIDEN(function, parameters, arguments)
#define TRV_WIDEST(function) function

#endif

#endif
