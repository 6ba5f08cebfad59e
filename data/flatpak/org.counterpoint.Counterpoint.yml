# From the top of the checkout:
#   flatpak-builder --user --install --install-deps-from=flathub build-flatpak data/flatpak/org.counterpoint.Counterpoint.yml
id: org.counterpoint.Counterpoint
runtime: org.gnome.Platform
runtime-version: '49'
sdk: org.gnome.Sdk
command: counterpoint
finish-args:
  - --socket=wayland
  - --socket=fallback-x11
  - --share=ipc
  - --device=dri
  # The command line takes paths, which no portal hands over, and saving watches the file's folder.
  - --filesystem=home
cleanup:
  - /include
  - /lib/cmake
  - /lib/pkgconfig
  - /share/info
  - '*.la'
modules:
  - name: gmp
    config-opts: [--disable-static, --enable-fat]
    # Its configure script is not valid C23.
    build-options: {cflags: -std=gnu17}
    sources:
      - type: archive
        url: https://ftp.gnu.org/gnu/gmp/gmp-6.3.0.tar.xz
        sha256: a3c2b80201b89e68616f4ad30bc66aee4927c3ce50e33929ca819d5c43538898
  - name: mpfr
    config-opts: [--disable-static, --with-gmp=/app]
    sources:
      - type: archive
        url: https://ftp.gnu.org/gnu/mpfr/mpfr-4.2.2.tar.gz
        sha256: 826cbb24610bd193f36fde172233fb8c009f3f5c2ad99f644d0dea2e16a20e42
  - name: flint
    # By default it is tuned to the machine that builds it.
    config-opts: [--disable-static, --disable-assembly, --with-gmp=/app, --with-mpfr=/app]
    build-options:
      arch:
        x86_64: {config-opts: [--host=x86_64-unknown-linux-gnu]}
    sources:
      - type: archive
        url: https://github.com/flintlib/flint/releases/download/v3.5.0/flint-3.5.0.tar.gz
        sha256: 3982f385f00610a944e0152eb0a29893b2366fa640e8f5f3076c47564cf7e2a6
  - name: z3
    buildsystem: cmake-ninja
    builddir: true
    config-opts: [-DCMAKE_BUILD_TYPE=Release, -DCMAKE_INSTALL_LIBDIR=lib, -DZ3_BUILD_EXECUTABLE=OFF,
                  -DZ3_BUILD_TEST_EXECUTABLES=OFF]
    sources:
      - type: archive
        url: https://github.com/Z3Prover/z3/archive/refs/tags/z3-5.1.0.tar.gz
        sha256: c433e1add0431c5edf1644bd9951c40588024d2d288f0e4215e5fcb6e3b4277d
  - name: md4c
    buildsystem: cmake-ninja
    config-opts: [-DCMAKE_BUILD_TYPE=Release, -DCMAKE_INSTALL_LIBDIR=lib, -DBUILD_MD2HTML_EXECUTABLE=OFF]
    sources:
      - type: archive
        url: https://github.com/mity/md4c/archive/refs/tags/release-0.5.2.tar.gz
        sha256: 55d0111d48fb11883aaee91465e642b8b640775a4d6993c2d0e7a8092758ef21
  - name: counterpoint
    buildsystem: simple
    build-commands:
      - meson setup build-release --prefix=/app --libdir=lib --buildtype=release
      - ninja -C build-release installed
      - meson install -C build-release --no-rebuild
    sources:
      - type: git
        path: ../..
        branch: main
