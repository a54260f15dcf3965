#include "runner/services/services.hpp"
#include "runner/services/side_directory.hpp"

namespace pexsbm {
namespace {

/// Leaves out the folders that all the fits lie in, since a report may be sent to others.
void shorten_labels(std::vector<NamedFit>& fits) {
  std::vector<fs::path> paths;
  paths.reserve(fits.size());
  for (const NamedFit& each : fits) paths.push_back(fs::canonical(each.name));
  fs::path common = paths.front().parent_path();
  for (const fs::path& path : paths) {
    while (*path.parent_path().lexically_relative(common).begin() == "..")
      common = common.parent_path();
  }
  for (std::size_t i = 0; i < fits.size(); ++i) fits[i].label = paths[i].lexically_relative(common);
}

}  // namespace

void compare_stored_fits(const Request& request) {
  const Options& options = request.options;
  std::optional<SideDirectory> out;
  if (options.has("out"))
    out.emplace(options, "compare", std::vector<std::string>{"comparison.csv"});
  const OutputOptions output = request.output();
  std::vector<NamedFit> fits;
  Settings sources;
  std::set<std::string> releases;
  for (const std::string& path : options.value<std::vector<std::string>>("fits")) {
    FitRecord record = load_fit(path);
    Fit fit = unpack_with_current_summary(record, request);
    fits.push_back({path, std::move(fit), record.summary.measures});
    sources.emplace_back("other fits", fingerprint_of_fit(record.header));
    releases.insert(record.header.release);
  }
  shorten_labels(fits);
  // So a comparison may gain fits, and never loses one.
  if (out) out->expect(sources);
  Report report = comparison_report(fits, output.threads, request.monitor());
  if (!out) return show_report(report, report.tables(), request.console);
  report.program = made_by(releases);
  out->mark();
  publish_report(out->path(), report, report.tables(), {}, output, request.console);
}

}  // namespace pexsbm
