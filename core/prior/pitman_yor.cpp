// The H-DP (sigma = 0), the H-NSP (theta = 0) and the hierarchical Pitman-Yor process share an urn.

#include "core/prior/hierarchical.hpp"

namespace pexsbm {
namespace {

class PitmanYorUrn {
 public:
  PitmanYorUrn(double theta, double sigma) : theta_(theta), sigma_(sigma) {}

  UrnStep step(int items, int clusters) const {
    const double join = 1 / (theta_ + items);
    return {join, (theta_ + clusters * sigma_) * join};
  }

  double log_w(int items, int clusters) const {
    const double opened = sigma_ == 0 ? (clusters - 1) * std::log(theta_)
                                      : (clusters - 1) * std::log(sigma_) +
                                            log_rising(theta_ / sigma_ + 1, clusters - 1);
    return opened - log_rising(theta_ + 1, items - 1);
  }

 private:
  double theta_;
  double sigma_;
};

UrnParameter concentration(Tier tier, const char* name, Value fallback) {
  return {
      tier,
      UrnRole::concentration,
      {.name = name, .fallback = fallback, .upper = 1e12, .hyperprior = Hyperprior::Family::gamma}};
}

UrnParameter discount(Tier tier, const char* name, double fallback, bool zero_allowed) {
  return {tier,
          UrnRole::discount,
          {.name = name,
           .fallback = fallback,
           .upper = 1,
           .lower_allowed = zero_allowed,
           .hyperprior = Hyperprior::Family::beta}};
}

}  // namespace

PriorKind hdp_prior() {
  return hierarchical_kind<PitmanYorUrn>(
      "hdp", {concentration(Tier::subgroups, "theta", Hyperprior{Hyperprior::Family::gamma, 5, 10}),
              concentration(Tier::groups, "theta0", Hyperprior{Hyperprior::Family::gamma, 12, 3})});
}

PriorKind hnsp_prior() {
  return hierarchical_kind<PitmanYorUrn>("hnsp", {discount(Tier::subgroups, "sigma", 0.2, false),
                                                  discount(Tier::groups, "sigma0", 0.8, false)});
}

PriorKind hpy_prior() {
  return hierarchical_kind<PitmanYorUrn>("hpy", {concentration(Tier::subgroups, "theta", 0.5),
                                                 concentration(Tier::groups, "theta0", 2.0),
                                                 discount(Tier::subgroups, "sigma", 0.1, true),
                                                 discount(Tier::groups, "sigma0", 0.25, true)});
}

}  // namespace pexsbm
