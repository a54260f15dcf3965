#include "runner/plan/batches.hpp"

#include <algorithm>

#include "analysis/summary/precision.hpp"

namespace pexsbm {

int replicates_called_for(const Precision& precision, int most,
                          const std::function<const Measures*(int)>& measures_of) {
  const Measure measure = measure_named(precision.measure);
  std::vector<double> values;
  int finished = 0;
  int wanted = precision.least;
  for (; wanted < most; wanted += std::max(precision.least, wanted / 4)) {
    while (finished < wanted) {
      const Measures* measures = measures_of(++finished);
      if (measures == nullptr) return wanted;
      if (measures->has(measure)) values.push_back((*measures)[measure]);
    }
    if (values.empty() || error_against_target(measure, values) <= precision.se) return wanted;
  }
  return most;
}

}  // namespace pexsbm
