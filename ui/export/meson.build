exports_library = static_library('cp-exports', 'catalogue.c', dependencies: draw)
exports = declare_dependency(link_with: exports_library, dependencies: draw)
