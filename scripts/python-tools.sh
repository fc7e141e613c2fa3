# shellcheck shell=bash
# Sourced after setup.sh: virtual environments for the tests of Python, ROS 2 and C.

# Makes $tools/NAME with INSTALLER, unless it was made from the same FILEs.
# Usage: set_up_environment NAME INSTALLER FILE...
set_up_environment() {
    local folder=${tools:?}/$1 stamp
    has python3 || fail "Python is missing. Install version 3.10 or later."
    stamp=$(python3 --version | cat - "${@:3}" | cksum)
    [[ $(cat "$folder/stamp" 2>/dev/null) != "$stamp" ]] || return 0
    announce "Installing the packages of $3 in $folder"
    python3 -m venv --clear "$folder"
    "$folder/bin/pip" install --quiet --disable-pip-version-check --requirement "$3"
    "$2" "$folder"
    echo "$stamp" >"$folder/stamp"
}

set_up_python_tools() {
    require_rust
    set_up_environment python true python/requirements-dev.txt
    PATH=$tools/python/bin:$PATH
}
