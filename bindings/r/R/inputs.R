# Networks, nodes and draws as the engine's objects. The engine decides what they mean.

# In the C locale, R would write out the bytes of text that is already UTF-8.
as_utf8 <- function(text) {
  is_unmarked <- Encoding(text) == "unknown" & validUTF8(text) & !l10n_info()[["Latin-1"]]
  if (any(is_unmarked)) Encoding(text)[is_unmarked] <- "UTF-8"
  enc2utf8(text)
}

is_plain_number <- function(values) {
  is.numeric(values) && !inherits(values, "integer64")
}

as_text <- function(values) {
  if (is_plain_number(values)) {
    text <- sprintf("%.15g", as.double(values))
    is_rounded <- is.finite(values) & suppressWarnings(as.double(text)) != values
    text[is_rounded] <- sprintf("%.17g", values[is_rounded])
  } else {
    text <- as.character(values)
  }
  # The engine's text for a missing value. "NA" is a name.
  text[is.na(values)] <- "<NA>"
  as_utf8(unname(text))
}

as_column <- function(values) {
  if (is.list(values) && !inherits(values, "POSIXlt")) {
    return(vapply(values, function(cell) paste(as_text(unlist(cell)), collapse = " "), ""))
  }
  if (is_plain_number(values)) as.double(values) else as_text(values)
}

as_columns <- function(columns) {
  stats::setNames(lapply(columns, as_column), as_text(names(columns)))
}

need_package <- function(package, purpose) {
  if (!requireNamespace(package, quietly = TRUE)) {
    stop(purpose, " needs the package ", package, call. = FALSE)
  }
}

is_matrix <- function(value) {
  inherits(value, "Matrix") || is.matrix(value)
}

# Those that are not 0.
cells_of <- function(name, matrix) {
  if (inherits(matrix, "Matrix")) {
    need_package("Matrix", "a sparse matrix")
    # Symmetric and triangular ones store only a part, and triplets may repeat a cell.
    for (class in c("CsparseMatrix", "generalMatrix", "dMatrix", "TsparseMatrix")) {
      matrix <- methods::as(matrix, class)
    }
    kept <- is.na(matrix@x) | matrix@x != 0
    return(list(rows = matrix@i[kept], columns = matrix@j[kept], weights = matrix@x[kept]))
  }
  if (!is.numeric(matrix) && !is.logical(matrix)) {
    refuse("`%s` must hold numbers, not %s", name, typeof(matrix))
  }
  kept <- which(is.na(matrix) | matrix != 0) - 1
  list(rows = as.integer(kept %% nrow(matrix)), columns = as.integer(kept %/% nrow(matrix)),
       weights = as.double(matrix[kept + 1]))
}

relation_names <- function(name, parts) {
  relations <- names(parts)
  if (is.null(relations)) relations <- if (length(parts) > 1) seq_along(parts) else ""
  if (length(parts) > 1 && (anyDuplicated(relations) > 0 || !all(nzchar(relations)))) {
    refuse("`%s`: each of its relations needs a name of its own", name)
  }
  as_text(relations)
}

matrices_object <- function(name, matrices) {
  sides_of <- function(matrix) {
    lapply(1:2, function(side) {
      names <- dimnames(matrix)[[side]]
      as_text(if (is.null(names)) seq_len(dim(matrix)[side]) else names)
    })
  }
  sides <- unique(lapply(matrices, sides_of))
  if (length(sides) > 1) refuse("`%s`: its relations must have the same nodes", name)
  list(kind = "matrix", names = sides[[1]][[1]], column_names = sides[[1]][[2]],
       relations = stats::setNames(lapply(matrices, cells_of, name = name),
                                   relation_names(name, matrices)))
}

table_object <- function(name, frame) {
  if (any(vapply(frame, function(column) NCOL(column) != 1, NA))) {
    refuse("`%s` has a column that is itself a table", name)
  }
  # Rows that were never named have whole numbers, even after filtering.
  rows <- attr(frame, "row.names")
  list(kind = "table", columns = as_columns(frame), names = as_text(rows),
       has_names = is.character(rows))
}

# As igraph's and network's edge lists are.
has_ends_in_columns <- function(value) {
  if (!is.matrix(value) || ncol(value) != 2) {
    return(FALSE)
  }
  is_tall <- is.null(rownames(value)) && nrow(value) > 2
  is.character(value) || (is_tall && any(value > 1, na.rm = TRUE))
}

