test_that("a list gives the results of the same study as a file", {
  folder <- withr::local_tempdir()
  writeLines(con = file.path(folder, "study.toml"), c(
    "seed = 3", "[sampler]", "sweeps = 100",
    "[[data]]", "name = '007 \"a\\b\"'", "blocks = [[0.9, 0.1], [0.1, 0.8]]",
    "composition = [[7, 7]]", "replicates = 2", "signal = [0.5, 1]",
    "[[method]]", "name = 'hdp'", "theta = { shape = 2, rate = 3 }",
    "[[method]]", "name = 'louvain'"
  ))
  study <- list(
    seed = 3, sampler = list(sweeps = 100),
    data = list(name = "007 \"a\\b\"", blocks = rbind(c(0.9, 0.1), c(0.1, 0.8)),
                composition = rbind(c(7, 7)), replicates = 2, signal = c(0.5, 1)),
    method = list(list(name = "hdp", theta = c(shape = 2, rate = 3)), list(name = "louvain"))
  )
  run <- function(study, out) {
    expect_warning(results <- pexsbm_run(study, file.path(folder, out), threads = 1, quiet = TRUE),
                   class = "pexsbm_check_warning")
    results
  }
  results <- run(study, "list")
  expect_identical(results$replicates, run(file.path(folder, "study.toml"), "file")$replicates)
  expect_equal(results$summary, utils::read.csv(file.path(folder, "list", "summary.csv")))
  study$data$replicates <- 0
  expect_refusal(run(study, "none"), "study, at \"replicates\" = 0: replicates must be")
})

test_that("a prior is solved for, and a simulated network is fitted as it is", {
  chosen <- pexsbm_prior(c(30, 30, 15, 5), theta = 0.5, target_groups = 6)
  expect_equal(sum(chosen$groups$groups * chosen$groups$probability), 6, tolerance = 1e-5)
  expect_equal(do.call(pexsbm_prior, c(list(c(30, 30, 15, 5)), chosen$options)), chosen)
  network <- pexsbm_simulate("counts-1", size = 40, seed = 1)
  expect_same_fit(quick(network, NULL),
                  quick(network$edges, NULL, nodes = network$nodes, edges = "counts"))
})

test_that("without the program, the error says how to get it", {
  withr::local_options(pexsbm.program = "no-such-program")
  expect_error(pexsbm_command("studies"), "scripts/build.sh", class = "pexsbm_no_program")
})
