check_tests += ['cli/decide', 'cli/info', 'cli/learned', 'cli/simulate', 'cli/usage']
