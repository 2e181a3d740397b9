# Sourced by the other scripts, from the project's root. Installs the tools that the build lacks,
# and sends HiGHS through a compiler cache, so that every checkout and profile shares one build.

as_root() {
  if [ "$(id -u)" -eq 0 ]; then "$@"; else sudo "$@"; fi
}

has() {
  command -v "$1" >/dev/null 2>&1
}

has_libclang() {
  [ -n "${LIBCLANG_PATH:-}" ] || [ "$(uname)" = Darwin ] ||
    compgen -G '/usr/lib/llvm-*/lib/libclang.so' >/dev/null ||
    compgen -G '/usr/lib*/libclang.so' >/dev/null
}

install_build_tools() {
  echo "Installing cmake, a C++ compiler, libclang and ccache." >&2
  if has apt-get; then
    as_root apt-get update -qq
    as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq \
      build-essential cmake libclang-dev ccache
  elif has dnf; then
    as_root dnf install -y gcc-c++ make cmake clang-devel ccache
  elif has pacman; then
    as_root pacman -S --needed --noconfirm base-devel cmake clang ccache
  elif has brew; then
    brew install cmake ccache
  else
    echo "No known package manager. Install cmake, make, a C++ compiler and libclang." >&2
    return 1
  fi
}

has cargo || PATH=$PATH:${CARGO_HOME:-$HOME/.cargo}/bin
if ! has cargo; then
  echo "Spanwright needs Rust 1.89 or later. Install it from https://rustup.rs." >&2
  exit 1
fi
if ! { has cmake && has make && has c++ && has_libclang; }; then
  install_build_tools >&2
fi
if has ccache; then
  export CMAKE_C_COMPILER_LAUNCHER=ccache CMAKE_CXX_COMPILER_LAUNCHER=ccache
  export CCACHE_BASEDIR=$PWD CCACHE_NOHASHDIR=1
fi
