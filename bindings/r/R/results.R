# The list that a fit is, and the engine's fit behind it.

node_keys <- function(nodes) {
  are_distinct <- anyDuplicated(nodes$node) == 0
  if (are_distinct) nodes$node else sprintf("%s (mode %d)", nodes$node, nodes$mode)
}

stored_bytes <- function(pointer) {
  force(pointer)
  .Call("lazy_bytes", function() engine("stored_bytes", fit = pointer), PACKAGE = "pexsbm")
}

new_fit <- function(pointer, arguments) {
  options <- arguments[c("threads", "quiet")]
  table_of <- function(name) engine("table", options, pointer, name)
  nodes <- table_of("nodes")
  keys <- node_keys(nodes)
  by_node <- function(columns) if (length(columns) > 0) `rownames<-`(as_frame(columns), keys)
  details <- table_of("details")
  fit <- list(
    groups = stats::setNames(nodes$group, keys),
    nodes = by_node(nodes),
    measures = unlist(table_of("measures")),
    similarity = if (length(keys) <= 2000 || arguments$similarity) {
      structure(table_of("similarity")$value, dim = rep(length(keys), 2),
                dimnames = list(keys, keys))
    },
    certainty = by_node(table_of("certainty")),
    credible_ball = by_node(table_of("credible_ball")),
    blocks = as_frame(table_of("blocks")),
    unobserved = as_frame(engine("table", c(options, arguments["similarity"]), pointer,
                                 "unobserved")),
    details = stats::setNames(details$value, details$quantity),
    warnings = table_of("warnings")$value,
    seed = as_seed(table_of("about")$seed),
    propensities = as_frame(table_of("propensities")),
    model = table_of("about")$model,
    models = as_frame(table_of("models")),
    fit_checks = as_frame(table_of("fit_checks"))
  )
  # saveRDS loses the pointer, but keeps the bytes of the fit's file.
  state <- list2env(parent = emptyenv(), list(
    pointer = pointer,
    stored = stored_bytes(pointer),
    answer = engine("text", options, pointer, "answer"),
    threads = arguments$threads
  ))
  structure(fit, class = "pexsbm", state = state)
}

pointer_of <- function(fit) {
  state <- attr(fit, "state")
  if (!inherits(fit, "pexsbm") || !is.environment(state)) {
    refuse("`fit` must come from pexsbm(), not be %s", class(fit)[1])
  }
  if (!.Call("is_live", state$pointer, PACKAGE = "pexsbm")) {
    if (length(state$stored) == 0) {
      refuse("a summary of other draws does not outlast its session; call pexsbm_summarize() again")
    }
    state$pointer <- engine("restore_fit", value = state$stored)
  }
  state$pointer
}

ask_fit <- function(fit, action, value = NULL, arguments = list()) {
  pointer <- pointer_of(fit)
  options <- list(threads = attr(fit, "state")$threads, quiet = TRUE)
  engine(action, c(arguments, options), pointer, value)
}

#' Print and summarise a fit
#'
#' `print` gives the answer in a few sentences. `summary` adds the groups, the measures and the
#' parameters of the prior.
#'
#' @param x,object A fit.
#' @param ... Not used.
#' @return `summary` returns its text, of class `summary.pexsbm`.
#' @examples
#' fit <- pexsbm(pexsbm_simulate("paper-1", size = 40), threads = 1, quiet = TRUE)
#' fit
#' summary(fit)
#' @export
summary.pexsbm <- function(object, ...) {
  structure(ask_fit(object, "text", "summary"), class = "summary.pexsbm")
}

#' @export
print.summary.pexsbm <- function(x, ...) {
  lines <- strsplit(x, "\n", fixed = TRUE)[[1]]
  # Only a table has runs of spaces.
  is_prose <- nzchar(lines) & !grepl("  ", lines, fixed = TRUE)
  lines[is_prose] <- vapply(lines[is_prose], function(line) {
    paste(strwrap(line), collapse = "\n")
  }, "")
  writeLines(lines)
  invisible(x)
}

#' @rdname summary.pexsbm
#' @export
print.pexsbm <- function(x, ...) {
  writeLines(strwrap(c(attr(x, "state")$answer, sprintf("Warning: %s", x$warnings))))
  invisible(x)
}

#' The draws of a fit
#'
#' `pexsbm_draws` gives the sampled partitions. `posterior::as_draws` gives what the checks of
#' convergence look at: the log-likelihood, the number of groups, the VI to the estimate and the
#' sampled parameters, with the log posterior `lp`. It leaves out the groups themselves, which are
#' labels whose mean or R-hat says nothing.
#'
#' @param fit,x A fit.
#' @param ... Not used.
#' @return `pexsbm_draws` returns an integer matrix with a row for each draw and a column for each
#'   node. The chains lie end to end, and labels count in order of appearance. `as_draws` returns a
#'   `draws_array`.
#' @examples
#' fit <- pexsbm(pexsbm_simulate("paper-1", size = 40), threads = 1, quiet = TRUE)
#' pexsbm_draws(fit)[1:3, 1:10]
#' if (requireNamespace("posterior", quietly = TRUE)) summary(posterior::as_draws(fit))
#' @export
pexsbm_draws <- function(fit) {
  labels <- ask_fit(fit, "table", "draws")$value
  matrix(labels, ncol = length(fit$groups), byrow = TRUE, dimnames = list(NULL, names(fit$groups)))
}

# Each series as a matrix with a column for each chain.
by_chain <- function(fit, table) {
  lapply(ask_fit(fit, "table", table), matrix, ncol = ask_fit(fit, "table", "about")$chains)
}

#' @rdname pexsbm_draws
#' @exportS3Method posterior::as_draws
as_draws.pexsbm <- function(x, ...) { # nolint: object_name_linter.
  traces <- by_chain(x, "traces")
  posterior::as_draws_array(
    array(unlist(traces, use.names = FALSE), c(dim(traces[[1]]), length(traces)),
          list(NULL, NULL, names(traces)))
  )
}

#' Save a fit, and open one
#'
#' These write and read the program's own files, which Python reads too. Nothing else is ever
#' overwritten. Within R, [saveRDS()] serves as well.
#'
#' @param fit A fit.
#' @param path A results directory, or a lone file whose name ends in ".h5". `pexsbm_load` also
#'   takes the file of any fit of a study.
#' @inheritParams pexsbm
#' @return `pexsbm_save` returns `path`, invisibly, and `pexsbm_load` a fit.
#' @examples
#' fit <- pexsbm(pexsbm_simulate("paper-1", size = 40), threads = 1, quiet = TRUE)
#' path <- pexsbm_save(fit, tempfile())
#' identical(pexsbm_load(path, threads = 1)$groups, fit$groups)
#' @export
pexsbm_save <- function(fit, path) {
  ask_fit(fit, "save_fit", arguments = list(path = path))
  invisible(path)
}

#' @rdname pexsbm_save
#' @export
pexsbm_load <- function(path, threads = NULL, similarity = FALSE, quiet = FALSE) {
  arguments <- own_arguments()
  new_fit(engine("open_fit", arguments), arguments)
}
