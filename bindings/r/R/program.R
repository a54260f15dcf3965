#' Run the program
#'
#' For the commands that have no function here: `submit`, which sends a study to Slurm, `status`,
#' `check` and `studies`. Nothing else in the package needs the program. It is sought in the option
#' `pexsbm.program`, and then on the `PATH`.
#'
#' @param ... The words of the command line. No shell reads them.
#' @return Its exit status, invisibly.
#' @examples
#' try(pexsbm_command("studies"))
#' @export
pexsbm_command <- function(...) {
  wanted <- getOption("pexsbm.program", "pexsbm")
  program <- Sys.which(path.expand(wanted))
  if (!nzchar(program)) {
    stop(errorCondition(class = "pexsbm_no_program", paste0(
      "cannot find the program ", dQuote(wanted, FALSE), ". To get it, run `scripts/setup.sh && ",
      "scripts/build.sh release` in pexsbm's sources, or install its .deb or its Python wheel. ",
      "Then put it on the PATH, or set options(pexsbm.program = \"path/to/pexsbm\")"
    )))
  }
  words <- unlist(lapply(list(...), as_text))
  # Consoles such as RStudio's do not show a child's own output.
  output <- suppressWarnings(system2(program, shQuote(words), stdout = TRUE, stderr = TRUE))
  writeLines(output)
  invisible(if (is.null(attr(output, "status"))) 0L else attr(output, "status"))
}
