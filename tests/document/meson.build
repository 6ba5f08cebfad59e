unit_tests += {'document/cases': [], 'document/draft': [], 'document/expression': [], 'document/file': [],
               'document/folding': [], 'document/syntax': [], 'document/syntax-2': []}
