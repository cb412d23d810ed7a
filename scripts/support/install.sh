# shellcheck shell=bash
# Installing packages, with the user's leave. common.sh includes this.

# The terminal is kept open, since callers redirect their input and capture their output.
if [ -t 0 ]; then
  exec 9<&0
elif [ -t 2 ]; then
  exec 9<&2
elif [ -t 1 ]; then
  exec 9<&1
else
  exec 9<&-
fi

# Scripts call one another, so the answer lies in a file, under the name of the outermost run.
export MEANCYCLE_RUN=${MEANCYCLE_RUN:-$$-$RANDOM}
answer_file=${root:?}/build/install-answer
updated_file=$root/build/apt-updated

# may_install WHAT: asks once in a run, and only on a terminal.
may_install() {
  if [ "${MEANCYCLE_NO_INSTALL:-0}" != 0 ]; then
    say "MEANCYCLE_NO_INSTALL is set. Not installing $1"
    return 1
  fi
  local run='' answer=y
  if [ -t 9 ]; then
    [ ! -f "$answer_file" ] || read -r run answer <"$answer_file"
    if [ "$run" != "$MEANCYCLE_RUN" ]; then
      local question="Install $1, and whatever else this run lacks? [y/N] "
      printf %s "$question" 2>/dev/null >&9 || printf %s "$question" >&2
      read -r answer <&9 || answer=n
      mkdir -p "$root/build"
      echo "$MEANCYCLE_RUN $answer" >"$answer_file"
    fi
  fi
  [[ $answer == [yY]* ]] && say "Installing $1"
}

# Installs Debian packages. Fails where there is no apt, or no right or leave to use it.
apt_install() {
  have apt-get || return 1
  local apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=120)
  if [ "$(id -u)" != 0 ]; then
    have sudo || return 1
    # Without a terminal nobody could type a password.
    if [ -t 9 ]; then apt=(sudo "${apt[@]}"); else apt=(sudo -n "${apt[@]}"); fi
  fi
  may_install "with apt: $*" || return 1
  # One broken source fails the update, yet the others may have all that is needed.
  if [ "$(cat "$updated_file" 2>/dev/null)" != "$MEANCYCLE_RUN" ]; then
    mkdir -p "$root/build"
    if "${apt[@]}" update </dev/null >&2; then echo "$MEANCYCLE_RUN" >"$updated_file"; fi
  fi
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

# conda_environment FOLDER PACKAGE...: makes FOLDER from conda-forge, unless it was made of the same.
conda_environment() {
  local folder=$1
  shift
  [ "$(cat "$folder/asked-for" 2>/dev/null)" != "$*" ] || return 0
  have micromamba && may_install "from conda-forge into $folder: $*" &&
    quietly micromamba create --yes --prefix "$folder" --override-channels -c conda-forge "$@" \
      </dev/null && echo "$*" >"$folder/asked-for"
}
