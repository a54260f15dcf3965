#' Find the groups of a network
#'
#' Fits a partially exchangeable stochastic block model, with the draws that the command
#' `pexsbm fit` gives for the same seed. It chooses the model, and samples until the checks of
#' convergence pass, for some minutes at most. It warns if they do not, or if the model fits badly.
#' `NULL` leaves an option at the program's default.
#'
#' @param network A graph of igraph, network or networkLite; a dense or sparse matrix; a data frame
#'   of edges; a list of one of those for each relation; a list of pairs of names; or a file's path.
#'   `NA` as a weight marks a pair as unobserved.
#' @param layers The name of a node attribute or of a column of `nodes`; or a vector of each node's
#'   layer, in order or by name. By default the attribute "layer", or else one layer for all.
#' @param nodes A data frame or file with the columns `node`, `layer` and any `mode` and `truth`.
#'   Its order becomes that of the results.
#' @param columns The column or edge attribute in each role, as in `c(weight = "calls")`. `NA`
#'   ignores the weights or relations.
#' @param missing Pairs that were not observed, in any form that `network` may have.
#' @param seed By default one from R's generator, so that [set.seed()] decides it, or that of the
#'   fit in `out`.
#' @param out A directory for the results. Chains are saved there as they run, and the same call
#'   resumes them.
#' @param max_time With `out`: saves and gives an error of class `pexsbm_out_of_time` after so many
#'   seconds, or as in "15m".
#' @param similarity Give `similarity` and a large `unobserved` even above 2000 nodes?
#' @eval option_params("fit", c("columns", "missing", "seed", "out", "max_time", "similarity"))
#' @return A list of class `pexsbm`, which [saveRDS()] keeps whole. Nodes go by name, and groups
#'   count from 1. Where two modes share a name, it is written "name (mode 1)".
#'   \describe{
#'   \item{groups}{The estimate: each node's group.}
#'   \item{nodes}{Each node's `layer`, `group` and any `mode`.}
#'   \item{measures}{`loo`, `waic`, `rhat`, `ess` and the others that apply.}
#'   \item{similarity}{The probability that two nodes share a group.}
#'   \item{certainty}{The `probability` of each node's group, its `runner_up`, and the largest
#'     difference between chains.}
#'   \item{credible_ball}{The three bounds of the 95% credible ball.}
#'   \item{blocks}{The edge probability or mean weight from `group` to `other_group`, with its 95%
#'     interval.}
#'   \item{unobserved}{The `probability` of an edge for each unobserved or hidden pair.}
#'   \item{details}{Each R-hat and effective sample size, and the distances of the ball's bounds.}
#'   \item{warnings}{Why not to trust the fit yet. Empty if the checks pass.}
#'   \item{seed}{Gives the same draws again.}
#'   \item{propensities}{Each node's `propensity` for edges, with its 95% interval. It is `NULL`
#'     unless the degrees are corrected.}
#'   \item{model}{The model that was fitted: "paper", "learnt+corrected" and so on.}
#'   \item{models}{The `score` of each candidate, and which was `chosen`. It is `NULL` if the whole
#'     model was stated.}
#'   \item{fit_checks}{Each `statistic` as `observed`, with its interval in networks drawn from the
#'     fit.}
#'   }
#' @seealso [summary.pexsbm()], [plot.pexsbm()], [predict.pexsbm()], [pexsbm_draws()],
#'   [pexsbm_compare()], [pexsbm_save()]
#' @examples
#' office <- rep(c("north", "south"), each = 6)
#' ties <- outer(office, office, "==")
#' diag(ties) <- FALSE
#' dimnames(ties) <- list(month.abb, month.abb)
#'
#' fit <- pexsbm(ties, layers = office, seed = 1, threads = 1)
#' fit$groups
#' fit$measures[["waic"]]
#' @export
pexsbm <- with_options("fit", function(network, layers = NULL, nodes = NULL) {
  if (is.null(network)) refuse("`network` is NULL")
  arguments <- own_arguments()
  new_fit(engine("fit", with_fresh_seed(with_simulation(arguments))), arguments)
})

#' Summarise another sampler's draws
#'
#' Gives any sampler's partitions the estimate, credible ball, checks and plots of a fit.
#'
#' @param draws Whole numbers with a partition in each row, an array by draw, chain and node, draws
#'   of posterior or coda, or a file's path. Columns with names are matched to the nodes by them,
#'   and those like `z[1]` by their numbers.
#' @param network As in [pexsbm()]. Without it there is no WAIC.
#' @eval option_params("summarize", c("columns", "missing", "similarity"))
#' @inheritParams pexsbm
#' @return As [pexsbm()], but it cannot predict. Once saved by [saveRDS()] it keeps only its list.
#' @examples
#' draws <- rbind(c(1, 1, 2, 2), c(2, 2, 1, 1), c(1, 1, 1, 2))[rep(1:3, 200), ]
#' colnames(draws) <- c("a", "b", "c", "d")
#' pexsbm_summarize(draws, threads = 1)$similarity
#' @export
pexsbm_summarize <- with_options("summarize", function(draws, network = NULL, layers = NULL,
                                                       nodes = NULL) {
  if (inherits(draws, c("draws", "mcmc.list"))) {
    need_package("posterior", "such draws")
    draws <- posterior::as_draws_array(draws)
  }
  arguments <- own_arguments()
  if (is.null(arguments$chains) && length(dim(draws)) == 3) arguments$chains <- dim(draws)[2]
  new_fit(engine("summarize_draws", with_simulation(arguments)), arguments)
})

# A simulated network brings its own nodes and options.
with_simulation <- function(arguments) {
  simulation <- arguments[["network"]]
  if (inherits(simulation, "pexsbm_simulation")) {
    arguments[["network"]] <- simulation$edges
    brought <- c(list(nodes = simulation$nodes), simulation$options)
    open <- vapply(arguments[names(brought)], is.null, NA)
    arguments[names(brought)[open]] <- brought[open]
  }
  arguments
}
