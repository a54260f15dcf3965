#include <set>

#include "experiments/study/instances.hpp"
#include "experiments/study/parse_entries.hpp"

namespace pexsbm {

void read_factors(Keys& keys, DataEntry& entry) {
  for (const FactorInfo& info : factor_infos()) {
    const auto given = keys.reals(info.name);
    if (!given) continue;
    const std::set<double> distinct(given->begin(), given->end());
    if (distinct.empty() || distinct.size() < given->size())
      keys.refuse(info.name, info.name + " must list at least one level, and none twice");
    for (const double level : distinct)
      keys.blaming(info.name, [&] { check_level(info.factor, level); });
    entry.factors[info.factor].assign(distinct.begin(), distinct.end());
  }
}

void check_factors(const Keys& keys, const DataEntry& entry) {
  using enum Factor;
  std::string blamed = "sizes";
  for (const FactorInfo& info : factor_infos()) {
    if (!entry.factors.contains(info.factor)) continue;
    keys.blaming(info.name, [&] { check_factor_is_taken(entry, info.factor); });
    // A density that thins the means cannot have put one out of range.
    const bool is_harmless = info.factor == layer_noise ||
                             (info.factor == density && entry.factors.at(density).back() <= 1);
    if (!is_harmless) blamed = info.name;
  }
  if (entry.generator && entry.generator->takes("mean_degree") && !keys.has("mean_degree"))
    keys.refuse("command", "command has {mean_degree}, but the data gives no mean_degree");
  if (entry.factors.contains(signal)) {
    // No scaling mends a mean that the signal has made negative.
    DataEntry thinned = entry;
    thinned.factors = {{signal, entry.factors.at(signal)}, {density, {1e-6}}};
    try {
      check_conditions(thinned);
    } catch (const InputError&) {
      blamed = "signal";
    }
  }
  keys.blaming(blamed, [&] { check_conditions(entry); });
}

}  // namespace pexsbm
