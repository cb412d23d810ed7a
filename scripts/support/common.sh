# shellcheck shell=bash
# What the scripts share: getting packages, and building a preset.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
jobs=${CMAKE_BUILD_PARALLEL_LEVEL:-$({ nproc || getconf _NPROCESSORS_ONLN || echo 2; } 2>/dev/null)}

# Huge pages for glibc's malloc take a tenth or more off the time of Clang and clang-tidy.
huge_pages=(env "GLIBC_TUNABLES=${GLIBC_TUNABLES:+$GLIBC_TUNABLES:}glibc.malloc.hugetlb=1")

say() { printf '%s\n' "$*" >&2; }

fail() {
  say "$*"
  exit 2
}

have() { command -v "$1" >/dev/null; }

# Prints the calling script's opening comment.
usage() { sed -n '2,/^[^#]/s/^# \{0,1\}//p' "$0"; }

# shellcheck source=scripts/support/install.sh
source "$root/scripts/support/install.sh"

need_build_tools() {
  have cmake || apt_install cmake || fail "Please install CMake 3.21 or later."
  [ -n "${CXX:-}" ] || have c++ || have g++ || have clang++ || apt_install g++ ||
    fail "Please install a C++20 compiler."
  have ninja || have make || apt_install ninja-build || fail "Please install Ninja or make."
  # CMake reads this only for a new build tree.
  if [ -z "${CMAKE_GENERATOR:-}" ] && have ninja; then export CMAKE_GENERATOR=Ninja; fi
}

# Runs a command, and shows its output only if it fails.
quietly() {
  local output
  output=$("$@" 2>&1) || {
    say "$output"
    return 1
  }
}

# Gets from apt those of the named libraries that CMake does not find. Without apt, the build
# fetches the ones it needs and does without the others.
want_libraries() {
  need_build_tools
  local probe missing
  probe=$(mktemp -d)
  quietly cmake -S "$root/scripts/support" -B "$probe" "-DWANTED=$(IFS=';' && echo "$*")"
  read -r -a missing <"$probe/missing" || true
  rm -rf "$probe"
  [ ${#missing[@]} = 0 ] || apt_install "${missing[@]}" ||
    say "Going on without: ${missing[*]}. CMake fetches what it must have."
}

# want_command_libraries [OTHERS...]
want_command_libraries() {
  want_libraries libcli11-dev nlohmann-json3-dev zlib1g-dev libpugixml-dev libgraphviz-dev "$@"
}

want_test_libraries() {
  want_command_libraries catch2 libboost-dev libeigen3-dev liblemon-dev graphviz git
}

# Sets CXX to a Clang that can build the project, if there is one. CMake reads it for a new tree.
prefer_clang() {
  local compiler
  for compiler in clang++ $(compgen -c clang++- | sort -ru); do
    "$compiler" -std=c++20 -x c++ -o /dev/null - 2>/dev/null <<'END' || continue
#include <concepts>
static_assert(__clang_major__ >= 14 && std::integral<int>);
int main() {}
END
    export CXX=$compiler
    return
  done
}

need_preset_tools() {
  case $1 in
    clang) have clang++ || need_packages clang ;;
    asan | tsan) need_packages clang libclang-rt-dev llvm ;;
    libcxx | portable) need_packages clang libc++-dev libc++abi-dev ;;
    arm64) need_packages g++-aarch64-linux-gnu qemu-user ;;
    gcc32) need_packages g++-i686-linux-gnu ;;
    mingw) need_packages g++-mingw-w64-x86-64-posix wine wine64 ;;
    gcc-newest | clang-newest)
      conda_environment "$root/build/newest" gxx_impl_linux-64=16 clangxx=23 ||
        fail "The preset $1 needs micromamba, and leave to install with it."
      ;;
    mpi) have mpicxx || need_packages libopenmpi-dev openmpi-bin ;;
  esac
}

# configure PRESET [CMAKE ARGUMENTS...]: sets up the tree build/PRESET.
configure() {
  need_preset_tools "$1"
  (
    if [ "$1" = quick ] && [ -z "${CXX:-}" ]; then prefer_clang; fi
    cd "$root" && cmake --preset "$@"
  )
}

# build PRESET [CMAKE --build ARGUMENTS...]
build() { "${huge_pages[@]}" cmake --build "$root/build/$1" --parallel "$jobs" "${@:2}"; }
