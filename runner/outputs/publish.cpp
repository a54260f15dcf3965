#include "runner/outputs/publish.hpp"

#include <fmt/format.h>

#include <utility>

#include "analysis/tables/caveats.hpp"
#include "core/support/registry.hpp"
#include "runner/outputs/without_folders.hpp"
#include "runner/system/threads.hpp"

namespace pexsbm {
namespace {

struct OutputFile {
  std::string name;
  std::function<void(const TextSink&)> write;
};

/// Those that the last report showed and this one lacks. A user's own, or one that was edited,
/// stays.
void remove_outdated_figures(const fs::path& directory, const std::vector<OutputFile>& files) {
  const std::string last_report = read_file(directory / "report.html").value_or("");
  std::error_code ignored;
  for (const auto& entry : fs::directory_iterator(directory / "figures", ignored)) {
    const fs::path& path = entry.path();
    if (path.extension() != ".svg" || !entry.is_regular_file(ignored) ||
        entry_named(files, "figures/" + path.filename().string()) != nullptr)
      continue;
    if (page_shows(last_report, {path.stem(), "", read_file(path).value_or("")}))
      fs::remove(path, ignored);
  }
}

}  // namespace

ForEach OutputOptions::for_each() const {
  return [threads = threads](int count, const std::function<void(int)>& action) {
    for_each_in_parallel(count, threads, action);
  };
}

std::string made_by(const std::set<std::string>& releases_of_draws) {
  const std::set<std::string> own{PEXSBM_VERSION};
  if (releases_of_draws.empty() || releases_of_draws == own) return releases_text(own);
  return fmt::format("{}, from draws of {}", releases_text(own), releases_text(releases_of_draws));
}

void show_report(const Report& report, const std::vector<Table>& printed, Console& console) {
  for (const std::string& note : report.notes) console.note(note);
  console.show_result(to_terminal(spelt(report, as_flag), printed));
  for (const std::string& warning : report.warnings) console.warn(warning, Tone::failed_check);
  if (!report.next_step.empty()) console.advise(report.next_step);
}

void publish_report(const fs::path& directory, Report& report, const std::vector<Table>& printed,
                    const std::vector<std::string>& optional_files, const OutputOptions& options,
                    Console& console) {
  constexpr std::size_t bytes_written_at_once = 1U << 16U;
  const std::vector<ReportFile> tables = std::move(report.files);
  std::vector<OutputFile> files;
  files.reserve(tables.size());
  for (const ReportFile& file : tables)
    files.push_back({file.name, [&](const TextSink& sink) { write_csv(file.table, sink); }});
  Report page = spelt(report, as_flag);
  // People send these files to others, who should not learn the names of their folders.
  for (std::string& warning : page.warnings) warning = without_folders(warning, directory);
  files.push_back({"report.html", [&](const TextSink& sink) { sink(to_html(page)); }});
  files.push_back({"tables.md", [&](const TextSink& sink) { sink(to_markdown(page)); }});
  files.push_back({"tables.tex", [&](const TextSink& sink) { sink(to_latex(page)); }});
  for (const Section& section : report.sections) {
    for (const Figure& figure : section.figures)
      files.push_back(
          {"figures/" + figure.name + ".svg", [&](const TextSink& sink) { sink(figure.svg); }});
  }
  remove_outdated_figures(directory, files);
  std::error_code ignored;
  for (const std::string& name : optional_files) {
    if (entry_named(files, name) == nullptr) fs::remove(directory / name, ignored);
  }
  for_each_in_parallel(count_of(files), options.threads, [&](int index) {
    AtomicFile file(directory / files[index].name);
    std::string waiting;
    files[index].write([&](std::string_view text) {
      if (waiting.append(text).size() >= bytes_written_at_once)
        file.write(std::exchange(waiting, {}));
    });
    file.write(waiting);
    file.commit(/*sync=*/false);
  });

  show_report(report, printed, console);
  console.note(fmt::format("Results are in {}; report.html shows them.", directory.string()));
}

}  // namespace pexsbm
