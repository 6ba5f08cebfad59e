cli_support = declare_dependency(
  link_with: static_library('cli-support', 'program.c', dependencies: [core, json_glib]),
  dependencies: json_glib)
foreach name : ['compatibility', 'corners', 'docs', 'frame', 'limits']
  unit_tests += {'cli/' + name: [cli_support]}
endforeach
unit_tests += {'cli/pitfalls': [cli_support], 'cli/cases': [cli_support]}
