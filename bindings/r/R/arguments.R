# Written by scripts/write_package_options.py from the table of options. Do not edit.

service_options <- list(
  fit = c("structure", "relations", "merge_relations", "layer_column", "format", "columns",
    "repeats", "symmetrize", "threshold", "first_id", "missing", "hide", "prior", "theta",
    "theta0", "sigma", "sigma0", "edges", "a", "b", "mean", "kappa", "sampler", "init", "chains",
    "thin", "estimate", "max_groups", "sweeps", "effort", "burn_in", "seed", "out", "max_time",
    "checkpoint_every", "threads", "similarity", "quiet", "encoding", "sheet", "header", "model",
    "block_prior", "degrees", "weights", "scale", "use_layers"),
  summarize = c("chains", "estimate", "max_groups", "structure", "relations", "merge_relations",
    "layer_column", "format", "columns", "repeats", "symmetrize", "threshold", "first_id",
    "missing", "edges", "a", "b", "mean", "kappa", "out", "threads", "similarity", "quiet",
    "encoding", "sheet", "header"),
  predict = c("missing", "merge_relations", "format", "columns", "repeats", "symmetrize",
    "threshold", "first_id", "encoding", "sheet", "header"),
  run = c("data", "only", "replicates", "sampler", "chains", "sweeps", "effort", "burn_in", "seed",
    "max_time", "checkpoint_every", "threads", "similarity", "quiet", "redo"),
  prior = c("prior", "theta", "theta0", "sigma", "sigma0", "target_groups"),
  simulate = c("size", "seed", "replicate", "name", "signal", "density", "mean_degree",
    "layer_noise")
)

options_of_type <- list(
  on_off = c("symmetrize", "merge_relations", "permute_layers", "redo", "similarity", "quiet"),
  list = c("fits", "layers", "relations", "only"),
  path = c("study", "scenario", "path", "data", "out"),
  input = c("draws", "network", "new", "observed", "nodes", "missing")
)

