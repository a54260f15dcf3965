#' Plot a fit
#'
#' Draws with base graphics. Colours are layers. Above 300 nodes it shows a sample from every group.
#'
#' @param x A fit.
#' @param kind "network" outlines the estimated groups; "similarity" and "adjacency" are matrices
#'   in the order of the groups; "trace" shows the log-likelihood of the first 8 chains.
#' @param relation The one whose edges are drawn. By default the network has those of all, and the
#'   adjacency matrix, in which unobserved pairs are grey, those of the first.
#' @param main The title.
#' @param ... Not used.
#' @return `x`, invisibly.
#' @examples
#' fit <- pexsbm(pexsbm_simulate("paper-1", size = 40), threads = 1, quiet = TRUE)
#' plot(fit)
#' plot(fit, "similarity")
#' @export
plot.pexsbm <- function(x, kind = "network", relation = NULL, main = NULL, ...) {
  refuse_dots(...)
  titles <- c(network = "The network and its groups", similarity = "Posterior similarity",
              adjacency = "The edges", trace = "")
  if (!is_text(kind) || !kind %in% names(titles)) {
    refuse("`kind` must be one of %s", toString(names(titles)))
  }
  if (kind == "trace") {
    plot_trace(by_chain(x, "warmup"), by_chain(x, "traces"), main)
    return(invisible(x))
  }
  picture <- picture_of(x, kind, relation)
  margins <- graphics::par(mar = c(if (kind == "network") c(1, 1) else c(3, 5), 3, 9))
  on.exit(graphics::par(margins))
  graphics::plot.new()
  switch(kind,
    network = draw_network(picture),
    similarity = draw_matrix(picture$nodes, picture$similarity, "P(same group)", FALSE),
    adjacency = draw_matrix(picture$nodes, adjacency_of(picture), "Weight", TRUE)
  )
  graphics::title(if (is.null(main)) paste0(titles[[kind]], picture$remark) else main)
  invisible(x)
}

# The engine chooses the nodes, their order, the layout and the colours.
picture_of <- function(fit, kind, relation) {
  picture <- ask_fit(fit, "picture")
  nodes <- cbind(as_frame(picture$nodes), fit$nodes[picture$nodes$index + 1, ])
  if (is.null(nodes$mode)) nodes$mode <- 1
  edges <- as_frame(picture$edges)
  edges[c("source", "target")] <- edges[c("source", "target")] + 1
  if (is.null(relation) && kind == "adjacency") relation <- utils::head(edges$relation, 1)
  has_relation <- length(relation) > 0 && nzchar(relation[1]) && kind != "similarity"
  if (has_relation && !relation[1] %in% edges$relation) {
    refuse("`relation` %s is not among those with edges: %s", dQuote(relation[1], FALSE),
           toString(unique(edges$relation)))
  }
  sample <- sprintf(" (%d of %d nodes)", nrow(nodes), nrow(fit$nodes))
  list(
    nodes = nodes,
    edges = if (has_relation) edges[edges$relation == relation[1], ] else edges,
    outlines = as_frame(picture$outlines),
    similarity = matrix(picture$similarity$value, nrow(nodes)),
    remark = paste0("", if (has_relation) paste0(": ", relation[1]),
                    if (nrow(nodes) < nrow(fit$nodes)) sample)
  )
}

shortened <- function(names, width) {
  ifelse(nchar(names) > width, paste0(substr(names, 1, width - 3), "..."), names)
}

add_legend <- function(nodes, left, with_modes) {
  layers <- nodes[!duplicated(nodes$layer), ]
  shown <- utils::head(layers, 12)
  more <- if (nrow(layers) > 12) sprintf("and %d more", nrow(layers) - 12)
  modes <- if (with_modes) c("mode 1", "mode 2")
  graphics::legend(
    left, 1, c(shortened(shown$layer, 18), more, modes), title = "Layer", title.adj = 0,
    col = c(shown$colour, rep(NA, length(more)), "grey50", "grey50"),
    pch = c(rep(16, nrow(shown) + length(more)), 16, 15), bty = "n", xpd = NA, cex = 0.8
  )
}

draw_edges <- function(nodes, edges) {
  alpha <- min(max(6 / sqrt(nrow(edges) + 1), 0.05), 0.6)
  colour <- grDevices::gray(0.33, alpha)
  from <- nodes[edges$source, c("x", "y")]
  step <- nodes[edges$target, c("x", "y")] - from
  graphics::segments(from$x, from$y, from$x + step$x, from$y + step$y, colour, lwd = 0.4 + alpha)
  # Short of the target, where the heads of a popular node would hide one another.
  arcs <- edges$is_arc == 1 & sqrt(step$x^2 + step$y^2) > 0.01
  tail <- (from + 0.6 * step)[arcs, ]
  tip <- (from + 0.75 * step)[arcs, ]
  graphics::arrows(tail$x, tail$y, tip$x, tip$y, length = 0.05, angle = 20, col = colour, lwd = 0.7)
}

