#pragma once

// The figures of a fit, as SVG. Every figure stays within a bounded size however large its input.

#include <array>
#include <string>
#include <vector>

#include "analysis/draws/trace.hpp"
#include "analysis/figures/canvas.hpp"
#include "analysis/fit_checks/fit_checks.hpp"
#include "analysis/summary/block_estimates.hpp"
#include "core/likelihood/likelihood.hpp"
#include "core/network/dataset.hpp"

namespace pexsbm {

struct Figure {
  std::string name;  ///< Ends the file's name.
  std::string caption;
  std::string svg;
  bool is_wide = false;  ///< It needs the whole width of a page.
};

/// At most `most` of `items`, evenly spaced.
std::vector<int> evenly_spaced(const std::vector<int>& items, int most);

/// Ordered by layer and then by `groups`, which are the true ones if `are_true`.
Figure adjacency_figure(const Dataset& data, const Partition& groups, bool are_true, int relation,
                        const std::string& subject);
/// Needs the truth and the true blocks.
Figure true_means_figure(const Dataset& data, int relation, const std::string& subject);
/// `groups` and `nodes` may go on past the trace with new nodes, whose similarities are the rows of
/// `predicted`.
Figure similarity_figure(const Trace& trace, const NodeTable& nodes, const Partition& groups,
                         const Grid<double>& predicted, const std::string& subject,
                         const UncertainGroups& uncertain = {});
Figure blocks_figure(const Dataset& data, const Likelihood& likelihood,
                     const BlockEstimates& blocks, int relation, const std::string& subject,
                     const UncertainGroups& uncertain = {});

/// At most 300 nodes, from every group alike. Of real weights it has those above the prior mean.
struct NetworkSample {
  std::vector<int> nodes;
  Dataset data;
  Partition groups;
  std::vector<std::array<double, 2>> positions;  ///< In the unit square.
};
/// The network has `nodes_in_all`, and `betweenness` is that within the sample.
Figure network_figure(const NetworkSample& sample, const std::vector<double>& betweenness,
                      int nodes_in_all, int relation, const std::string& subject,
                      const UncertainGroups& uncertain);

/// The chains lie end to end in both series; `thin` sweeps lie between values.
Figure trace_figure(const std::vector<double>& warmup, const std::vector<double>& kept,
                    int all_chains, int burn_in, int thin, const std::string& subject);

Figure fit_check_figure(const DistributionCheck& check, const std::string& subject);

/// Element h of `prior` is the probability of h groups; it is empty if unknown.
Figure group_count_figure(const Trace& trace, const std::vector<double>& prior,
                          const std::string& subject);

}  // namespace pexsbm
