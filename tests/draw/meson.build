unit_tests += {'draw/picture-file': [draw]}
unit_tests += {'draw/chain': [draw], 'draw/figures': [draw], 'draw/overview': [draw], 'draw/tikz': [draw]}
unit_tests += {'draw/model-scene': [draw]}
unit_tests += {'draw/strip-and-plots': [draw]}
unit_tests += {'draw/reading-order': [draw]}
