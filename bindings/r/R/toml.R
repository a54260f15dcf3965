# A study that is a list, as the text of its file.

toml_text <- function(text) {
  text <- gsub("([\"\\])", "\\\\\\1", as_utf8(text))
  for (code in c(1:31, 127)) {
    text <- gsub(intToUtf8(code), sprintf("\\u%04x", code), text, fixed = TRUE)
  }
  sprintf("\"%s\"", text)
}

is_toml_table <- function(value) {
  !is.null(names(value)) && is.null(dim(value))
}

toml_scalar <- function(key, value) {
  if (!is.atomic(value) || is.na(value)) {
    refuse("`study`: %s cannot be %s", key, if (is.atomic(value)) "NA" else class(value)[1])
  }
  is_bare <- is.numeric(value) || is.logical(value)
  if (is_bare) tolower(as_text(value)) else toml_text(as.character(value))
}

toml_value <- function(key, value) {
  if (is.data.frame(value)) refuse("`study`: %s cannot be a data frame", key)
  if (is.matrix(value)) value <- lapply(asplit(unname(value), 1), as.list)
  if (is_toml_table(value)) {
    sprintf("{ %s }", toString(toml_pairs(value)))
  } else if (is.list(value) || length(value) != 1) {
    sprintf("[%s]", toString(vapply(value, toml_value, "", key = key)))
  } else {
    toml_scalar(key, value)
  }
}

toml_pairs <- function(table) {
  table <- Filter(Negate(is.null), as.list(table))
  sprintf("%s = %s", toml_text(as.character(names(table))),
          as.character(Map(toml_value, names(table), table)))
}

# Each key of an entry has a line of its own, which an error can then quote.
study_toml <- function(study) {
  if (!is_toml_table(study)) refuse("`study` must be a list with names")
  entries_of <- function(value) {
    if (is.data.frame(value)) {
      rows <- unname(split(value, seq_len(nrow(value))))
      return(lapply(rows, function(row) Filter(Negate(anyNA), as.list(row))))
    }
    are_tables <- is.list(value) && all(vapply(value, is.list, NA))
    if (are_tables) unname(value) else if (is_toml_table(value)) list(value)
  }
  entries <- lapply(study, entries_of)
  lines <- toml_pairs(study[lengths(entries) == 0])
  for (index in seq_along(study)) {
    for (entry in entries[[index]]) {
      lines <- c(lines, sprintf("[[%s]]", toml_text(names(study)[index])), toml_pairs(entry))
    }
  }
  paste0(lines, "\n", collapse = "")
}
