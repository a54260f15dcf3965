#include "core/sampler/thrift.hpp"

#include <algorithm>

namespace pexsbm {
namespace {

constexpr int least_burn_in_to_judge = 1500;
constexpr int sweeps_in_a_batch = 25;

double autocorrelation_time(const Thrift::Series& series, int sweeps) {
  const double mean = series.sum / sweeps;
  const double variance = series.squares / sweeps - mean * mean;
  const double of_batches = series.batch_squares / sweeps / sweeps_in_a_batch - mean * mean;
  return variance > 0 ? sweeps_in_a_batch * of_batches / variance : 0;
}

int last_watched(int burn_in) {
  return burn_in / 10 + (burn_in / 2 - burn_in / 10) / sweeps_in_a_batch * sweeps_in_a_batch - 1;
}

}  // namespace

bool Thrift::watches(int sweep, int burn_in) {
  return burn_in >= least_burn_in_to_judge && sweep >= burn_in / 10 &&
         sweep <= last_watched(burn_in);
}

void Thrift::watch(int sweep, int burn_in, int regrouped, double log_likelihood, int groups) {
  // Cutting the moves to a share s lengthens the autocorrelation time by 1 / s at worst.
  constexpr double time_that_needs_every_move = 10;
  constexpr double least_share = 1.0 / 16;
  // A move that is accepted now and then may be the only way across, and the series are too short
  // to show what it crosses.
  constexpr int regroupings_that_show = 12;

  regroupings += regrouped;
  const std::array<double, 2> values{log_likelihood, static_cast<double>(groups)};
  ++sweeps;
  for (std::size_t i = 0; i < values.size(); ++i) {
    Series& each = series[i];
    if (sweeps == 1) each.first = values[i];
    const double value = values[i] - each.first;
    each.sum += value;
    each.squares += value * value;
    each.batch += value;
    if (sweeps % sweeps_in_a_batch != 0) continue;
    each.batch_squares += each.batch * each.batch;
    each.batch = 0;
  }
  if (sweep != last_watched(burn_in) || (regroupings > 0 && regroupings < regroupings_that_show))
    return;
  const double need =
      std::max(autocorrelation_time(series[0], sweeps), autocorrelation_time(series[1], sweeps)) /
      time_that_needs_every_move;
  share = std::clamp(need * need, least_share, 1.0);
}

}  // namespace pexsbm
