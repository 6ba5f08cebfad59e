cli_support = declare_dependency(
  link_with: static_library('cli-support', 'program.c', dependencies: [core, json_glib]),
  dependencies: json_glib)
foreach name : ['chain', 'compatibility', 'corners', 'docs', 'files', 'frame', 'limits', 'pitfalls']
  unit_tests += {'cli/' + name: [cli_support]}
endforeach
unit_tests += {'cli/explore': [cli_support], 'cli/questions': [cli_support]}

cases = executable('test-cli-cases', 'test-cases.c', dependencies: [test_support, cli_support])
foreach group : ['input', 'model', 'reward', 'value', 'decide', 'basic', 'search', 'any', 'typed', 'prism', 'scale']
  test('cases-' + group, cases, args: ['-p', '/cases/' + group], depends: test_programs, suite: 'cli',
       env: test_environment, protocol: 'tap', timeout: 1800)
endforeach
unit_tests += {'cli/exchange': [cli_support, draw]}
unit_tests += {'cli/any': [cli_support]}
