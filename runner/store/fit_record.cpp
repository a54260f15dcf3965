#include "runner/store/fit_record.hpp"

#include "core/support/registry.hpp"

namespace pexsbm {

StoredSummary stored_summary(const SummarisedFit& summarised) {
  return {summary_version, summarised.summary.measures, summarised.summary.estimate,
          summarised.seconds};
}

FitSettings fit_settings(const Method& method, const std::string& edges) {
  if (method.model() != nullptr) return FitSettings::of(*method.model());
  FitSettings settings{.edges = LikelihoodSettings{edges, {}}};
  if (const CommandMethod* own = method.command()) {
    settings.estimate = own->estimate;
    settings.max_groups = own->max_groups;
  }
  return settings;
}

FitSettings fit_settings(const FitHeader& header) {
  return fit_settings(header.method, header.edges);
}

std::vector<std::string> parameter_names(const Method& method, const FitDraws& draws) {
  if (method.model() == nullptr) return {};
  return names_in(method.model()
                      ->as_chosen(draws.choice)
                      .drawn_parameters(draws.instance.all.nodes.modes.empty() ? 1 : 2));
}

}  // namespace pexsbm
