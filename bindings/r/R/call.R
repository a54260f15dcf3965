# The arguments of one call to the engine, and where its messages go.

refuse <- function(...) {
  stop(errorCondition(sprintf(...), class = "pexsbm_input_error"))
}

is_text <- function(value) {
  is.character(value) && length(value) == 1 && is.null(dim(value)) && !is.na(value)
}

option_text <- function(name, value) {
  if (name == "columns" && !is.null(names(value))) {
    to <- vapply(value, function(to) if (is.null(to) || is.na(to)) "none" else as_text(to), "")
    return(paste(names(value), to, sep = "=", collapse = ","))
  }
  is_list <- name %in% c("relations", "only", "layer_sizes")
  if (!is.atomic(value) || anyNA(value) || (length(value) != 1 && !is_list)) {
    refuse("`%s` must be one number or text", sub("layer_sizes", "layers", name))
  }
  is_path <- name %in% c("network", "nodes", "missing", "newdata", "observed", "draws", "out", "path",
                         "study", "scenario", "data")
  paste(if (is_path && is_text(value)) path.expand(value) else as_text(value), collapse = ",")
}

# NULL for an argument that is an option, or a file's path.
object_of <- function(name, value) {
  if (is_text(value)) {
    return(NULL)
  }
  switch(name,
    network = , missing = , observed = network_object(name, value), # nolint: commas_linter.
    nodes = , newdata = nodes_object(name, value), # nolint: commas_linter.
    layers = layers_object(name, value),
    draws = draws_object(value)
  )
}

# `arguments` is a function's own, by name. NULL leaves the engine's default.
call_of <- function(arguments) {
  if (is_text(arguments[["layers"]]) && !is.null(arguments[["layer_column"]])) {
    refuse("give either `layers` or `layer_column`")
  }
  options <- list()
  objects <- list()
  for (name in names(Filter(Negate(is.null), arguments))) {
    value <- arguments[[name]]
    if (name %in% c("merge_relations", "symmetrize", "similarity", "quiet")) {
      if (!isTRUE(value) && !isFALSE(value)) refuse("`%s` must be TRUE or FALSE", name)
      if (value) options[[name]] <- "true"
    } else if (is.null(objects[[name]] <- object_of(name, value))) {
      option <- switch(name, layers = "layer_column", layer_sizes = "layers", name)
      options[[option]] <- as_utf8(option_text(name, value))
    }
  }
  list(
    options = options,
    objects = objects,
    redraws = !isTRUE(getOption("knitr.in.progress")) && (interactive() || isatty(stderr())),
    write = function(text) message(text, appendLF = FALSE),
    warn = function(text, is_failed_check) {
      class <- c(if (is_failed_check) "pexsbm_check_warning", "pexsbm_warning")
      warning(warningCondition(text, class = class))
    }
  )
}

engine <- function(action, arguments = list(), fit = NULL, value = NULL) {
  result <- .Call("call_engine", action, call_of(arguments), fit, value, PACKAGE = "pexsbm")
  if (inherits(result, "pexsbm_failure")) {
    stop(errorCondition(as.vector(result), class = attr(result, "kind")))
  }
  result
}

# The calling function's arguments. One without a default must have been given.
own_arguments <- function(frame = parent.frame()) {
  names <- setdiff(names(formals(sys.function(sys.parent()))), "...")
  lapply(stats::setNames(names, names), get, envir = frame)
}

# A method must take them, but a misspelt argument should not go unnoticed.
refuse_dots <- function(...) {
  if (...length() > 0) {
    refuse("unused argument %s", toString(paste0("`", names(list(...)), "`")))
  }
}

# NULL for a frame without columns.
as_frame <- function(columns) {
  if (length(columns) > 0) list2DF(columns)
}
