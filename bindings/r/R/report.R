#' The report of a fit or a study
#'
#' The page with every table and figure. Printing it opens it in RStudio's viewer or the browser,
#' and in R Markdown or Quarto puts it into the document. Jupyter shows it for a fit itself.
#'
#' @param x A fit, or the results of a study.
#' @return The page's HTML, of class `pexsbm_report`. [writeLines()] saves it.
#' @examples
#' fit <- pexsbm(pexsbm_simulate("paper-1", size = 40), threads = 1, quiet = TRUE)
#' writeLines(pexsbm_report(fit), tempfile(fileext = ".html"))
#' @export
pexsbm_report <- function(x) {
  if (inherits(x, "pexsbm_results")) {
    file <- file.path(attr(x, "path"), "report.html")
    if (!file.exists(file)) refuse("`x`: there is no %s", file)
    page <- paste(readLines(file, encoding = "UTF-8", warn = FALSE), collapse = "\n")
  } else {
    page <- ask_fit(x, "text", "report")
  }
  structure(page, class = "pexsbm_report")
}

#' @export
print.pexsbm_report <- function(x, ...) {
  file <- tempfile("pexsbm", fileext = ".html")
  writeLines(x, file, useBytes = TRUE)
  if (interactive()) getOption("viewer", utils::browseURL)(file) else writeLines(file)
  invisible(x)
}

embedded <- function(report) {
  engine("embedded", value = unclass(report))
}

# nolint start: object_name_linter.

#' @exportS3Method knitr::knit_print
knit_print.pexsbm_report <- function(x, ...) {
  knitr::asis_output(paste0("\n```{=html}\n", embedded(x), "\n```\n"))
}

#' @exportS3Method repr::repr_html
repr_html.pexsbm <- function(obj, ...) {
  embedded(pexsbm_report(obj))
}

#' @exportS3Method repr::repr_html
repr_html.pexsbm_results <- repr_html.pexsbm

# nolint end
