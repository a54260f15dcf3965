# Prints the seconds of a fit from R, or of stopping one, for packages.py.
given <- commandArgs(TRUE)
numbers <- as.double(given[3:5])
graph <- igraph::graph_from_data_frame(read.csv(given[1]), FALSE, read.csv(given[2]))
library(pexsbm)

if (numbers[3] > 0) {
  system(sprintf("(sleep %f; kill -INT %d)", numbers[3], Sys.getpid()), wait = FALSE)
}
began <- Sys.time()
waic <- tryCatch(
  suppressWarnings({
    fit <- pexsbm(graph, model = "paper", sweeps = numbers[1], seed = 1, threads = numbers[2],
                  quiet = TRUE)
    fit$measures[["waic"]]
  }),
  interrupt = function(condition) NaN
)
cat(as.double(Sys.time() - began, units = "secs") - numbers[3], sprintf("%.17g\n", waic))
