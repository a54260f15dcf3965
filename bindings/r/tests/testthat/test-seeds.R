test_that("without a seed, R's generator gives one, and the result records it", {
  simulated <- function() replicate(3, pexsbm_simulate("paper-1"), simplify = FALSE)
  networks <- withr::with_seed(4, simulated())
  expect_length(unique(lapply(networks, `[[`, "edges")), 3)
  expect_identical(withr::with_seed(4, simulated()), networks)
  expect_identical(pexsbm_simulate("paper-1", seed = networks[[2]]$seed), networks[[2]])
  expect_identical(pexsbm_simulate("paper-1", replicate = 2)$seed, 1)

  fits <- lapply(c(4, 4, 5), function(seed) withr::with_seed(seed, quick(ties, seed = NULL)))
  expect_same_fit(fits[[2]], fits[[1]])
  expect_false(fits[[3]]$seed == fits[[1]]$seed)
  expect_same_fit(quick(ties, seed = fits[[3]]$seed), fits[[3]])
  expect_identical(quick(ties, seed = "18446744073709551615")$seed, "18446744073709551615")
})

test_that("a stated seed leaves R's generator alone, and a resumed fit takes the stored one", {
  withr::local_seed(4)
  before <- .Random.seed
  quick(ties, seed = 3)
  expect_identical(.Random.seed, before)
  out <- withr::local_tempdir()
  first <- quick(ties, seed = NULL, out = out)
  expect_identical(quick(ties, seed = NULL, out = out)$seed, first$seed)
})
