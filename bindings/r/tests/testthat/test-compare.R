compared <- function(...) {
  suppressWarnings(pexsbm_compare(..., threads = 1, quiet = TRUE), classes = "pexsbm_check_warning")
}

test_that("a fit has its model, the candidates and the checks", {
  fit <- quick(ties)
  expect_identical(fit$model, fit$models$model[fit$models$chosen == 1])
  expect_identical(fit$fit_checks$statistic, c("degree_sd", "transitivity"))
  expect_output(print(fit), "The fit uses")
  expect_null(quick(ties, model = "paper")$models)
})

test_that("fits compare in memory, on disk and after saveRDS", {
  layered <- quick(ties)
  flat <- quick(ties, use_layers = FALSE)
  table <- compared(layered, flat)
  expect_setequal(table$fit, c("layered", "flat"))
  expect_equal(table$loo, sort(c(layered$measures[["loo"]], flat$measures[["loo"]])))
  path <- pexsbm_save(flat, tempfile())
  again <- compared(list(one = unserialize(serialize(layered, NULL)), path))
  expect_setequal(again$fit, c("one", path))
  expect_identical(again$se, table$se)
  expect_refusal(compared(layered), "two or more")
  expect_refusal(compared(layered, quick(3 * ties, edges = "counts")), "different data")
})

test_that("a fit simulates as its stored copy does", {
  fit <- quick(ties)
  network <- pexsbm_simulate(fit, seed = 5)
  expect_identical(network$nodes$node, month.abb)
  expect_identical(pexsbm_simulate(pexsbm_save(fit, tempfile()), seed = 5), network)
  expect_length(quick(network, layers = NULL)$groups, 12)
})
