#pragma once

#include "analysis/report/fit_report.hpp"
#include "runner/host/session.hpp"
#include "runner/store/fit_record.hpp"

namespace pexsbm::host {

class HostedFit {
 public:
  explicit HostedFit(FinishedFit fit)
      : record_(std::move(fit.record)), summarised_(std::move(fit.summarised)) {}

  const FitHeader& header() const { return record_.header; }
  bool is_from_outside() const { return record_.header.settings.empty(); }

  /// A copy of its own, which needs no summary.
  Fit unpacked(const Request& request);

  // These may have to summarise the draws first.
  const std::optional<SummarisedFit>& summarised(const Request& request);
  /// With a summary of this release.
  const FitRecord& record(const Request& request);
  FitReportRequest report_request(const Request& request);
  /// Kept, since each of the fit's tables is asked for on its own.
  const Report& findings(const Request& request);

 private:
  FitRecord record_;
  std::optional<SummarisedFit> summarised_;
  std::optional<Report> findings_;  ///< It refers to `summarised_`.
};

}  // namespace pexsbm::host
