# Loads copies of a stored fit, each without its seal and with a few bytes changed, and then any
# further files. Prints how many were right, damaged and wrong, and the most seconds that one took.
# Usage: Rscript load_damaged.R FIT.h5 COPIES [FILE...]

given <- commandArgs(TRUE)
load_fit <- function(path) suppressWarnings(pexsbm::pexsbm_load(path, threads = 1, quiet = TRUE))
contents <- function(fit) list(unclass(fit)[names(fit)], pexsbm::pexsbm_draws(fit))
expected <- contents(load_fit(given[1]))
bytes <- utils::head(readBin(given[1], "raw", file.size(given[1])), -36)
own_file <- tempfile()
writeLines("mine", own_file)

outcome_of <- function(path) {
  tryCatch(
    if (identical(contents(load_fit(path)), expected)) "right" else "wrong",
    pexsbm_input_error = function(error) {
      if (grepl("is damaged", conditionMessage(error))) "damaged" else "wrong"
    }
  )
}

damaged_copy <- function() {
  places <- sample.int(length(bytes), sample.int(4, 1))
  copy <- replace(bytes, places, as.raw(sample.int(256, length(places)) - 1))
  path <- file.path(tempdir(), "copy.h5")
  writeBin(copy, path)
  path
}

set.seed(1)
outcomes <- character()
slowest <- 0
for (path in c(rep(NA, as.integer(given[2])), given[-(1:2)])) {
  start <- Sys.time()
  outcomes <- c(outcomes, outcome_of(if (is.na(path)) damaged_copy() else path))
  slowest <- max(slowest, difftime(Sys.time(), start, units = "secs"))
}
stopifnot(readLines(own_file) == "mine", outcome_of(given[1]) == "right")
cat(table(factor(outcomes, c("right", "damaged", "wrong"))), slowest, "\n")
