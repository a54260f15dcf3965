#include "runner/host/hosted_fit.hpp"

#include "core/control/forks.hpp"
#include "runner/schedule/scheduler.hpp"

namespace pexsbm::host {
namespace {

/// Guards what any fit makes when it is first needed. The work itself is done outside it, so that
/// a fork neither waits for that nor leaves its child a fit that is locked.
std::mutex lazy_parts;
[[maybe_unused]] const bool forks_wait_for_parts = hold_during_forks<lazy_parts>();

template <class Part, class Make>
const std::optional<Part>& made_once(std::optional<Part>& part, const Make& make) {
  if (const std::lock_guard lock(lazy_parts); part) return part;
  Part made = make();
  const std::lock_guard lock(lazy_parts);
  if (!part) part.emplace(std::move(made));
  return part;
}

}  // namespace

Fit HostedFit::unpacked(const Request& request) {
  // The header of another sampler's draws lacks their settings.
  return {record_.draws,
          is_from_outside() ? summarised(request)->fit.settings() : fit_settings(record_.header),
          request.monitor()};
}

const std::optional<SummarisedFit>& HostedFit::summarised(const Request& request) {
  made_once(summarised_, [&] {
    return summarise_with_progress(record_.draws, fit_settings(record_.header),
                                   request.output().threads, request.console, request.should_stop);
  });
  const std::lock_guard lock(lazy_parts);
  if (record_.summary.version != summary_version) record_.summary = stored_summary(*summarised_);
  return summarised_;
}

const FitRecord& HostedFit::record(const Request& request) {
  {
    const std::lock_guard lock(lazy_parts);
    if (record_.summary.version == summary_version) return record_;
  }
  summarised(request);
  return record_;
}

FitReportRequest HostedFit::report_request(const Request& request) {
  const SummarisedFit& whole = *summarised(request);
  return {whole.fit,          whole.summary, header().study, header().method.name, false,
          /*is_stored=*/false};
}

const Report& HostedFit::findings(const Request& request) {
  return *made_once(findings_, [&] { return fit_findings(report_request(request)); });
}

}  // namespace pexsbm::host
