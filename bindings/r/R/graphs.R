# Graphs as the engine's objects.

# `ends` and `unobserved` have a row for each pair, and count from 1.
graph_object <- function(names, ends, is_directed, of_nodes, of_edges, unobserved = ends[0, ]) {
  list(
    kind = "graph", names = as_text(names), is_directed = is_directed,
    sources = as.integer(ends[, 1] - 1), targets = as.integer(ends[, 2] - 1),
    unobserved_sources = as.integer(unobserved[, 1] - 1),
    unobserved_targets = as.integer(unobserved[, 2] - 1),
    of_nodes = as_columns(of_nodes), of_edges = as_columns(of_edges)
  )
}

igraph_object <- function(graph) {
  need_package("igraph", "a graph of igraph")
  of_nodes <- igraph::vertex_attr(graph)
  names <- if (is.null(of_nodes[["name"]])) seq_len(igraph::vcount(graph)) else of_nodes[["name"]]
  graph_object(names, igraph::as_edgelist(graph, names = FALSE), igraph::is_directed(graph),
               of_nodes, igraph::edge_attr(graph))
}

statnet_object <- function(name, graph) {
  need_package("network", "an object of class network")
  if (network::is.hyper(graph)) refuse("`%s` is a hypergraph, which is outside the model", name)
  values_of <- function(attributes, get) {
    lapply(stats::setNames(nm = setdiff(attributes, c("na", "vertex.names"))), get)
  }
  of_nodes <- values_of(network::list.vertex.attributes(graph), function(attribute) {
    network::get.vertex.attribute(graph, attribute, unlist = FALSE)
  })
  if (network::is.bipartite(graph)) {
    first <- network::get.network.attribute(graph, "bipartite")
    of_nodes$mode <- 1 + (seq_len(network::network.size(graph)) > first)
  }
  edges <- graph$mel[network::valid.eids(graph)]
  ends <- cbind(vapply(edges, `[[`, 0, "outl"), vapply(edges, `[[`, 0, "inl"))
  is_seen <- !vapply(edges, function(edge) isTRUE(edge$atl$na), NA)
  of_edges <- values_of(network::list.edge.attributes(graph), function(attribute) {
    lapply(edges[is_seen], function(edge) edge$atl[[attribute]])
  })
  graph_object(network::network.vertex.names(graph), ends[is_seen, , drop = FALSE],
               network::is.directed(graph), of_nodes, of_edges, ends[!is_seen, , drop = FALSE])
}

# It has the class network too, but keeps its edges and attributes in data frames.
network_lite_object <- function(graph) {
  of_nodes <- as.list(graph$attr)
  count <- graph$gal$n
  names <- if (is.null(of_nodes[["vertex.names"]])) seq_len(count) else of_nodes[["vertex.names"]]
  of_nodes[c("na", "vertex.names")] <- NULL
  first <- graph$gal$bipartite
  if (is.numeric(first) && first > 0) of_nodes$mode <- 1 + (seq_len(count) > first)
  edges <- as.list(graph$el)
  ends <- cbind(edges$.tail, edges$.head)
  is_seen <- !seq_len(nrow(ends)) %in% which(vapply(edges[["na"]], isTRUE, NA))
  edges[c(".tail", ".head", "na")] <- NULL
  graph_object(unlist(names), ends[is_seen, , drop = FALSE], isTRUE(graph$gal$directed), of_nodes,
               lapply(edges, `[`, is_seen), ends[!is_seen, , drop = FALSE])
}

is_graph <- function(value) {
  inherits(value, c("igraph", "network", "networkLite"))
}

any_graph_object <- function(name, graph) {
  if (inherits(graph, "igraph")) {
    igraph_object(graph)
  } else if (inherits(graph, "networkLite")) {
    network_lite_object(graph)
  } else {
    statnet_object(name, graph)
  }
}
