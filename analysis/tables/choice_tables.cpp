#include "analysis/tables/choice_tables.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "analysis/scores/choice_rule.hpp"
#include "core/options/message.hpp"

namespace pexsbm {
namespace {

bool is_scored(const CandidateModel& candidate) { return !std::isnan(candidate.score); }

/// The one against which the others' differences are given.
const CandidateModel& simplest_scored(const ModelChoice& choice) {
  const auto found = std::ranges::find_if(choice, is_scored);
  return found != choice.end() ? *found : chosen_in(choice);
}

std::string in_words(const Widening& model) {
  std::vector<std::string> parts;
  if (model.block_prior == BlockPrior::learnt) parts.emplace_back("a learnt prior for the blocks");
  if (model.degrees == Degrees::corrected) parts.emplace_back("corrected degrees");
  if (model.hurdle) parts.push_back(name_of(*model.hurdle) + " weights");
  if (parts.empty()) return "the paper's model";
  const std::string last = parts.back();
  parts.pop_back();
  return fmt::format("a model with {}{}{}", fmt::join(parts, ", "), parts.empty() ? "" : " and ",
                     last);
}

std::string options_for(const Widening& model) {
  std::vector<std::string> options{
      option("block_prior", choices_of("block_prior")[static_cast<int>(model.block_prior)]),
      option("degrees", choices_of("degrees")[static_cast<int>(model.degrees)])};
  if (model.hurdle) options.push_back(option("weights", name_of(*model.hurdle)));
  return fmt::to_string(fmt::join(options, " and "));
}

std::string gain_text(const CandidateModel& better, const CandidateModel& simplest) {
  return fmt::format(
      "by {:.0f} in log score (standard error {:.0f}), with about {:.0f} {} against {:.0f}",
      better.score - simplest.score, better.error, better.groups,
      std::round(better.groups) == 1 ? "group" : "groups", simplest.groups);
}

/// Why the simplest candidate was kept.
std::string reason_to_keep(const ModelChoice& choice, const CandidateModel& kept) {
  const CandidateModel* best = &kept;
  for (const CandidateModel& each : choice) {
    if (each.score > best->score) best = &each;
  }
  if (!(best->score - kept.score >
        std::max<double>(errors_to_widen * best->error, least_gain_to_widen)) ||
      best->disagreement_bits <= largest_disagreement_bits)
    return "In short pilot fits, no wider model predicted left-out pairs clearly better.";
  return fmt::format(
      "In short pilot fits, {} predicted left-out pairs better, {}. But its chains disagreed, so "
      "its fit is unlikely to converge. To try it, pass {}.",
      in_words(best->model), gain_text(*best, kept), options_for(best->model));
}

}  // namespace

std::string choice_text(const ModelChoice& choice) {
  if (choice.empty()) return "";
  const CandidateModel& chosen = chosen_in(choice);
  const CandidateModel& simplest = simplest_scored(choice);
  std::string text = fmt::format("The fit uses {}. ", in_words(chosen.model));
  if (!is_scored(chosen)) return text + "It is the only candidate that suits the network.";
  if (&simplest != choice.data() && !choice.front().model.hurdle)
    text += "The paper's normal law does not suit weights with this many zeros or ties. ";
  if (&chosen == &simplest) return text + reason_to_keep(choice, chosen);
  return text + fmt::format("In short pilot fits it predicted left-out pairs better than {}, {}.",
                            in_words(simplest.model), gain_text(chosen, simplest));
}

Table models_table(const ModelChoice& choice) {
  Table table{"The candidate models",
              {"model", "chosen", "groups", "score", "difference", "standard error",
               "disagreement (bits)"}};
  for (const CandidateModel& each : choice) {
    table.rows.push_back({each.model.name(), each.is_chosen ? "yes" : "no", fixed(each.groups, 1),
                          fixed(each.score, 1),
                          fixed(each.score - simplest_scored(choice).score, 1),
                          fixed(each.error, 1), fixed(each.disagreement_bits, 2)});
  }
  table.note = fmt::format(
      "The figures are those of short pilot fits. The score adds up the log predictive of each "
      "pair given all others, so higher is better. A wider model must gain at least {}, and at "
      "least {} standard errors, or {} if its chains disagree by more than {} bits. Any gain will "
      "do if it halves the number of groups. A model without figures does not suit the weights.",
      least_gain_to_widen, errors_to_widen, errors_despite_disagreement, largest_disagreement_bits);
  return table;
}

DataTable models_data(const ModelChoice& choice) {
  std::vector<Row> rows;
  for (const CandidateModel& each : choice) {
    rows.push_back({each.model.name(), each.is_chosen ? 1 : 0, each.groups, each.score,
                    each.score - simplest_scored(choice).score, each.error});
  }
  return DataTable::of(
      {"model", "chosen", {"groups", ColumnType::real}, "score", "difference", "se"},
      std::move(rows));
}

}  // namespace pexsbm
