#pragma once

#include "analysis/summary/fit_summary.hpp"
#include "core/prediction/predictor.hpp"
#include "runner/store/fit_record.hpp"

namespace pexsbm {

/// A fit's record, unpacked for analysis. A fresh fit and one read from its file both come this
/// way, so they get the same summaries to the last bit.
class LoadedFit {
 public:
  /// Uses the method's likelihood or, if it has none, the default one for the data's edges.
  explicit LoadedFit(FitRecord record);
  /// Without `edges` the network is unknown, and nothing that needs it is computed.
  LoadedFit(FitRecord record, const std::optional<LikelihoodSettings>& edges);

  FitRecord& record() { return record_; }
  const FitRecord& record() const { return record_; }
  /// Null unless the method is one of our models.
  const ModelMethod* model() const { return record_.header.method.model(); }
  /// Without the held-out nodes.
  const Dataset& data() const { return fitted_ ? *fitted_ : record_.instance.all; }
  const Network& network() const { return network_; }
  /// Null if the network is unknown.
  const Likelihood* likelihood() const { return likelihood_.get(); }
  const Trace& trace() const { return trace_; }
  /// For every draw; empty if the network is unknown.
  std::vector<double> log_likelihoods() const;

  /// Also puts the measures and the estimate in the record.
  FitSummary summarise(int threads);

  /// The layers of the held-out nodes, if there are any and the prior can predict them.
  std::vector<int> predictable_layers() const;
  /// These two throw InputError unless the method is a model that can predict.
  Prediction predict(const std::vector<int>& new_layers) const;
  void for_each_draw(const std::vector<int>& new_layers,
                     const std::function<void(const DrawCounts&)>& visit) const;

 private:
  void unpack(const std::optional<LikelihoodSettings>& edges);

  FitRecord record_;
  std::optional<Dataset> fitted_;
  Network network_{{0}, {}};
  std::unique_ptr<Likelihood> likelihood_;
  Trace trace_;
};

struct SummarisedFit {
  LoadedFit fit;
  FitSummary summary;
};

/// Chains of equal length from partitions that did not come from our sampler.
std::vector<ChainDraws> chains_of(const std::vector<Partition>& draws, int chains);

}  // namespace pexsbm
