unit_tests += {'document/cases': [], 'document/draft': [], 'document/expression': [], 'document/file': [],
               'document/model': [], 'document/model-2': [],
               'document/polynomial': [], 'document/syntax': [], 'document/syntax-2': []}
unit_tests += {'document/step': []}