draw_network <- function(picture) {
  nodes <- picture$nodes
  size <- min(max(10 / sqrt(nrow(nodes)), 0.7), 1.5)
  graphics::plot.window(c(-0.03, 1.03), c(-0.03, 1.07), asp = 1)
  for (outline in split(picture$outlines, picture$outlines$group)) {
    x <- c(outline$x, outline$x[1] + 1e-4)
    y <- c(outline$y, outline$y[1])
    graphics::lines(x, y, col = "grey55", lwd = 17 * size + 2, lend = "round", ljoin = "round")
    graphics::lines(x, y, col = "grey94", lwd = 17 * size, lend = "round", ljoin = "round")
    graphics::polygon(x, y, col = "grey94", border = NA)
  }
  edges <- picture$edges[picture$edges$is_drawn == 1, ]
  if (nrow(edges) > 0) draw_edges(nodes, edges)
  graphics::points(nodes$x, nodes$y, pch = 17 - nodes$mode, col = nodes$colour, cex = size)
  tops <- picture$outlines[order(-picture$outlines$y), ]
  tops <- tops[!duplicated(tops$group), ]
  graphics::text(tops$x, tops$y, tops$group, pos = 3, offset = 0.2 + 0.55 * size, cex = 0.8,
                 xpd = NA)
  add_legend(nodes, 1.08, max(nodes$mode) == 2)
}

adjacency_of <- function(picture) {
  edges <- picture$edges
  mutual <- edges[edges$is_arc == 0, ]
  cells <- matrix(0, nrow(picture$nodes), nrow(picture$nodes))
  cells[cbind(c(edges$source, mutual$target), c(edges$target, mutual$source))] <-
    c(edges$weight, mutual$weight)
  cells
}

# A strip of the layers' colours, and lines between the groups, which it numbers.
mark_side <- function(nodes, is_across) {
  count <- nrow(nodes)
  borders <- seq(0, 1, length.out = count + 1)
  starts <- which(!duplicated(nodes$group))
  sizes <- diff(c(starts, count + 1))
  numbered <- sizes >= count / 28
  middles <- (borders[starts] + sizes / count / 2)[numbered]
  labels <- nodes$group[starts][numbered]
  if (is_across) {
    graphics::rect(borders[-1], 1.006, borders[-count - 1], 1.026, col = nodes$colour, border = NA)
    graphics::segments(borders[c(starts, count + 1)], 0, y1 = 1, col = "grey45", lwd = 0.5)
    graphics::text(middles, 0, labels, pos = 1, cex = 0.7, xpd = NA)
    return(graphics::text(0.5, 0, "Nodes, by group", pos = 1, offset = 1.8, xpd = NA))
  }
  graphics::rect(-0.026, 1 - borders[-1], -0.006, 1 - borders[-count - 1], col = nodes$colour,
                 border = NA)
  graphics::segments(0, 1 - borders[c(starts, count + 1)], 1, col = "grey45", lwd = 0.5)
  if (count <= 40) {
    middles <- borders[-1] - 0.5 / count
    labels <- shortened(nodes$node, 16)
  }
  graphics::text(-0.02, 1 - middles, labels, pos = 2, cex = 0.6, xpd = NA)
}

draw_matrix <- function(nodes, cells, label, by_mode) {
  has_two_sides <- by_mode && max(nodes$mode) == 2
  down <- !has_two_sides | nodes$mode == 1
  across <- !has_two_sides | nodes$mode == 2
  is_signed <- any(cells < 0, na.rm = TRUE)
  limits <- c(-is_signed, 1) * max(abs(cells), all(cells %in% c(0, NA)), na.rm = TRUE)
  ramp <- c(if (is_signed) c("#67001f", "#e58368"), "white", "#70a0cd", "#082654")
  shades <- grDevices::colorRampPalette(ramp)(101)
  colours <- shades[1 + round(100 * (cells[down, across] - limits[1]) / diff(limits))]
  colours[is.na(colours)] <- "grey70"
  graphics::plot.window(c(-0.03, 1), c(0, 1.03), xaxs = "i", yaxs = "i", asp = 1)
  graphics::rasterImage(grDevices::as.raster(matrix(colours, sum(down))), 0, 0, 1, 1,
                        interpolate = FALSE)
  mark_side(nodes[across, ], TRUE)
  mark_side(nodes[down, ], FALSE)
  graphics::rasterImage(grDevices::as.raster(rev(shades)), 1.05, 0, 1.08, 0.25, xpd = NA)
  graphics::rect(1.05, 0, 1.08, 0.25, xpd = NA, lwd = 0.5)
  graphics::text(1.08, c(0.01, 0.125, 0.24), c(signif(limits[1], 3), label, signif(limits[2], 3)),
                 pos = 4, cex = 0.8, xpd = NA)
  add_legend(nodes, 1.02, FALSE)
}

plot_trace <- function(warmup, traces, main) {
  name <- if (is.null(traces[["log_likelihood"]])) "groups" else "log_likelihood"
  kept <- traces[[name]]
  before <- NROW(warmup[[name]])
  shown <- seq_len(min(ncol(kept), 8))
  # The climb from the start would flatten the rest.
  limits <- range(kept) + c(-0.3, 0.1) * max(diff(range(kept)), 1)
  if (is.null(main)) main <- if (ncol(kept) > 8) "Traces of the first 8 chains" else "Traces"
  graphics::plot(
    c(1 - before, nrow(kept)), limits, type = "n", main = main,
    xlab = if (before > 0) "Draw, with the burn-in shaded" else "Draw",
    ylab = if (name == "groups") "Groups" else "Log-likelihood"
  )
  if (before > 0) graphics::rect(1 - before, limits[1], 0, limits[2], col = "grey92", border = NA)
  whole <- rbind(warmup[[name]], kept)[, shown, drop = FALSE]
  graphics::matlines(seq(1 - before, nrow(kept)), whole, lty = 1, lwd = 0.5,
                     col = grDevices::palette.colors(8, "Tableau 10", alpha = 0.7))
}
