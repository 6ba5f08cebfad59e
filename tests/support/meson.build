test_support = declare_dependency(
  link_with: static_library('test-support', 'enumeration.c', 'fixtures.c', 'oracle.c', 'scratch.c', 'random-model.c',
                            'random-question.c', 'optimum.c', 'unrolled.c', dependencies: core),
  dependencies: core)

shared_module('glib-order', 'glib-order.c', dependencies: gio.partial_dependency(compile_args: true, includes: true),
              override_options: ['b_sanitize=none'], build_by_default: false)
