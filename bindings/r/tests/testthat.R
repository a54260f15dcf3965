testthat::test_check("pexsbm")
