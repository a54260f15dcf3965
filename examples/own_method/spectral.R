# k-means on the leading eigenvectors of the adjacency matrix and on the layers.
arguments <- commandArgs(trailingOnly = TRUE)
adjacency <- as.matrix(read.csv(arguments[1], header = FALSE))
nodes <- read.csv(arguments[2])
set.seed(as.integer(arguments[4]))

groups <- 8
spectrum <- eigen(adjacency, symmetric = TRUE)
leading <- order(abs(spectrum$values), decreasing = TRUE)[seq_len(groups)]
in_layer <- outer(nodes$layer, unique(nodes$layer), "==")
features <- cbind(spectrum$vectors[, leading] %*% diag(spectrum$values[leading]), in_layer)
partition <- kmeans(features, groups, nstart = 20, iter.max = 100)$cluster

# One row is one partition. A sampler would write a row for each draw.
write.table(t(partition), arguments[3], sep = ",", row.names = FALSE, col.names = FALSE)
