by_name <- stats::setNames(office, month.abb)
ring <- diag(12)[, c(2:12, 1)]
dimnames(ring) <- dimnames(ties)

test_that("a list of graphs or of edge tables has relations, matched by name", {
  expected <- quick(list(work = ties, `advice, paid` = ring))
  graphs <- list(
    work = igraph::graph_from_adjacency_matrix(ties, "undirected"),
    `advice, paid` = network::network(ring[12:1, 12:1])
  )
  expect_same_fit(quick(graphs, by_name), expected)
  expect_refusal(quick(graphs), "give the layers by name")
  expect_same_fit(quick(graphs, by_name, relations = c("work", "advice, paid")), expected)
  expect_same_fit(quick(graphs, by_name, relations = "advice, paid"), quick(ring))
  both <- list(x = ties, y = ring + t(ring))
  expect_same_fit(quick(lapply(both, edges_of), by_name), quick(both))
  numbered <- lapply(both, function(each) unname(which(each * upper.tri(each) != 0, TRUE)))
  expect_same_fit(quick(numbered), quick(both), has_names = FALSE)
})

test_that("a list of pairs has edges, and the text NA is a name", {
  edges <- edges_of(ties)[1:2]
  expected <- quick(edges, by_name)
  edges[edges == "Jan"] <- "NA"
  layers <- stats::setNames(sub("north", "NA", office), c("NA", month.abb[-1]))
  for (network in list(edges, as.matrix(edges), unname(Map(c, edges$source, edges$target)))) {
    fit <- quick(network, layers)
    expect_same_fit(fit, expected, has_names = FALSE)
    expect_identical(unlist(fit$nodes[1, c("node", "layer")], use.names = FALSE), c("NA", "NA"))
  }
  edges[1, 1] <- NA
  expect_refusal(quick(edges, layers), "an end of the edge is missing")
  expect_refusal(quick(igraph::as_adj_list(igraph::make_ring(12))), "must be a graph")
  incidence <- data.frame(x = c(1, 0, 1, 1), y = c(0, 1, 1, 0))
  expect_refusal(quick(list(incidence, incidence), NULL), "must be a graph")
  expect_refusal(quick(ties, stats::setNames(office, 1:12)), "setNames(df$party, df$name)")
})

test_that("a networkLite object is read as the same network is", {
  ends <- which(ties * upper.tri(ties) != 0, arr.ind = TRUE)
  # As networkLite 1.1 lays it out.
  lite <- structure(class = c("networkLite", "network"), list(
    el = data.frame(.tail = ends[, 1], .head = ends[, 2], na = seq_len(nrow(ends)) == 1),
    attr = data.frame(na = FALSE, vertex.names = month.abb, office = office),
    gal = list(n = 12, directed = FALSE, bipartite = FALSE)
  ))
  ties[1, 2] <- ties[2, 1] <- NA
  expect_same_fit(quick(lite, "office"), quick(ties))
})
