#include "runner/host/hosted_fit.hpp"

#include "runner/cli/shared_flags.hpp"
#include "runner/schedule/scheduler.hpp"

namespace pexsbm::host {

HostedFit::HostedFit(FitRecord record, FitSettings settings,
                     std::optional<SummarisedFit> summarised)
    : record_(std::move(record)),
      settings_(std::move(settings)),
      summarised_(std::move(summarised)) {}

HostedFit::HostedFit(const FitRecord& record, std::optional<SummarisedFit> summarised)
    : HostedFit(record, fit_settings(record.header), std::move(summarised)) {}

const std::optional<SummarisedFit>& HostedFit::summarised(Session& session) {
  const std::lock_guard lock(mutex_);
  if (!summarised_) {
    summarised_ = summarise_with_progress(record_.draws, settings_,
                                          read_output_options(session.arguments).threads,
                                          session.console, session.should_stop());
  }
  if (record_.summary.version != summary_version) record_.summary = stored_summary(*summarised_);
  return summarised_;
}

const FitRecord& HostedFit::record(Session& session) {
  {
    const std::lock_guard lock(mutex_);
    if (record_.summary.version == summary_version) return record_;
  }
  summarised(session);
  return record_;
}

FitReportRequest HostedFit::report_request(Session& session) {
  const SummarisedFit& whole = *summarised(session);
  return {whole.fit,          whole.summary, header().study, header().method.name, false,
          /*is_stored=*/false};
}

const Report& HostedFit::findings(Session& session) {
  const FitReportRequest request = report_request(session);
  const std::lock_guard lock(mutex_);
  if (!findings_) findings_ = fit_findings(request);
  return *findings_;
}

}  // namespace pexsbm::host
