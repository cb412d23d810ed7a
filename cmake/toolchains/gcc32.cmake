# Cross-compiles for 32-bit x86 Linux with Debian's toolchain. Static programs need no emulator on
# x86-64. Floating point is the compiler's default there: the x87, with its extra precision.
set(CMAKE_SYSTEM_NAME Linux)
set(CMAKE_SYSTEM_PROCESSOR i686)
set(CMAKE_CXX_COMPILER i686-linux-gnu-g++)
# Much test code indexes with a 64-bit number that it knows to be small.
set(CMAKE_CXX_FLAGS_INIT -Wno-error=conversion)
set(CMAKE_EXE_LINKER_FLAGS_INIT -static)
set(CMAKE_CROSSCOMPILING_EMULATOR env)
