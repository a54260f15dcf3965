#include "runner/store/fit_files.hpp"

#include <fmt/format.h>

#include "core/support/errors.hpp"
#include "experiments/study/write_study.hpp"
#include "runner/engine/pilots.hpp"
#include "runner/store/migrations.hpp"
#include "runner/store/rounds_text.hpp"
#include "runner/store/run_directory.hpp"

namespace pexsbm {

FitHeader header_of(const Study& study, const PlannedFit& fit, const FitDraws& draws) {
  const DataEntry& entry = study.data[fit.data];
  const CommandMethod* own = study.methods[fit.method].command();
  double seconds = 0;
  for (const ChainDraws& chain : draws.chains) seconds += chain.seconds;
  return {.study = study.title,
          .data = entry.name,
          .data_position = entry.position,
          .edges = entry.edges,
          .data_settings = data_settings(entry),
          .fingerprint = fingerprint_of(draws.instance),
          .method = study.methods[fit.method],
          .settings = method_settings(study.methods[fit.method]),
          .key = key_of(study, fit),
          .identity = fit.identity,
          .sampling_seconds = seconds,
          .history = draws.history,
          .levels = fit.levels,
          .release = PEXSBM_VERSION,
          .method_fingerprint = own != nullptr ? own->whole_fingerprint() : "",
          .generator_fingerprint = entry.generator ? entry.generator->whole_fingerprint() : "",
          .choice = draws.choice};
}

fs::path FitFiles::sibling(const std::string& ending) const {
  return fs::path(path_).replace_extension(ending);
}

fs::path FitFiles::checkpoint_file(int chain) const {
  return sibling(chain < 0 ? fmt::format(".pilot{}.checkpoint", pilot_chain(chain))
                           : fmt::format(".chain{}.checkpoint", chain));
}

int FitFiles::first_chains() const {
  const ModelMethod* model = method().model();
  return model == nullptr ? 0 : model->sampler.chains;
}

std::string FitFiles::difference_from(const FitHeader& header) const {
  if (header.key.seed != study_.seed)
    return fmt::format("seed is {} there and {} here", header.key.seed, study_.seed);
  std::string difference =
      first_difference(defining_settings(header.method), defining_settings(method()));
  if (!difference.empty()) return difference;
  if (header.key != key_of(study_, fit_) || header.levels != fit_.levels)
    return "it is the fit of another network or replicate";
  if (has_network_of(header)) return "";
  return skips_pairs(study_.data[fit_.data], fit_.size, fit_.levels)
             ? "it was fitted to another network; if an earlier release drew that, set every_pair "
               "= true"
             : "it was fitted to another network";
}

bool FitFiles::has_network_of(const FitHeader& header) const {
  const DataEntry& entry = study_.data[fit_.data];
  if (entry.generator) return header.data_settings == data_settings(entry);
  const bool use_layers = method().use_layers;
  if (const NetworkFile* file =
          entry.files.empty() ? nullptr : entry.file_of(fit_.size, fit_.replicate)) {
    // A stored study must open without its input files.
    if (entry.holdout == 0 && !entry.permute_layers && entry.hide == 0 && !entry.is_two_role() &&
        use_layers)
      return header.fingerprint == file->fingerprint;
    if (!file->contents && !fs::exists(file->network)) return true;
  }
  return header.fingerprint == fingerprint_of(instance_of(study_, fit_));
}

void FitFiles::refuse_other_programs(const StoredFile& file) const {
  const DataEntry& entry = study_.data[fit_.data];
  const CommandMethod* own = method().command();
  if (!entry.generator && own == nullptr) return;
  const FitHeader header = file.outline().header;
  const bool has_other_generator =
      entry.generator && entry.generator->differs_from(header.generator_fingerprint);
  if (has_other_generator || (own != nullptr && own->differs_from(header.method_fingerprint))) {
    throw InputError(fmt::format(
        "{} was made by another version of the program of '{}'. Nothing was changed; {}",
        path_.string(), has_other_generator ? entry.name : method().name, how_to_redo()));
  }
}

FitOutcome FitFiles::outcome_without_draws() const {
  FitOutcome outcome{.open_rounds = load_rounds()};
  outcome.needs_choice = method().chooses_model() && !load_text(choice_file());
  bool has_begun =
      !outcome.open_rounds.empty() || (method().chooses_model() && !outcome.needs_choice);
  for (int chain = outcome.needs_choice ? -most_pilot_chains : 0; chain < first_chains(); ++chain)
    has_begun = has_begun || fs::exists(checkpoint_file(chain));
  outcome.state = fs::exists(failure_file()) ? FitState::failed
                  : has_begun                ? FitState::partial
                                             : FitState::missing;
  return outcome;
}

FitOutcome FitFiles::inspect(bool with_measures) const {
  const auto file = StoredFile::read(path_);
  if (!file) return outcome_without_draws();
  if (!file->intact) return {FitState::damaged};
  refuse_other_programs(*file);
  // A different identity does not prove a different fit: another release may hash the same settings
  // differently, and a file may not record its identity. So the settings are compared.
  if (file->identity != fit_.identity) {
    const std::string difference = difference_from(file->outline().header);
    if (!difference.empty()) {
      throw InputError(fmt::format("{} belongs to a different study: {}. Nothing was changed",
                                   path_.string(), difference));
    }
  }
  if (file->summary_version == summary_version) {
    if (!with_measures && !method().goes_in_rounds()) return {FitState::done, true, true};
    FitOutcome outcome = outcome_of(file->outline());
    outcome.has_measures = with_measures;
    return outcome;
  }
  if (fs::exists(failure_file())) return {FitState::failed, true};
  return {file->summary_version == 0 ? FitState::partial : FitState::done, true};
}

FitOutcome FitFiles::outcome_of(const FitRecord& record) const {
  FitOutcome outcome{FitState::done,
                     true,
                     true,
                     true,
                     record.summary.measures,
                     record.header.sampling_seconds,
                     record.summary.seconds};
  outcome.release = record.header.release;
  const RoundHistory& history = record.header.history;
  if (history.rounds.empty()) return outcome;
  const RoundDecision decision =
      decide_after_round(history, outcome.measures, method().model()->sampler);
  if (decision.problem.empty()) return outcome;
  outcome.problem = decision.problem;
  outcome.open_rounds = load_rounds();
  if (outcome.open_rounds.size() <= history.rounds.size())
    outcome.open_rounds = history.with_next();
  outcome.goes_on = decision.goes_on() && !is_write_protected(path_);
  outcome.is_current = !outcome.goes_on;
  if (outcome.goes_on) outcome.state = FitState::partial;
  return outcome;
}

void FitFiles::remove_failure() const {
  std::error_code ignored;
  fs::remove(failure_file(), ignored);
}

void FitFiles::remove_leftovers() const {
  remove_failure();
  std::error_code ignored;
  if (method().chooses_model()) {
    remove_pilots();
    fs::remove(choice_file(), ignored);
  }
  int chains = first_chains();
  if (method().goes_in_rounds()) {
    fs::remove(rounds_file(), ignored);
    // A pool has more chains, and all of them were saved, so their files have no gaps.
    while (fs::exists(checkpoint_file(chains), ignored)) ++chains;
  }
  while (chains-- > 0) fs::remove(checkpoint_file(chains), ignored);
}

void FitFiles::save_checkpoint(int chain, const Checkpoint& checkpoint) const {
  const std::string bytes = encode_checkpoint(checkpoint);
  write_file(checkpoint_file(chain), bytes + seal_for(bytes, fit_.identity + chain));
}

std::optional<Checkpoint> FitFiles::load_checkpoint(int chain, Console& console) const {
  const fs::path path = checkpoint_file(chain);
  const auto bytes = read_file(path);
  if (!bytes) return std::nullopt;
  const Seal seal = check_seal(*bytes);
  const bool intact = seal.state == Seal::State::intact;
  refuse_unreadable_format(path.string(), seal.format);
  if (intact && seal.identity == fit_.identity + chain)
    return decode_checkpoint_of_format(std::string_view(*bytes).substr(0, seal.content_size),
                                       seal.format);
  console.warn(fmt::format("{} is {}; it was set aside as {}, and its chain starts again",
                           path.string(), intact ? "from another fit" : "damaged",
                           set_aside(path).filename().string()));
  return std::nullopt;
}

void FitFiles::save_text(const fs::path& path, const std::string& text) const {
  write_file(path, text + seal_for(text, fit_.identity));
}

std::optional<std::string> FitFiles::load_text(const fs::path& path) const {
  const auto bytes = read_file(path);
  if (!bytes) return std::nullopt;
  const Seal seal = check_seal(*bytes);
  refuse_unreadable_format(path.string(), seal.format);
  if (seal.state != Seal::State::intact || seal.identity != fit_.identity) return std::nullopt;
  return bytes->substr(0, seal.content_size);
}

void FitFiles::save_rounds(const Rounds& rounds) const {
  save_text(rounds_file(), rounds_text(rounds));
}

Rounds FitFiles::load_rounds() const {
  const auto text = method().goes_in_rounds() ? load_text(rounds_file()) : std::nullopt;
  return text ? parse_rounds(*text) : Rounds();
}

void FitFiles::remove_pilots() const {
  std::error_code ignored;
  for (int number = 0; number < most_pilot_chains; ++number)
    fs::remove(checkpoint_file(pilot_chain(number)), ignored);
}

void FitFiles::save_choice(const ModelChoice& choice) const {
  save_text(choice_file(), to_stored_text(choice));
  remove_pilots();
}

ModelChoice FitFiles::load_choice() const {
  if (!method().chooses_model()) return {};
  if (const auto text = load_text(choice_file())) return parse_choice(*text);
  const auto file = StoredFile::read(path_);
  return file && file->intact ? file->outline().header.choice : ModelChoice();
}

}  // namespace pexsbm
