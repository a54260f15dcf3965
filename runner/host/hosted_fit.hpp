#pragma once

#include "analysis/report/fit_report.hpp"
#include "runner/host/session.hpp"
#include "runner/store/fit_record.hpp"

namespace pexsbm::host {

class HostedFit {
 public:
  /// `record` has only its draws, a study's title and a method's name if another sampler drew them.
  HostedFit(FitRecord record, FitSettings settings, std::optional<SummarisedFit> summarised = {});
  HostedFit(const FitRecord& record, std::optional<SummarisedFit> summarised = {});

  const FitDraws& draws() const { return *record_.draws; }
  const FitHeader& header() const { return record_.header; }
  bool is_from_outside() const { return record_.header.settings.empty(); }

  // These may have to summarise the draws first.
  const std::optional<SummarisedFit>& summarised(Session& session);
  /// With a summary of this release.
  const FitRecord& record(Session& session);
  FitReportRequest report_request(Session& session);
  /// Kept, since each of the fit's tables is asked for on its own.
  const Report& findings(Session& session);

 private:
  FitRecord record_;
  FitSettings settings_;
  std::optional<SummarisedFit> summarised_;
  std::optional<Report> findings_;  ///< It refers to `summarised_`.
};

}  // namespace pexsbm::host
