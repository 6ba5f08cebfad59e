test_support = declare_dependency(
  link_with: static_library('test-support', 'enumeration.c', 'fixtures.c', 'oracle.c', 'scratch.c', 'random-model.c', dependencies: core),
  dependencies: core)
