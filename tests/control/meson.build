check_tests += []
