#include "core/sampler/settings.hpp"

#include <vector>

#include "core/model/registry.hpp"

namespace pexsbm {
namespace {

struct Choice {
  std::string name;
};

// In the order of the enumerators.
const std::vector<Choice> sampler_names{{"auto"}, {"gibbs"}};
const std::vector<Choice> start_names{{"spread"}, {"singletons"}, {"one"}};
const std::vector<Choice> estimate_names{{"vi"}, {"bound"}};

template <class Enum>
Enum parse_choice(const std::vector<Choice>& choices, const std::string& name, const char* what) {
  return static_cast<Enum>(&find_named(choices, name, what) - choices.data());
}

}  // namespace

void SamplerSettings::set_length(std::optional<int> given_sweeps,
                                 std::optional<int> given_burn_in) {
  sweeps = given_sweeps.value_or(sweeps);
  burn_in = given_burn_in.value_or(burn_in < sweeps ? burn_in : sweeps / 5);
}

void SamplerSettings::check() const {
  chains_range.check(chains);
  sweeps_range.check(sweeps);
  thin_range.check(thin);
  max_groups_range.check(max_groups);
  burn_in_range.check(burn_in);
  if (burn_in >= sweeps) {
    throw InputError("the burn-in (" + std::to_string(burn_in) + ") must be less than sweeps (" +
                     std::to_string(sweeps) + "), which counts it");
  }
  if (draws() < 1) throw InputError("thin (" + std::to_string(thin) + ") leaves no draw");
  if (static_cast<double>(draws() + warmup_draws()) * chains > 1e8) {
    throw InputError("a fit can keep at most 100 million draws after thinning");
  }
}

SamplerKind parse_sampler_kind(const std::string& name) {
  return parse_choice<SamplerKind>(sampler_names, name, "sampler");
}
Start parse_start(const std::string& name) {
  return parse_choice<Start>(start_names, name, "init");
}
EstimateKind parse_estimate_kind(const std::string& name) {
  return parse_choice<EstimateKind>(estimate_names, name, "estimate");
}
std::string name_of(SamplerKind kind) { return sampler_names[static_cast<int>(kind)].name; }
std::string name_of(Start start) { return start_names[static_cast<int>(start)].name; }
std::string name_of(EstimateKind kind) { return estimate_names[static_cast<int>(kind)].name; }

}  // namespace pexsbm
