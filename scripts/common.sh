# shellcheck shell=bash
# What the launcher and the other scripts share. The caller sets $root to the checkout.

# ip and nft are not on an ordinary user's path on Debian.
PATH=$PATH:/usr/sbin:/sbin

fail() {
  echo "pdolsr: $*" >&2
  exit 1
}

install_packages() {
  if ((EUID != 0)) || ! command -v apt-get >/dev/null; then
    fail "these packages are missing: $*; install them, or run this with sudo on Debian or Ubuntu"
  fi
  echo "pdolsr: installing $*" >&2
  local log
  # An unreachable third-party source fails the update, but need not stop the install.
  log=$({ apt-get update || true; } 2>&1 &&
    DEBIAN_FRONTEND=noninteractive apt-get -o DPkg::Lock::Timeout=600 install --yes --no-install-recommends "$@" \
      2>&1 </dev/null) ||
    fail "apt-get could not install $*: $(tail -n 5 <<<"$log")"
}

# Takes pairs of the form command:package.
need_commands() {
  local pair missing=()
  for pair in "$@"; do
    command -v "${pair%%:*}" >/dev/null || missing+=("${pair#*:}")
  done
  ((${#missing[@]} == 0)) || install_packages "${missing[@]}"
}

# For packages that bring no command to look for.
need_packages() {
  local package missing=()
  for package in "$@"; do
    [[ $(dpkg-query --show --showformat='${db:Status-Status}' "$package" 2>/dev/null) == installed ]] ||
      missing+=("$package")
  done
  ((${#missing[@]} == 0)) || install_packages "${missing[@]}"
}

# For daemons that installing would start on the host. Takes a directory, which must not exist, and packages.
unpack_packages() (
  local directory=$1 package
  shift
  rm -rf "$directory.new"
  mkdir -p "$directory.new"
  cd "$directory.new" || exit
  apt-get update >/dev/null 2>&1 || true
  apt-get download "$@" >/dev/null 2>&1 || fail "apt-get could not download $*"
  for package in *.deb; do
    dpkg -x "$package" .
    rm "$package"
  done
  mv "$directory.new" "$directory"
)

has_jdk() {
  [[ $("${JAVA_HOME:+$JAVA_HOME/bin/}javac" -version 2>&1) =~ javac\ ([0-9]+) ]] && ((BASH_REMATCH[1] >= 17))
}

need_jdk() {
  has_jdk && return
  [[ -z ${JAVA_HOME-} ]] || fail "JAVA_HOME is $JAVA_HOME, which is not a JDK of version 17 or later"
  # Ubuntu 22.04 and Debian 11 have 17, but their default is 11.
  if grep -qE '^VERSION_CODENAME=(focal|jammy|bullseye)$' /etc/os-release; then
    install_packages openjdk-17-jdk-headless
  else
    install_packages default-jdk-headless
  fi
  has_jdk || fail "javac is older than 17; choose a newer one with update-alternatives or JAVA_HOME"
}

# A build under sudo must not leave files that the checkout's owner cannot replace.
return_build_output_to_owner() {
  if ((EUID == 0)); then
    find "${root:?}" -maxdepth 3 -type d \( -name target -o -name build \) -prune \
      -exec chown -R --reference="$root" {} +
  fi
}
