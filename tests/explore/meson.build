unit_tests += {'explore/distribution': [], 'explore/earnings': [], 'explore/mealy': []}
unit_tests += {'explore/samples': [], 'explore/simulator': []}
