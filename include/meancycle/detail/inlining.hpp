/// Keeps rare paths out of line. Inlined at every use, they would double the time to compile.
#pragma once

#if defined(__GNUC__)
#define MEANCYCLE_NOINLINE [[gnu::noinline]]
#else
#define MEANCYCLE_NOINLINE
#endif
