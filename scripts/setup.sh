# shellcheck shell=bash
# Sourced by the other scripts: finds cargo, and installs what this machine lacks.

say() { printf 'pdml: %s\n' "$*" >&2; }

have() { command -v "$1" >/dev/null; }

# Each thing is looked for as it will be used, since it may have come from any package or none.
is_present() {
  case $1 in
    compiler) "${CC:-cc}" -E -x c - <<<'#include <stdlib.h>' &>/dev/null ;;
    libxslt) pkg-config --exists libexslt libxslt libxml-2.0 2>/dev/null ;;
    certificates)
      [[ -s ${SSL_CERT_FILE:-} || -s /etc/ssl/certs/ca-certificates.crt ||
        -s /etc/pki/tls/certs/ca-bundle.crt || -s /etc/ssl/cert.pem ]]
      ;;
    # Ubuntu's packages install commands that exist even where their snap does not.
    chromium) { chromium --version || chromium-browser --version || google-chrome --version; } &>/dev/null ;;
    chromedriver) chromedriver --version &>/dev/null ;;
    # Debian keeps servers off an ordinary user's PATH.
    postgres) compgen -G '/usr/lib/postgresql/*/bin/initdb' >/dev/null || have initdb ;;
    mariadb) PATH=$PATH:/usr/sbin have mariadbd && have mariadb-install-db && have mariadb ;;
    nginx) PATH=$PATH:/usr/sbin have nginx ;;
    compose) { docker-compose --version || docker compose version; } &>/dev/null ;;
    # A slim Ubuntu image has a stand-in, which only says that manuals were removed.
    man) [[ $(man --version 2>/dev/null) == man\ * ]] ;;
    systemd) have systemd-analyze && have systemd-sysusers ;;
    # Debian's python3 lacks the part that makes a venv.
    venv) python3 -c 'import ensurepip, venv' &>/dev/null ;;
    *) have "$1" ;;
  esac
}

is_ubuntu() { grep -Eqs '^ID(_LIKE)?=.*ubuntu' /etc/os-release; }

package_of() {
  case $1 in
    compiler) echo build-essential ;;
    libxslt) echo libxslt1-dev ;;
    certificates) echo ca-certificates ;;
    node) echo nodejs ;;
    venv) echo python3-venv ;;
    xmllint) echo libxml2-utils ;;
    postgres) echo postgresql ;;
    compose) echo docker-compose ;;
    man) echo man-db ;;
    dpkg-shlibdeps) echo dpkg-dev ;;
    # The programs alone: the tests start servers of their own, and need no service.
    mariadb) echo mariadb-server-core mariadb-client-core ;;
    chromium) if is_ubuntu; then echo chromium-browser; else echo chromium; fi ;;
    chromedriver) if is_ubuntu; then echo chromium-chromedriver; else echo chromium-driver; fi ;;
    *) echo "$1" ;;
  esac
}

as_root() { if (($(id -u) == 0)); then "$@"; else sudo "$@"; fi; }

# Runs a command that installs nginx. Its package would start a server on port 80, now and at each
# boot, and fails if it cannot.
without_nginx_service() {
  local policy=/usr/sbin/policy-rc.d status=0
  if [[ -e $policy ]]; then
    "$@" || status=$?
  else
    printf '%s\n' '#!/bin/sh' 'case "$*" in *nginx*) exit 101 ;; esac' |
      as_root install /dev/stdin $policy
    "$@" || status=$?
    as_root rm $policy
  fi
  as_root /usr/sbin/update-rc.d nginx disable || say "nginx may start at the next boot"
  return $status
}

apt_install() {
  local apt=(as_root env DEBIAN_FRONTEND=noninteractive apt-get -q -o DPkg::Lock::Timeout=120)
  if ! have apt-get; then
    say "install your system's equivalent of these Debian packages, then try again: $*"
    return 1
  elif (($(id -u) != 0)) && ! have sudo; then
    say "as root, run: apt-get update && apt-get install $*"
    return 1
  fi
  say "installing system packages: $*"
  # One broken source fails the update, though the others may well have what we need.
  "${apt[@]}" update >&2 || say "apt-get update failed; trying the package lists that are here"
  [[ " $* " != *" nginx "* ]] || apt=(without_nginx_service "${apt[@]}")
  "${apt[@]}" install -y --no-install-recommends "$@" >&2 ||
    { say "could not install: $*"; return 1; }
}

# Makes sure of cargo, of what every build needs, and of the things named.
set_up() {
  have cargo || PATH=${CARGO_HOME:-${HOME:-}/.cargo}/bin:$PATH
  have cargo || { say "cargo was not found. Install Rust from https://rustup.rs"; return 1; }

  local thing names missing=() packages=()
  for thing in compiler pkg-config libxslt certificates "$@"; do
    is_present "$thing" && continue
    read -ra names <<<"$(package_of "$thing")"
    missing+=("$thing")
    packages+=("${names[@]}")
  done
  ((${#missing[@]})) || return 0

  apt_install "${packages[@]}" || return 1
  for thing in "${missing[@]}"; do
    is_present "$thing" && continue
    say "$thing still does not work after installing $(package_of "$thing")"
    [[ $thing == chrom* ]] || return 1
    say "the browser tests will fail. Where there is no snapd for Ubuntu's Chromium," \
      "put Chrome and its chromedriver on the PATH"
  done
}

# The tests' OpenID provider and axe-core, and the checkers of the pages' scripts. Run in the root.
set_up_node_packages() {
  set_up node npm || return 1
  [[ node_modules/.package-lock.json -nt package-lock.json ]] && return 0
  say "installing Node.js packages"
  npm ci --ignore-scripts --no-audit --no-fund >&2
}

# All that the tests run, besides pdml. Run in the root.
set_up_tests() {
  set_up chromedriver chromium compose curl dpkg-shlibdeps fakeroot fish man mariadb nginx node npm \
    openssl postgres python3 systemd unzip xmllint zsh "$@" && set_up_node_packages
}

# Puts ruff and mypy in target/python/bin. Run in the root.
set_up_python_packages() {
  set_up python3 venv || return 1
  local venv=target/python
  # A venv that was moved, or whose Python has gone, no longer runs.
  cmp -s scripts/requirements.txt $venv/requirements.txt && $venv/bin/mypy --version &>/dev/null &&
    return 0
  say "installing Python packages"
  python3 -m venv --clear $venv &&
    $venv/bin/pip install --quiet --disable-pip-version-check -r scripts/requirements.txt >&2 &&
    cp scripts/requirements.txt $venv/
}
