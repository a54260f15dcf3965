#' Compare fits of one network
#'
#' Ranks fits by their leave-one-pair-out score, as the command `pexsbm compare` does. Fits of
#' different data give an error that says how they differ.
#'
#' @param ... Two or more fits or paths of stored ones, or one list of those. Their names, or else
#'   the variables that hold them, name the rows.
#' @inheritParams pexsbm
#' @return A data frame with a row for each `fit`, the best first. It has the `loo`, its
#'   `difference` from the best with the paired standard error `se`, the same for the WAIC, and a
#'   `note` of any doubts.
#' @examples
#' network <- pexsbm_simulate("paper-1", size = 40, seed = 1)
#' layered <- pexsbm(network, threads = 1, quiet = TRUE)
#' flat <- pexsbm(network, use_layers = FALSE, threads = 1, quiet = TRUE)
#' pexsbm_compare(layered, flat, threads = 1)
#' @export
pexsbm_compare <- function(..., threads = NULL, quiet = FALSE) {
  options <- list(threads = threads, quiet = quiet)
  fits <- list(...)
  written <- as.list(substitute(list(...)))[-1]
  if (length(fits) == 1 && is.list(fits[[1]]) && !inherits(fits[[1]], "pexsbm")) {
    fits <- written <- fits[[1]]
  }
  if (length(fits) < 2) refuse("a comparison needs two or more fits")
  labels <- vapply(seq_along(fits), function(i) {
    known <- c(names(fits)[i], if (is_text(fits[[i]])) fits[[i]],
               if (is.name(written[[i]])) as.character(written[[i]]), paste0("fit", i))
    known[nzchar(known)][1]
  }, "")
  pointers <- lapply(fits, function(fit) {
    if (is_text(fit)) engine("open_fit", c(list(path = fit), options)) else pointer_of(fit)
  })
  as_frame(engine("compare", c(list(fits = labels), options), value = pointers))
}

#' @rdname pexsbm_compare
#' @export
compare <- pexsbm_compare
