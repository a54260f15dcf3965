#' What a prior implies
#'
#' Works out exactly what a prior expects before any edge is seen, as the command `pexsbm prior`
#' does.
#'
#' @param layers The number of nodes in each layer, or a factor of the nodes' layers.
#' @eval option_params("prior")
#' @return A list.
#'   \describe{
#'   \item{options}{The prior and its parameters, as arguments of [pexsbm()].}
#'   \item{mean_groups}{The mean number of groups.}
#'   \item{together_within, together_across}{The probability that two nodes share a group, within a
#'     layer and across two.}
#'   \item{groups}{The `probability` of each number of `groups`.}
#'   \item{homophily}{The `probability` that each of the paper's conditions holds in each layer.}
#'   }
#' @examples
#' chosen <- pexsbm_prior(c(30, 30, 15, 5), theta = 0.5, target_groups = 6)
#' chosen$options
#' plot(head(chosen$groups, 15), type = "h")
#' @export
pexsbm_prior <- with_options("prior", function(layers) {
  if (is.factor(layers) || is.character(layers)) layers <- table(as.character(layers))
  arguments <- own_arguments()
  names(arguments)[1] <- "layer_sizes"
  frames <- engine("describe_prior", arguments)
  c(list(options = frames$parameters), frames$implied,
    list(groups = as_frame(frames$groups), homophily = as_frame(frames$homophily)))
})

#' Simulate a network
#'
#' Draws the network that the command `pexsbm simulate` would write.
#'
#' @param scenario "paper-1", "paper-2", "counts-1", "real-1", or a study file. Or a fit, or the
#'   path of a stored one: the network then comes from its posterior predictive, and the `truth` is
#'   the groups of one draw.
#' @param seed By default the one that a study file states, or else one from R's generator. With
#'   `replicate` it is the study's, which is 1 unless the study says otherwise.
#' @eval option_params("simulate", "seed")
#' @return A list of class `pexsbm_simulation`, which [pexsbm()] takes as it is. It has the data
#'   frames `edges` and `nodes`, with the `truth`, the `options` of the fit that suits it, and the
#'   `seed`.
#' @examples
#' network <- pexsbm_simulate("paper-2", size = 60, seed = 7)
#' table(network$nodes$layer, network$nodes$truth)
#' @export
pexsbm_simulate <- with_options("simulate", function(scenario) {
  arguments <- own_arguments()
  arguments <- with_fresh_seed(arguments)
  frames <- if (inherits(scenario, "pexsbm")) {
    ask_fit(scenario, "simulate", arguments = arguments[names(arguments) != "scenario"])
  } else {
    engine("simulate", arguments)
  }
  structure(
    list(edges = as_frame(frames$edges), nodes = as_frame(frames$nodes), options = frames$options,
         seed = as_seed(frames$seed$seed)),
    class = "pexsbm_simulation"
  )
})

#' @export
print.pexsbm_simulation <- function(x, ...) {
  writeLines(sprintf("A simulated network: %d nodes, %d edges, %s and %s.", nrow(x$nodes),
                     nrow(x$edges), x$options$edges, x$options$structure))
  invisible(x)
}
