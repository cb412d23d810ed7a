# shellcheck shell=bash
# What the scripts share: getting packages, and building a preset.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
jobs=${CMAKE_BUILD_PARALLEL_LEVEL:-$(getconf _NPROCESSORS_ONLN 2>/dev/null || echo 2)}

say() { printf '%s\n' "$*" >&2; }

fail() {
  say "$*"
  exit 2
}

have() { command -v "$1" >/dev/null; }

# Prints the calling script's opening comment.
usage() { sed -n '2,/^[^#]/s/^# \{0,1\}//p' "$0"; }

# Installs Debian packages, saying so first. Fails where there is no apt or no right to use it.
apt_install() {
  have apt-get || return 1
  local apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=120)
  if [ "$(id -u)" != 0 ]; then
    have sudo || return 1
    # Without a terminal nobody could type a password.
    if [ -t 2 ]; then apt=(sudo "${apt[@]}"); else apt=(sudo -n "${apt[@]}"); fi
  fi
  say "Installing with apt: $*"
  # One broken source fails the update, yet the others may have all that is needed.
  "${apt[@]}" update </dev/null >&2 || true
  "${apt[@]}" install -y --no-install-recommends "$@" </dev/null >/dev/null
}

# Installs those of the named Debian packages that are not there. For tools, which cannot be
# fetched; where there is no dpkg they are the user's to provide.
need_packages() {
  have dpkg-query || return 0
  local package missing=()
  for package; do
    dpkg-query -W -f '${db:Status-Status}\n' "$package" 2>/dev/null | grep -qx installed ||
      missing+=("$package")
  done
  [ ${#missing[@]} = 0 ] || apt_install "${missing[@]}" || fail "Please install: ${missing[*]}"
}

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
    say "Not found, and not to be had from apt: ${missing[*]}. CMake fetches what it must have."
}

want_test_libraries() {
  want_libraries libcli11-dev nlohmann-json3-dev catch2 libboost-dev libeigen3-dev liblemon-dev \
    graphviz git
}

need_preset_tools() {
  case $1 in
    clang) have clang++ || need_packages clang ;;
    asan | tsan) need_packages clang libclang-rt-dev llvm ;;
    libcxx | portable) need_packages clang libc++-dev libc++abi-dev ;;
    arm64) need_packages g++-aarch64-linux-gnu qemu-user ;;
    mpi) have mpicxx || need_packages libopenmpi-dev openmpi-bin ;;
  esac
}

# configure PRESET [CMAKE ARGUMENTS...]: sets up the tree build/PRESET.
configure() {
  need_preset_tools "$1"
  (cd "$root" && cmake --preset "$@")
}

# build PRESET [CMAKE --build ARGUMENTS...]
build() { cmake --build "$root/build/$1" --parallel "$jobs" "${@:2}"; }
