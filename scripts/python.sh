# Sourced after environment.sh. The Python tools live in virtual environments outside the checkout,
# so that all checkouts share them.

cache=${XDG_CACHE_HOME:-$HOME/.cache}
venv=$cache/spanwright/venv
python=$venv/bin/python

is_usable() {
  "$1" -c 'import sys, ensurepip, venv; sys.exit(sys.version_info < (3, 11))' 2>/dev/null
}

find_python() {
  for name in python3 python3.{14,13,12,11}; do
    if is_usable "$name"; then echo "$name" && return; fi
  done
  return 1
}

# Makes the virtual environment $1 hold the requirements in the file $2.
install_requirements() {
  if cmp -s "$2" "$1/requirements.txt" && "$1/bin/python" -c '' 2>/dev/null; then return; fi
  if ! find_python >/dev/null && has apt-get; then
    as_root apt-get update -qq
    as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq python3-venv
  fi
  local base
  if ! base=$(find_python); then
    echo "The Python tests need Python 3.11 or later, with its venv module." >&2
    return 1
  fi
  echo "Installing $2 into $1." >&2
  "$base" -m venv --clear "$1"
  "$1/bin/python" -m pip install --quiet --disable-pip-version-check --no-compile --requirement "$2"
  cp "$2" "$1/requirements.txt"
}

# Puts the compiled module into python/spanwright. The arguments go to `cargo build`, so that it can
# reuse another build of the solver, which maturin would repeat.
build_module() {
  cargo build --release --locked --workspace --lib --bins "$@"
  local ending=so module=python/spanwright/_native.abi3.so
  if [ "$(uname)" = Darwin ]; then ending=dylib; fi
  rm -f "$module"
  cp "${CARGO_TARGET_DIR:-target}/release/lib_native.$ending" "$module"
}
