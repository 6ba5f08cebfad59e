test_support = declare_dependency(
  link_with: static_library('test-support', 'fixtures.c', 'oracle.c', 'scratch.c', 'random-model.c', dependencies: core),
  dependencies: core)
