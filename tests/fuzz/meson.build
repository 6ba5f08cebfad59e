fuzz_targets = declare_dependency(
  link_with: static_library('fuzz-targets', 'document.c', 'prism.c', 'table.c', dependencies: core))
unit_tests += {'fuzz/seeded': [fuzz_targets]}

# For a long run with libFuzzer (Debian's clang and libclang-rt-dev):
#   CC=clang meson setup build/fuzz -Db_sanitize=address,undefined -Db_lundef=false \
#       -Dc_args='-fsanitize=fuzzer-no-link -fno-sanitize-recover=all'
#   ninja -C build/fuzz tests/fuzz/fuzz-document && mkdir -p build/corpus
#   G_SLICE=always-malloc build/fuzz/tests/fuzz/fuzz-document -max_total_time=600 -max_len=4096 \
#       -dict=tests/fuzz/document.dict build/corpus tests/cases tests/fuzz/seeds
# Likewise fuzz-prism, with prism.dict and tests/fuzz/seeds, and fuzz-table.
foreach name : ['document', 'prism', 'table']
  executable('fuzz-' + name, 'libfuzzer.c', c_args: '-DFUZZ_TARGET=fuzz_' + name, build_by_default: false,
             link_args: '-fsanitize=fuzzer', dependencies: [core, fuzz_targets])
endforeach
