#include "runner/store/ledger.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "analysis/text/escape.hpp"
#include "runner/system/threads.hpp"

namespace pexsbm {

Ledger::Ledger(RunDirectory place, Study what)
    : directory(std::move(place)),
      study(std::move(what)),
      fits(plan_fits(study)),
      outcomes(fits.size()) {}

FitFiles Ledger::files(int index) const {
  const auto elsewhere = found_elsewhere.find(index);
  return {elsewhere != found_elsewhere.end() ? elsewhere->second
                                             : directory.fit_file(study, fits[index]),
          study, fits[index]};
}

std::vector<int> Ledger::all() const {
  std::vector<int> indices(fits.size());
  std::iota(indices.begin(), indices.end(), 0);
  return indices;
}

std::vector<int> Ledger::where(std::vector<int> indices,
                               const std::function<bool(const FitOutcome&)>& test) const {
  std::erase_if(indices, [&](int index) { return !test(outcomes[index]); });
  return indices;
}

int Ledger::count(FitState state) const {
  return static_cast<int>(
      std::count_if(outcomes.begin(), outcomes.end(),
                    [&](const FitOutcome& outcome) { return outcome.state == state; }));
}

std::string Ledger::label(int index) const {
  const PlannedFit& fit = fits[index];
  return fmt::format("{}, {} nodes, replicate {}, {}", study.data[fit.data].name, fit.size,
                     fit.replicate, study.methods[fit.method].name);
}

void Ledger::inspect(const std::vector<int>& indices, bool with_measures, int threads) {
  for_each_in_parallel(count_of(indices), threads, [&](int i) {
    FitOutcome& outcome = outcomes[indices[i]];
    if (!outcome.has_measures) outcome = files(indices[i]).inspect(with_measures);
  });
}

Ledger reopened(const Ledger& ledger) {
  std::vector<fs::path> unplaced;
  Ledger fresh = open_ledger(ledger.directory, unplaced);
  std::vector<int> known = ledger.all();
  std::sort(known.begin(), known.end(),
            [&](int a, int b) { return ledger.fits[a].identity < ledger.fits[b].identity; });
  for (const int index : fresh.all()) {
    const std::uint64_t identity = fresh.fits[index].identity;
    auto twin = std::partition_point(known.begin(), known.end(), [&](int other) {
      return ledger.fits[other].identity < identity;
    });
    for (; twin != known.end() && ledger.fits[*twin].identity == identity; ++twin) {
      if (ledger.label(*twin) == fresh.label(index)) fresh.outcomes[index] = ledger.outcomes[*twin];
    }
  }
  return fresh;
}

std::string finishing_command(const RunDirectory& directory) {
  const auto argument = [](const fs::path& path) {
    return quote_for_shell(path.string().starts_with('-') ? ("." / path).string() : path.string());
  };
  return fmt::format("pexsbm run {} --out {}", argument(directory.study_file()),
                     argument(directory.root()));
}

}  // namespace pexsbm
