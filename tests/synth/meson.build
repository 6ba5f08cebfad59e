requests = declare_dependency(link_with: static_library('test-requests', 'requests.c', dependencies: test_support))
unit_tests += {'synth/exhaustive': [requests], 'synth/formulae': [requests], 'synth/limits': [requests],
               'synth/search': [requests]}
unit_tests += {'synth/forced-long': [], 'synth/listed': []}
unit_tests += {'synth/measures': [requests]}
unit_tests += {'synth/long': []}
