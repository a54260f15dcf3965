#' pexsbm: block models for networks whose nodes lie in layers
#'
#' Start with [pexsbm()] and `vignette("pexsbm")`. The engine is that of the program `pexsbm`, runs
#' within R, and gives the program's numbers for the same seed.
#'
#' @section Conditions:
#' A failed check is a warning of class `pexsbm_check_warning`, and any other a `pexsbm_warning`.
#' Bad input is an error of class `pexsbm_input_error`. Notes and progress are messages.
#'
#' @references Durante, Gaffi, Lijoi and Prünster. Partially exchangeable stochastic block models
#'   for (node-colored) multilayer networks. arXiv:2410.10619.
#' @useDynLib pexsbm
#' @keywords internal
#' @name pexsbm-package
NULL
