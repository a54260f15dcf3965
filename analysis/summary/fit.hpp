#pragma once

#include <memory>
#include <mutex>
#include <optional>

#include "analysis/prediction/unobserved.hpp"
#include "analysis/summary/fit_summary.hpp"
#include "core/draws/chain_draws.hpp"
#include "core/model/model_method.hpp"
#include "core/prediction/predictor.hpp"

namespace pexsbm {

class BlockEstimates;

/// What analysis must know of the method that made some draws.
struct FitSettings {
  std::optional<ModelMethod> model = {};  ///< If our own chains made them.
  /// Without it the network is unknown, and nothing that needs it is computed.
  std::optional<LikelihoodSettings> edges = {};
  EstimateKind estimate = EstimateKind::vi;
  std::optional<int> max_groups = {};
  bool is_one_of_many = false;  ///< Only its measures and its estimate will be read.

  static FitSettings of(const ModelMethod& model) {
    return {model, model.edges, model.sampler.estimate, model.sampler.max_groups};
  }
};

/// The lengths with which the draws were kept. `model` is null for those of any other method.
Round last_round(const FitDraws& draws, const ModelMethod* model);

/// Draws, unpacked for analysis. Fresh ones and those read from a file both come this way, so they
/// get the same summaries to the last bit. Whatever takes a Monitor may throw Stopped.
class Fit {
 public:
  Fit(std::shared_ptr<const FitDraws> draws, FitSettings settings, const Monitor& monitor = {});

  const FitDraws& draws() const { return *draws_; }
  const std::shared_ptr<const FitDraws>& shared_draws() const { return draws_; }
  const Instance& instance() const { return draws_->instance; }
  const std::vector<ChainDraws>& chains() const { return draws_->chains; }
  const FitSettings& settings() const { return settings_; }
  /// Null unless the method is one of our models. No part of it is open.
  const ModelMethod* model() const { return settings_.model ? &*settings_.model : nullptr; }
  /// Without the held-out nodes.
  const Dataset& data() const { return fitted_ ? *fitted_ : instance().all; }
  const Network& network() const { return network_; }
  /// At the posterior mean of any learnt values. Null if the network is unknown.
  const Likelihood* likelihood() const { return likelihood_.get(); }
  /// Of each draw. Null likewise.
  const DrawLikelihoods* likelihoods() const { return likelihoods_.get(); }
  const Trace& trace() const { return trace_; }
  /// None unless the method is one of our models.
  std::vector<Series> sampled_parameters() const;
  /// As a model recorded them, or else computed. None if the network is unknown.
  std::vector<double> draws_log_likelihoods(const Monitor& monitor) const;

  /// With the scores of any held-out nodes and hidden pairs. The result does not depend on
  /// `threads`.
  FitSummary summarise(int threads, const Monitor& monitor = {}) const;

  /// Needs the network. The last result is remembered, since a wider model's takes sampling. It
  /// lasts no longer than the fit.
  std::shared_ptr<const BlockEstimates> blocks_given(const Partition& estimate,
                                                     const Monitor& monitor = {}) const;

  /// For a model: the most by which a draw's recorded log-likelihood differs from the computed one.
  double log_likelihood_error(const Monitor& monitor = {}) const;

  /// The layers of the held-out nodes, if there are any and the prior can predict them.
  std::vector<int> predictable_layers() const;
  /// These two throw InputError unless the method is a model that can predict.
  Prediction predict(const std::vector<int>& new_layers, const Monitor& monitor = {}) const;
  void for_each_draw(const std::vector<int>& new_layers,
                     const std::function<void(const DrawCounts&)>& visit,
                     const Monitor& monitor = {}) const;

 private:
  struct RememberedBlocks {
    std::mutex mutex;
    Partition estimate;
    std::shared_ptr<const BlockEstimates> blocks;
  };

  void bind_likelihoods();

  std::shared_ptr<const FitDraws> draws_;
  FitSettings settings_;
  std::optional<Dataset> fitted_;
  Network network_;
  std::unique_ptr<Likelihood> likelihood_;
  std::unique_ptr<DrawLikelihoods> likelihoods_;
  Trace trace_;
  std::unique_ptr<RememberedBlocks> remembered_ = std::make_unique<RememberedBlocks>();
};

struct SummarisedFit {
  Fit fit;
  FitSummary summary;
  double seconds = 0;  ///< That the summary took.
};

}  // namespace pexsbm
