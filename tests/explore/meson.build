unit_tests += {'explore/distribution': [], 'explore/earnings': [], 'explore/mealy': [], 'explore/measures': []}
unit_tests += {'explore/samples': [], 'explore/simulator': []}