option_help <- c(
  layer_column = "The column or node attribute that has the layers. By default it is the one called
    layer.",
  format = "The format of the network's file, which is otherwise detected. One of matrix, edgelist,
    mtx, graphml, gml, pajek, dl, gexf, sif, adjlist.",
  symmetrize = "Keep the larger weight of a pair's two directions. A negative weight beats none.",
  encoding = "The encoding of the files that are not in UTF-8, such as windows-1252.",
  sheet = "The sheet of a workbook. By default it is the first that has cells.",
  header = "Whether the network's table has a header, where that is unclear.",
  threshold = "Make a weight above this an edge, and any other none.",
  first_id = "Whether numeric node ids count from 0 or 1, where both would fit.",
  structure = "Which pairs the network has. By default it is as the network declares, or else
    undirected. One of undirected, directed, bipartite, two-role.",
  relations = "The relations to fit, under one partition. By default all are fitted.",
  merge_relations = "Read the relations as one.",
  columns = "An edge list's columns, by position from 1 or by name. The roles are source, target,
    weight, relation, target_relation, source_layer and target_layer. The weight and the relation
    may also name an edge attribute, or be none.",
  repeats = "What a repeated edge means. By default counts add up, and other edges are taken once.
    One of sum, once, max.",
  missing = "The pairs that were not observed, as an edge list. NA as a weight says the same.",
  hide = "The share of the pairs to hide from the fit, which is then scored on them.",
  prior = "The prior on the groups. One of hdp, hnsp, hpy, hngg, esbm. The default is hdp.",
  theta = "A parameter of the prior on the groups. It is a number or the hyperprior
    gamma:SHAPE,RATE. The default is gamma:5,10 for hdp, 0.5 for hpy, 0.5 for hngg, 1 for esbm.",
  theta0 = "A parameter of the prior on the groups. It is a number or the hyperprior
    gamma:SHAPE,RATE. The default is gamma:12,3 for hdp, 2 for hpy, 2 for hngg.",
  sigma = "A parameter of the prior on the groups. It is a number or the hyperprior beta:A,B. The
    default is 0.2 for hnsp, 0.1 for hpy, 0.1 for hngg.",
  sigma0 = "A parameter of the prior on the groups. It is a number or the hyperprior beta:A,B. The
    default is 0.8 for hnsp, 0.25 for hpy, 0.25 for hngg.",
  edges = "The kind of weights. A block's prior is Beta(a, b) for binary edges, Gamma(a, b) for
    counts, and normal-inverse-gamma for real weights, which take no hyperprior. A law of the
    weights also implies it. One of binary, counts, real. The default is binary.",
  a = "A parameter of a block's prior. It is a number or the hyperprior gamma:SHAPE,RATE. The
    default is 1 for binary, 1 for counts, 1 for real.",
  b = "A parameter of a block's prior. It is a number or the hyperprior gamma:SHAPE,RATE. The
    default is 1 for binary, auto for counts, auto for real.",
  mean = "A parameter of a block's prior. It is a number. The default is auto for real.",
  kappa = "A parameter of a block's prior. It is a number. The default is 0.5 for real.",
  model = "What the prior of the blocks, the degrees and the law of the weights are where they are
    not given. With auto, short pilot fits choose each of them. One of auto, paper. The default is
    auto.",
  block_prior = "With learnt, the blocks within groups and those between them each get a prior
    whose scale is learnt. That suits a sparse network with many groups. One of fixed, learnt,
    auto.",
  degrees = "With corrected, each node has its own propensity for edges, so that hubs do not form
    groups merely by their degree. One of equal, corrected, auto.",
  weights = "The law of the weights, which also implies their kind. The paper's are poisson for
    counts and normal for real weights. Under the others a pair has an edge or none, and only an
    edge has a weight. One of poisson, normal, negative-binomial, lognormal, sparse-normal, auto.",
  scale = "The unit in which the prior of sparse-normal weights is stated, or a learnt prior of
    normal ones. By default it is the weights' own spread.",
  use_layers = "With no, the fit sees all nodes in one layer. Compare it with the usual fit to
    learn whether the layers matter. The default is yes.",
  sampler = "The sampler: gibbs is the paper's Algorithm 1 alone, auto adds moves of many nodes,
    and tempered adds replica exchange to those from the start. One of auto, gibbs, tempered. The
    default is auto.",
  init = "Where the chains start. One of spread, singletons, one, random. The default is spread.",
  chains = "The number of chains. With auto it is 4, or under automatic sweeps many more if those
    cannot mix. The default is auto.",
  sweeps = "The sweeps of each chain, counting the burn-in. With auto, the chains go on in rounds
    until the checks pass or the effort is spent. The default is auto.",
  effort = "The most work that automatic sweeps may do, where 1 is some minutes on 2 cores. With a
    larger effort, a stored fit goes on from where it stopped. The default is 1.",
  burn_in = "The sweeps of each chain to discard. With auto it is 2000, or a fifth of the sweeps if
    there are no more than that, or if automatic sweeps begin with a short round. The default is
    auto.",
  thin = "Keep one sweep in so many. The default is 1.",
  estimate = "The estimate: vi minimises the expected VI, and bound minimises the paper's bound on
    it. One of vi, bound. The default is vi.",
  max_groups = "The most groups that the estimate may have. With auto it is 20 for bound, and vi
    has no limit. The default is auto.",
  seed = "The seed of all random numbers. The default is 1.",
  out = "The directory for the results. Chains are saved there as they run, and running again
    finishes what is missing.",
  max_time = "Save and stop after this long, as in 90s, 15m or 2h.",
  checkpoint_every = "Save the running chains this often. The default is 60s.",
  threads = "The number of threads. By default there is one for each processor that this process
    may use.",
  similarity = "Write similarity.csv and a large unobserved.csv even above 2000 nodes.",
  quiet = "Show no progress and no notes. Warnings stay.",
  summarize.chains = "The rows are so many chains of equal length, end to end. The default is 1.",
  summarize.out = "The directory for the tables, figures and report.",
  run.sampler = "Replaces the study's own. One of auto, gibbs, tempered.",
  run.chains = "Replaces the study's own.",
  run.sweeps = "Replaces the study's own.",
  run.effort = "Replaces the study's own.",
  run.burn_in = "Replaces the study's own.",
  run.seed = "Replaces the study's own.",
  data = "The directory of the authors' networks, for a built-in study.",
  only = "Run these methods only.",
  replicates = "Replaces the study's own.",
  redo = "Make again the fits whose program has changed. The earlier ones move to the folder
    replaced.",
  target_groups = "Solve for the theta0, or for hnsp the sigma0, that gives this mean number of
    groups.",
  size = "The number of nodes. By default it is 80, or a study's smallest.",
  replicate = "Give the network of this replicate of a study, or another one from a fit. The
    default is 1.",
  name = "Which data of a study file. By default it is the first.",
  signal = "The level of this factor. By default it is a study's lowest.",
  density = "The level of this factor. By default it is a study's lowest.",
  mean_degree = "The level of this factor. By default it is a study's lowest.",
  layer_noise = "The level of this factor. By default it is a study's lowest."
)
