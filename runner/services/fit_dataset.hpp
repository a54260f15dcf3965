#pragma once

// The service that fits a network in memory. It is part of the C++ library, so it does no I/O.

#include "runner/engine/memory_fit.hpp"

namespace pexsbm {

/// The model of a single fit, whose open parts and sweeps are automatic unless they are given.
ModelMethod model_to_fit(Options options);

/// It gives the draws that a stored fit with the same options has.
class DatasetFit {
 public:
  /// Throws InputError, also if the memory would not suffice.
  DatasetFit(Dataset data, const Options& options);

  /// In the unit of the progress that `run` reports.
  double most_work() const { return pexsbm::most_work(instance_, model_); }

  SummarisedFit run(int threads, const Monitor& monitor, const RoundListener& on_round = {}) const {
    return fit_in_memory(instance_, model_, key_, threads, monitor, on_round);
  }

 private:
  ModelMethod model_;
  StreamKey key_;
  Instance instance_;
};

}  // namespace pexsbm
