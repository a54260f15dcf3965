#include "runner/engine/whole_arrays.hpp"

namespace pexsbm {

std::vector<Label> unpacked_draws(const Fit& fit, const Monitor& monitor) {
  std::vector<Label> labels;
  labels.reserve(static_cast<std::size_t>(fit.trace().draws()) * fit.trace().nodes());
  for (const ChainDraws& chain : fit.chains()) {
    LabelCursor rows(chain.z);
    for (int draw = 0; draw < chain.z.rows; ++draw) {
      monitor.throw_if_stopped();
      const std::span<const Label> row = rows.next();
      labels.insert(labels.end(), row.begin(), row.end());
    }
  }
  return labels;
}

std::vector<double> similarity_of_nodes(const Trace& trace, const Similarity& known,
                                        const Monitor& monitor) {
  std::vector<double> matrix;
  matrix.reserve(static_cast<std::size_t>(trace.nodes()) * trace.nodes());
  std::optional<Similarity> computed;
  const Similarity& similarity = known.has_matrix() ? known : computed.emplace(trace, monitor);
  for (int u = 0; u < trace.nodes(); ++u) {
    monitor.throw_if_stopped();
    for (int v = 0; v < trace.nodes(); ++v) matrix.push_back(similarity.of_nodes(u, v));
  }
  return matrix;
}

}  // namespace pexsbm
