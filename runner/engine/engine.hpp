#pragma once

// Samples a fit and summarises it, without I/O. The scheduler and memory_fit.hpp both call this,
// and differ only in how they share out the chains and where they keep the draws.

#include "analysis/summary/fit.hpp"
#include "core/sampler/ensemble.hpp"
#include "runner/engine/rounds.hpp"

namespace pexsbm {

/// The data name in the random streams of a network that is fitted alone. It is fixed, so that the
/// network gives the same draws whatever its file is called.
inline constexpr const char* single_network_name = "network";

/// The state of a chain, and its draws so far.
struct Checkpoint {
  EnsembleState state;
  ChainDraws draws;
  int round = 0;  ///< The index of the round that it is in, or has just finished.
};

/// The chains of a fit. One is empty until it has finished a round.
using Checkpoints = std::vector<std::optional<Checkpoint>>;

/// A model on a network, ready to be sampled. Immutable, so its chains can run at once.
class Engine {
 public:
  /// No part of the model may be open. Throws InputError if the model cannot take the network.
  Engine(Network network, ModelMethod model, StreamKey key);

  const Likelihood& likelihood() const { return *likelihood_; }

  /// Where a chain of the last of `rounds` starts: at `saved` if that belongs to these rounds, and
  /// otherwise before its first sweep. Throws Stopped.
  Checkpoint start_of(int chain, const Rounds& rounds, const Monitor& monitor,
                      std::optional<Checkpoint> saved = {}) const;
  /// Runs a chain from there to the end of the last round. Throws Stopped.
  Checkpoint finished_chain(int chain, const Rounds& rounds, const Monitor& monitor,
                            std::optional<Checkpoint> saved = {}) const;
  Ensemble ensemble_at(const Rounds& rounds, const Checkpoint& checkpoint) const;
  /// The decision from the traces of `chains`, which have all finished `rounds`.
  RoundDecision decide(const Rounds& rounds, const Checkpoints& chains) const;

 private:
  Network network_;
  ModelMethod model_;
  StreamKey key_;
  std::unique_ptr<Likelihood> likelihood_;
};

/// Runs one chain. The engine and the rounds must outlive it. Pausing the chain, or restoring it
/// from its checkpoint, changes no draw.
class ChainRun {
 public:
  ChainRun(const Engine& engine, const Rounds& rounds, Checkpoint from);

  /// Sweeps to the end of the last round and returns true, or returns false when the monitor says
  /// to stop. Progress is in shares of that round's own sweeps.
  bool run(const Monitor& monitor);
  /// The share of those sweeps that is already done.
  double share_done() const;
  int sweeps_done() const {
    return ensemble_ ? ensemble_->chain().sweeps_done() : now_.state.chain.sweeps_done;
  }
  Checkpoint& checkpoint();

 private:
  int first_sweep_of_progress() const;
  bool finish_round(Steps& steps, const Monitor& monitor);
  void record(bool is_warmup);

  const Engine& engine_;
  const Rounds& rounds_;
  Checkpoint now_;
  std::optional<Ensemble> ensemble_;  ///< Made when there is a sweep to do.
};

/// Summarises the draws of any method. Throws Stopped, or InputError if their log-likelihood is
/// wrong.
SummarisedFit summarise_draws(std::shared_ptr<const FitDraws> draws, const FitSettings& settings,
                              int threads, const Monitor& monitor);

}  // namespace pexsbm