# One for each relation, or NULL.
matrices_in <- function(name, value) {
  if (is_matrix(value)) {
    list(value)
  } else if (length(dim(value)) == 3) {
    if (dim(value)[1] != dim(value)[2] && dim(value)[2] == dim(value)[3]) {
      refuse("`%s` must have its relations last; give them as a list", name)
    }
    asplit(value, 3)
  } else if (is_list_of(value, is_matrix)) {
    value
  }
}

# A data frame of numbers may be a matrix if it is square, has named rows, or has only 0 and 1.
lists_edges <- function(value) {
  if (!is.data.frame(value)) {
    return(has_ends_in_columns(value))
  }
  is_like_a_matrix <- ncol(value) == nrow(value) || all(unlist(value) %in% c(0, 1, NA))
  !is.character(attr(value, "row.names")) && !(is.numeric(value[[1]]) && is_like_a_matrix)
}

as_edge_table <- function(value) {
  if (!is.matrix(value)) {
    return(value)
  }
  data.frame(source = value[, 1], target = value[, 2], row.names = NULL)
}

is_list_of <- function(value, test) {
  is.list(value) && !is.data.frame(value) && length(value) > 0 && all(vapply(value, test, NA))
}

# One table, with a column of relations.
stacked_edges <- function(name, tables) {
  relations <- relation_names(name, tables)
  tables <- lapply(tables, function(table) as.data.frame(as_edge_table(table)))
  if (length(unique(lapply(tables, names))) > 1 || "relation" %in% names(tables[[1]])) {
    refuse("`%s`: its tables need the same columns, and none for relations", name)
  }
  stacked <- do.call(rbind, c(unname(tables), make.row.names = FALSE))
  if (length(tables) > 1) stacked$relation <- rep(relations, vapply(tables, nrow, 0))
  stacked
}

# A list's pairs of nodes or tables of edges as one table. Anything else stays as it is.
with_edges_in_one_table <- function(name, value) {
  # Pairs of numbers could as well be the neighbours of each node in turn.
  is_pair <- function(each) is.character(each) && is.null(dim(each)) && length(each) == 2
  if (is_graph(value)) {
    value
  } else if (is_list_of(value, is_pair) && is.null(names(value))) {
    ends <- vapply(value, as_text, c("", ""))
    data.frame(source = ends[1, ], target = ends[2, ])
  } else if (is_list_of(value, lists_edges)) {
    stacked_edges(name, value)
  } else if (has_ends_in_columns(value)) {
    as_edge_table(value)
  } else {
    value
  }
}

network_object <- function(name, value) {
  value <- with_edges_in_one_table(name, value)
  if (is_graph(value)) {
    any_graph_object(name, value)
  } else if (is.data.frame(value)) {
    table_object(name, value)
  } else if (is_list_of(value, is_graph)) {
    graphs <- lapply(value, any_graph_object, name = name)
    relations <- if (length(value) > 1) relation_names(name, value) else "1"
    list(kind = "relations", names = relations, graphs = graphs)
  } else if (!is.null(matrices <- matrices_in(name, value))) {
    matrices_object(name, matrices)
  } else {
    refuse("`%s` must be a graph, a matrix, a data frame of edges or a file's path, not %s",
           name, class(value)[1])
  }
}

layers_object <- function(name, value) {
  if (!is.atomic(value) || length(dim(value)) > 1) {
    refuse("`%s` must give each node's layer, in order or by name, not as %s", name,
           class(value)[1])
  }
  list(kind = "layers", names = as_text(names(value)), layers = as_text(value))
}

nodes_object <- function(name, value) {
  if (is.data.frame(value)) table_object(name, value) else layers_object(name, value)
}

draws_object <- function(name, value) {
  if (is.data.frame(value)) value <- as.matrix(value)
  if (!is.numeric(value) || length(dim(value)) > 3) {
    refuse("`%s` must be numbers, with a partition in each row", name)
  }
  if (length(dim(value)) < 2) value <- t(value)
  by_node <- aperm(unclass(value), c(length(dim(value)), seq_len(length(dim(value)) - 1)))
  # As JAGS and Stan name them, in whatever order.
  if (length(rownames(by_node)) > 0 && all(grepl("^[^[]+\\[[0-9]+\\]$", rownames(by_node)))) {
    numbers <- strtoi(gsub(".*\\[|\\]", "", rownames(by_node)), 10)
    by_node <- matrix(by_node, nrow(by_node))[order(numbers), ]
  }
  names <- if (is.null(rownames(by_node))) seq_len(NROW(by_node)) else rownames(by_node)
  list(kind = "draws", names = as_text(names), labels = as.double(by_node),
       has_names = !is.null(rownames(by_node)))
}
