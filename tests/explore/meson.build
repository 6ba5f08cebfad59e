unit_tests += {'explore/mealy': []}
unit_tests += {'explore/samples': [], 'explore/simulator': []}
