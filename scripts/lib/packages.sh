# shellcheck shell=bash
# The Debian 12 packages that each job needs. Sourced by the other scripts.
# shellcheck disable=SC2034

build_packages=(
    g++ cmake ninja-build ccache
    qt6-base-dev qt6-svg-dev qt6-qpa-plugins libgl-dev fonts-dejavu-core
    libopencv-dev libtbb-dev libgdal-dev libtiff-dev zlib1g-dev libssl-dev libsqlite3-dev libsqlitecpp-dev
    libxlsxwriter-dev liblcms2-dev pkgconf libcli11-dev libfmt-dev nlohmann-json3-dev
    libopenjp2-7-dev libhdf5-dev libmatio-dev libhwy-dev libisal-dev libfast-float-dev libutf8proc-dev
    libjpeg-dev libpugixml-dev libjs-leaflet
)
test_packages=(libgtest-dev libgmock-dev librapidcheck-dev poppler-utils unzip python3 gettext locales chromium
    python3-jsonschema python3-pil)
lint_packages=(git clang-format-19 clang-tidy-19 shellcheck flake8 eslint node-typescript)
fuzz_packages=(clang-19 libclang-rt-19-dev)
libcxx_packages=(clang-19 libc++-19-dev libc++abi-19-dev)
windows_packages=(g++-mingw-w64-x86-64-posix wine wine64 googletest)
screen_packages=(xvfb xauth)

# Installs those of the named packages that are missing, and says so.
install_missing() {
    if ! command -v dpkg-query >/dev/null; then
        echo "This is not Debian, so nothing is installed. The equivalents of these are needed: $*" >&2
        return
    fi
    local package missing=() sudo=()
    for package in "$@"; do
        if [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) != installed* ]]; then
            missing+=("$package")
        fi
    done
    if ((${#missing[@]} == 0)); then
        return
    fi
    echo "Installing: ${missing[*]}" >&2
    if ((EUID != 0)); then
        if ! command -v sudo >/dev/null; then
            echo "That needs root, and sudo is not here. As root, run: apt-get install ${missing[*]}" >&2
            exit 1
        fi
        echo "That needs root, so sudo may ask for your password." >&2
        sudo=(sudo)
    fi
    "${sudo[@]}" apt-get update -qq
    "${sudo[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}"
}

# build PRESET TESTS(ON|OFF) [TARGET...], from the top of the checkout.
build() {
    local preset=$1 tests=$2
    shift 2
    cmake --preset "$preset" -DNPC_BUILD_TESTS="$tests" --log-level=WARNING >/dev/null
    cmake --build --preset "$preset" --parallel "$(nproc)" --target "${@:-all}"
}
