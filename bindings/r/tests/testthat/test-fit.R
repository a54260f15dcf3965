fit <- pexsbm(ties, office, seed = 1, threads = 1, quiet = TRUE)

test_that("the summaries follow from the draws", {
  draws <- pexsbm_draws(fit)
  expect_identical(dim(draws), c(32000L, 12L))
  expect_equal(fit$similarity["Jun", ], colMeans(draws == draws[, "Jun"]))
  again <- pexsbm_summarize(draws[, 12:1], ties, office, chains = 4, threads = 1, quiet = TRUE)
  expect_identical(again$groups, fit$groups)
  expect_equal(again$measures[["waic"]], fit$measures[["waic"]])
  expect_refusal(predict(again, "north"), "only a fit of one of our models")
  by_chain <- pexsbm_summarize(array(draws, c(8000, 4, 12)), threads = 1, quiet = TRUE)
  expect_identical(by_chain$details[["groups_rhat"]], fit$details[["groups_rhat"]])
})

test_that("posterior gives our R-hat and effective sample sizes", {
  skip_if_not_installed("posterior")
  theirs <- summary(posterior::as_draws(fit), "rhat", "ess_bulk")
  theirs <- theirs[theirs$variable != "lp", ]
  expect_equal(as.double(theirs$rhat), unname(fit$details[paste0(theirs$variable, "_rhat")]))
  expect_equal(as.double(theirs$ess_bulk),
               unname(fit$details[paste0(theirs$variable, "_ess_bulk")]))
  indexed <- array(pexsbm_draws(fit), c(8000, 4, 12), list(NULL, NULL, sprintf("z[%d]", 1:12)))
  indexed <- posterior::as_draws_df(indexed[, , order(as.character(1:12))])
  again <- pexsbm_summarize(indexed, ties, threads = 1, quiet = TRUE)
  expect_identical(again$certainty, fit$certainty)
  expect_identical(posterior::nchains(posterior::as_draws_df(fit)), 4L)
})

test_that("a failed check is a warning, and notes are messages", {
  expect_identical(fit$warnings, character())
  notes <- capture_messages(expect_warning(
    short <- pexsbm(ties, office, sweeps = 50, seed = 1, threads = 1), "sweeps=\"auto\"",
    class = "pexsbm_check_warning"
  ))
  expect_match(notes[1], "12 nodes, 31 edges")
  expect_output(print(short), "Warning: the draws may not")
  expect_output(print(summary(fit)), "The checks of convergence pass")
})

test_that("a wider model has propensities, and is saved whole", {
  hub <- ties
  hub[1, -1] <- hub[-1, 1] <- 1
  wider <- quick(3 * hub, block_prior = "learnt", degrees = "corrected", weights = "lognormal")
  expect_identical(wider$propensities$node, month.abb)
  expect_identical(which.max(wider$propensities$propensity), 1L)
  expect_true(all(c("edge_probability", "edge_mean") %in% names(wider$blocks)))
  expect_null(fit$propensities)
  predicted <- suppressWarnings(
    lapply(list(wider, unserialize(serialize(wider, NULL))), predict, "north"),
    classes = "pexsbm_check_warning"
  )
  expect_identical(predicted[[1]], predicted[[2]])
  expect_refusal(quick(ties, weights = "normal", degrees = "corrected"),
                 "weights=\"sparse-normal\"")
})

test_that("a fit is saved and opened again", {
  expected <- predict(fit, c(ann = "north", bob = "south"))
  expect_identical(names(expected$groups), c("ann", "bob"))
  restored <- unserialize(serialize(fit, NULL))
  expect_identical(predict(restored, c(ann = "north", bob = "south")), expected)
  for (path in file.path(withr::local_tempdir(), c("folder", "lone.h5"))) {
    pexsbm_save(restored, path)
    expect_same_fit(pexsbm_load(path, threads = 1, quiet = TRUE), fit)
    expect_refusal(pexsbm_save(quick(ties), path), "choose another path")
  }
})

test_that("new nodes come as layers or as a table", {
  expected <- predict(fit, data.frame(node = "new1", site = "south"), layers = "site")
  expect_identical(expected$groups, c(new1 = 2L))
  expect_identical(predict(fit, "south"), expected)
  expect_identical(predict(fit, layers = "south"), expected)
  expect_warning(predict(fit, "west"), "taken as a new one")
  seen <- data.frame(source = "new1", target = month.abb[7:12])
  expect_identical(predict(fit, "south", observed = seen)$scores[["edge_auc"]], 1)
  expect_refusal(predict(fit, "south", obsreved = seen), "unused argument `obsreved`")
})

test_that("with a directory, a fit stops in time and goes on to the same draws", {
  out <- withr::local_tempdir()
  expect_error(pexsbm(ties, office, seed = 1, out = out, max_time = 1e-6, quiet = TRUE),
               class = "pexsbm_out_of_time")
  expect_same_fit(pexsbm(ties, office, out = out, threads = 1, quiet = TRUE), fit)
  expect_equal(pexsbm_results(out)$similarity, fit$similarity)
})

test_that("each plot draws something of its own, and leaves the margins as they were", {
  drawn <- lapply(c("network", "similarity", "adjacency", "trace"), function(kind) {
    file <- withr::local_tempfile()
    withr::with_pdf(file, compress = FALSE, {
      margins <- graphics::par("mar")
      plot(fit, kind)
      expect_identical(graphics::par("mar"), margins)
    })
    file.size(file)
  })
  expect_identical(anyDuplicated(drawn), 0L)
  expect_refusal(plot(fit, "pie"), "`kind`")
})

test_that("notebooks show the report", {
  skip_if_not_installed("knitr")
  expect_match(knitr::knit_print(pexsbm_report(fit)), "<iframe .*12 nodes in 2 layers")
  skip_if_not_installed("repr")
  expect_match(repr::repr_html(fit), "^<iframe ")
})
