# Three planted groups whose nodes differ in degree, which the block model does not expect.
arguments <- commandArgs(trailingOnly = TRUE)
size <- as.integer(arguments[1])
mean_degree <- as.numeric(arguments[2])
set.seed(as.integer(arguments[3]))

truth <- sample(rep_len(1:3, size))
layer <- ifelse(runif(size) < 0.7, truth, sample(3, size, replace = TRUE))
activity <- rlnorm(size, sdlog = 0.3)
rate <- outer(activity, activity) * ifelse(outer(truth, truth, "=="), 8, 1) * upper.tri(diag(size))
chance <- rate * mean_degree * size / 2 / sum(rate)
edges <- which(runif(size^2) < chance, arr.ind = TRUE)

write.csv(data.frame(source = edges[, 1], target = edges[, 2]), arguments[4], row.names = FALSE)
write.csv(data.frame(node = seq_len(size), layer, truth), arguments[5], row.names = FALSE)
