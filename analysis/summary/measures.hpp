#pragma once

#include <array>
#include <cmath>
#include <string>
#include <vector>

#include "core/numeric/special.hpp"

namespace pexsbm {

/// The columns of replicates.csv, in order. New ones go last.
enum class Measure {
  vi,
  groups,
  groups_median,
  groups_iqr,
  expected_vi,
  loss,
  ball_radius,
  waic,
  rhat,
  ess,
  similarity_gap,
  edge_mse,
  edge_auc,
  misallocated,
  near_tie,
  sweeps,
  settled,
  hidden_auc,
  hidden_log_score,
  ari,
  exact,
  ball_covers,
  true_groups_probability,
  waic_error,
  converged,
  at_max_groups,
  misfit,
  loo,
  loo_se
};
inline constexpr int measure_count = 29;

/// Stored beside a fit's measures and estimate, so that those of other code are made again and
/// never share a table with ours. Raise it with any change to what the same draws give.
inline constexpr int summary_version = 8;

struct MeasureInfo {
  Measure measure;
  std::string name;
  std::string unit;
  std::string meaning;
  int decimals;
  bool is_share = false;   ///< From 0 to 1, and often at either end.
  std::string label = {};  ///< For an axis, where the name would not do.

  /// The name, with any unit.
  std::string heading() const { return unit.empty() ? name : name + " (" + unit + ")"; }
  std::string axis_label() const { return label.empty() ? heading() : label; }
};

const std::vector<MeasureInfo>& measure_infos();
std::vector<std::string> measure_names();
/// Throws InputError.
Measure measure_named(const std::string& name);
inline const MeasureInfo& info_of(Measure measure) {
  return measure_infos()[static_cast<int>(measure)];
}

/// A fit's value of each measure; not a number where one does not apply.
class Measures {
 public:
  Measures() { values_.fill(not_a_number); }
  double& operator[](Measure measure) { return values_[static_cast<int>(measure)]; }
  double operator[](Measure measure) const { return values_[static_cast<int>(measure)]; }
  bool has(Measure measure) const { return !std::isnan((*this)[measure]); }

 private:
  std::array<double, measure_count> values_{};
};

}  // namespace pexsbm
