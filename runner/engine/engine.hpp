#pragma once

// Samples a fit and summarises it, without I/O. The scheduler and the library both call this, and
// differ only in how they share out the chains and where they keep the draws.

#include "analysis/summary/fit.hpp"
#include "core/sampler/chain.hpp"

namespace pexsbm {

inline constexpr WholeRange threads_range{"threads", 1, 4096};

/// The name that seeds a network which is fitted alone. It is not that of a file, so that the
/// network gives the same draws wherever it comes from.
inline constexpr const char* single_network_name = "network";

/// A chain in mid-run: where it is and what it has drawn.
struct Checkpoint {
  ChainState state;
  ChainDraws draws;
};

/// A model on a network, ready to be sampled. Immutable, so its chains can run at once.
class Engine {
 public:
  /// Throws InputError if the model cannot take the network.
  Engine(Network network, ModelMethod model, StreamKey key);

  const SamplerSettings& sampler() const { return model_.sampler; }
  Checkpoint start_of(int chain) const;
  std::unique_ptr<Chain> chain_at(const ChainState& state) const;

 private:
  Network network_;
  ModelMethod model_;
  StreamKey key_;
  std::unique_ptr<Likelihood> likelihood_;
};

/// One chain of an Engine, which must outlive it. Pausing it, or making it again from its
/// checkpoint, changes no draw.
class ChainRun {
 public:
  ChainRun(const Engine& engine, Checkpoint from);

  /// Sweeps to the end and returns true, or returns false when the monitor says to stop. Progress
  /// is in shares of the whole chain.
  bool run(const Monitor& monitor);
  int sweeps_done() const { return chain_->sweeps_done(); }
  Checkpoint& checkpoint();

 private:
  void record(bool is_warmup);

  const SamplerSettings& sampler_;
  Checkpoint now_;
  std::unique_ptr<Chain> chain_;
};

/// For the draws of any method. Throws Stopped, or InputError for draws of a wrong likelihood.
SummarisedFit summarise_draws(std::shared_ptr<const FitDraws> draws, const FitSettings& settings,
                              int threads, const Monitor& monitor);

}  // namespace pexsbm
