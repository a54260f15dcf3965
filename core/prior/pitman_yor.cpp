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

Parameter concentration(const char* name, Value fallback) {
  return {
      .name = name, .fallback = fallback, .upper = 1e12, .hyperprior = Hyperprior::Family::gamma};
}

Parameter discount(const char* name, double fallback, bool zero_allowed) {
  return {.name = name,
          .fallback = fallback,
          .upper = 1,
          .lower_allowed = zero_allowed,
          .hyperprior = Hyperprior::Family::beta};
}

template <PriorKind (*kind)()>
std::unique_ptr<Prior> make_pitman_yor(const Parameters& parameters, int /*layer_count*/) {
  return std::make_unique<Hierarchy<PitmanYorUrn>>(kind().parameters, parameters);
}

}  // namespace

PriorKind hdp_prior() {
  return {"hdp",
          {concentration("theta", Hyperprior{Hyperprior::Family::gamma, 5, 10}),
           concentration("theta0", Hyperprior{Hyperprior::Family::gamma, 12, 3})},
          make_pitman_yor<hdp_prior>};
}

PriorKind hnsp_prior() {
  return {"hnsp",
          {discount("sigma", 0.2, false), discount("sigma0", 0.8, false)},
          make_pitman_yor<hnsp_prior>};
}

PriorKind hpy_prior() {
  return {"hpy",
          {concentration("theta", 0.5), concentration("theta0", 2.0), discount("sigma", 0.1, true),
           discount("sigma0", 0.25, true)},
          make_pitman_yor<hpy_prior>};
}

}  // namespace pexsbm
