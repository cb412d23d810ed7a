# The fuzzer itself needs Clang, and is built by ./run. This replays its seeds and findings.
meancycle_add_test(fuzz_replay replay_test.cpp NO_PRECOMPILED)
