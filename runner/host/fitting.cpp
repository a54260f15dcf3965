// The calls that make, store and open a fit.

#include "core/support/registry.hpp"
#include "runner/host/hosted_fit.hpp"
#include "runner/store/stored_file.hpp"

namespace pexsbm::host {
namespace {

template <auto Service>
FitHandle make_fit(const Request& request) {
  auto fit = std::make_shared<HostedFit>(Service(request));
  // A service that writes a report has given its warnings.
  if (request.options.has("out")) return fit;
  for (const std::string& warning : fit->findings(request).warnings)
    request.console.warn(warning, Tone::failed_check);
  return fit;
}

}  // namespace

FitHandle fit(Call call) { return serve(std::move(call), make_fit<fit_network>); }

FitHandle summarize_draws(Call call) {
  return serve(std::move(call), make_fit<pexsbm::summarize_draws>);
}

FitHandle open_fit(Call call) {
  return serve(std::move(call), [](const Request& request) {
    auto fit =
        std::make_shared<HostedFit>(FinishedFit{load_fit(request.options.value("path")), {}});
    const std::string problem = convergence_problem(fit->record(request).summary.measures);
    if (!problem.empty())
      request.console.warn("the draws may not describe the posterior: " + problem,
                           Tone::failed_check);
    if (fit->record(request).summary.measures[Measure::misfit] == 1)
      request.console.warn("the model misses a feature of the network; see fit_checks",
                           Tone::failed_check);
    return fit;
  });
}

FitHandle restore_fit(std::string bytes, Call call) {
  return serve(std::move(call), [&](const Request& /*request*/) {
    const StoredFile file = StoredFile::parse("the saved fit", std::move(bytes));
    if (!file.intact) throw InputError("the saved fit is damaged");
    return std::make_shared<HostedFit>(FinishedFit{file.record(), {}});
  });
}

std::string stored_bytes(HostedFit& fit, Call call) {
  if (fit.is_from_outside()) return "";
  return serve(std::move(call), [&](const Request& request) {
    const StoredFile file = StoredFile::of("", fit.record(request));
    return file.bytes + file.seal();
  });
}

void save_fit(HostedFit& fit, Call call) {
  serve_call(std::move(call), [&](const Request& request) {
    const std::string extension = request.options.value<fs::path>("path").extension();
    if (fit.is_from_outside())
      throw InputError("only our own fits are stored; give `out` when summarising other draws");
    if (contains({".rds", ".RDS", ".Rds", ".pkl", ".pickle"}, extension))
      throw InputError("`path` must be a directory or end in .h5; the language itself writes " +
                       extension);
    extension == ".h5" ? save_fit_file(request, fit.record(request))
                       : save_fit_directory(request, fit.record(request), fit.summarised(request));
  });
}

}  // namespace pexsbm::host
