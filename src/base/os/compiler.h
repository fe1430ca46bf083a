/* What differs between the systems' compilers. */
#ifndef BASE_OS_COMPILER_H
#define BASE_OS_COMPILER_H

/* To GCC for Windows, "printf" is Microsoft's, which has no %zu. The one linked is mingw-w64's. */
#if defined(__MINGW32__) && !defined(__clang__)
#define PRINTF_DIALECT gnu_printf
#else
#define PRINTF_DIALECT printf
#endif

#endif
