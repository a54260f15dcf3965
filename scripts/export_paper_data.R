# Writes the paper's data as CSV files.
#
#   Rscript scripts/export_paper_data.R CHECKOUT OUT_DIR
#
# CHECKOUT is a checkout of github.com/francescogaffi/pexsbm. OUT_DIR receives table1/,
# consistency/ and infinito/. The status is 2 if an argument or an input is wrong.

refuse <- function(...) {
  message("export_paper_data: ", ...)
  quit(status = 2)
}

# The named objects of the file called `name`, wherever it lies under `checkout`.
load_objects <- function(checkout, name, objects) {
  files <- list.files(checkout, recursive = TRUE, full.names = TRUE)
  found <- files[tolower(basename(files)) == tolower(name)]
  if (length(found) == 0) {
    refuse("no ", name, " under ", checkout,
           "; expected a checkout of github.com/francescogaffi/pexsbm")
  }
  if (length(unique(tools::md5sum(found))) > 1) {
    refuse("copies of ", name, " differ: ", paste(found, collapse = ", "))
  }
  contents <- new.env()
  tryCatch(suppressWarnings(load(found[1], contents)), error = function(error) {
    refuse(found[1], " is not a readable R data file: ", conditionMessage(error))
  })
  absent <- setdiff(objects, ls(contents))
  if (length(absent) > 0) refuse(found[1], " lacks ", paste(absent, collapse = ", "))
  mget(objects, contents)
}

# The functions below return tables in a list whose names are the paths to write them to.

node_table <- function(path, ...) {
  columns <- list(...)
  if (length(unique(lengths(columns))) != 1) refuse("the columns of ", path, " differ in length")
  setNames(list(data.frame(node = seq_along(columns[[1]]), columns)), path)
}

adjacency_table <- function(path, adjacency, nodes) {
  adjacency <- unname(as.matrix(adjacency))
  if (any(dim(adjacency) != nodes) || !all(adjacency %in% 0:1) || !isSymmetric(adjacency)) {
    refuse("the network for ", path, " is not a symmetric 0/1 matrix of ", nodes, " nodes")
  }
  setNames(list(adjacency), path)
}

# `scenarios` holds a nodes x nodes x replicates array for each scenario.
simulation_tables <- function(folder, layer, truth, scenarios) {
  tables <- node_table(file.path(folder, "nodes.csv"), layer = layer, truth = truth)
  for (scenario in seq_along(scenarios)) {
    networks <- scenarios[[scenario]]
    if (length(dim(networks)) != 3) refuse("the networks for ", folder, " are not a 3-way array")
    for (replicate in seq_len(dim(networks)[3])) {
      path <- sprintf("%s/scenario%d_rep%02d.csv", folder, scenario, replicate)
      tables <- c(tables, adjacency_table(path, networks[, , replicate], length(layer)))
    }
  }
  tables
}

table1_tables <- function(checkout) {
  plain <- load_objects(checkout, "simulations.Rdata",
                        c("lay", "z", "Y1_replicates", "Y2_replicates"))
  permuted <- load_objects(checkout, "simulations_perm.Rdata", c("sel", "lay_perm", "z_perm"))
  if (!identical(sort(as.integer(permuted$sel)), seq_along(plain$lay))) {
    refuse("sel in simulations_perm.Rdata is not a permutation of the nodes")
  }
  # Entry i of the permuted vectors describes node sel[i].
  matrix_order <- order(permuted$sel)
  c(simulation_tables("table1", plain$lay, plain$z, plain[c("Y1_replicates", "Y2_replicates")]),
    node_table("table1/nodes_permuted_layers.csv", layer = permuted$lay_perm[matrix_order],
               truth = permuted$z_perm[matrix_order]))
}

consistency_tables <- function(checkout) {
  data <- load_objects(checkout, "simulations_consistency.RData",
                       c("lay_consistency", "z_consistency", "Y1_consistency", "Y2_consistency"))
  one_size <- function(layer, truth, ...) {
    simulation_tables(sprintf("consistency/v%03d", length(layer)), layer, truth, list(...))
  }
  do.call(c, unname(Map(one_size, data$lay_consistency, data$z_consistency, data$Y1_consistency,
                        data$Y2_consistency)))
}

infinito_tables <- function(checkout) {
  data <- load_objects(checkout, "crime_net.RData", c("Y", "Locale", "Role"))
  c(node_table("infinito/nodes.csv", layer = data$Locale, role = data$Role),
    adjacency_table("infinito/adjacency.csv", data$Y, length(data$Locale)))
}

write_csv <- function(table, path) {
  dir.create(dirname(path), recursive = TRUE, showWarnings = FALSE)
  failed <- function(problem) refuse("cannot write ", path, ": ", conditionMessage(problem))
  tryCatch(write.table(table, path, sep = ",", quote = FALSE, row.names = FALSE,
                       col.names = is.data.frame(table)),
           error = failed, warning = failed)
}

main <- function(arguments) {
  if (length(arguments) != 2 || !all(nzchar(arguments))) {
    refuse("usage: Rscript export_paper_data.R CHECKOUT OUT_DIR")
  }
  checkout <- arguments[1]
  if (!dir.exists(checkout)) refuse(checkout, " is not a directory")
  # Every input is checked before the first file is written.
  tables <- c(table1_tables(checkout), consistency_tables(checkout), infinito_tables(checkout))
  for (path in names(tables)) write_csv(tables[[path]], file.path(arguments[2], path))
  cat("wrote ", length(tables), " files to ", arguments[2], "\n", sep = "")
}

main(commandArgs(trailingOnly = TRUE))
