# Two offices, with every tie within each and one between them.
office <- rep(c("north", "south"), each = 6)
ties <- 1 * outer(office, office, "==") - diag(12)
ties[6, 7] <- ties[7, 6] <- 1
dimnames(ties) <- list(month.abb, month.abb)

edges_of <- function(matrix, is_directed = FALSE) {
  ends <- which((is.na(matrix) | matrix != 0) & (is_directed | upper.tri(matrix)), arr.ind = TRUE)
  data.frame(source = rownames(matrix)[ends[, 1]], target = colnames(matrix)[ends[, 2]],
             weight = matrix[ends], row.names = NULL)
}

# Too short to pass the checks.
quick <- function(network, layers = office, seed = 1, ...) {
  suppressWarnings(
    pexsbm::pexsbm(network, layers, sweeps = 200, seed = seed, threads = 1, quiet = TRUE, ...),
    classes = "pexsbm_check_warning"
  )
}

expect_same_fit <- function(fit, expected, has_names = TRUE) {
  testthat::expect_identical(c(pexsbm::pexsbm_draws(fit)), c(pexsbm::pexsbm_draws(expected)))
  if (has_names) testthat::expect_identical(fit$groups, expected$groups)
  testthat::expect_identical(fit$measures, expected$measures)
}

expect_refusal <- function(code, message) {
  testthat::expect_error(code, message, class = "pexsbm_input_error", fixed = TRUE)
}
