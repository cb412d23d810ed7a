# For conda-forge's compilers in build/newest, which bring their own C and C++ libraries.
set(CMAKE_SYSTEM_NAME Linux)
set(CMAKE_SYSTEM_PROCESSOR x86_64)
set(CMAKE_EXE_LINKER_FLAGS_INIT "-static-libstdc++ -static-libgcc")
set(CMAKE_CROSSCOMPILING_EMULATOR env)

# The host's header-only libraries serve, if they come after the compiler's own headers.
set(CMAKE_CXX_FLAGS_INIT "-idirafter /usr/include")
