#include "core/model/model_choice.hpp"

#include <algorithm>
#include <sstream>
#include <stdexcept>

namespace pexsbm {
namespace {

constexpr const char* choice_header = "model,chosen,groups,score,se,disagreement";

std::vector<Widening> every_widening() {
  std::vector<Widening> all;
  for (const std::optional<Weights> hurdle : {std::optional<Weights>(),
                                              {Weights::negative_binomial},
                                              {Weights::lognormal},
                                              {Weights::sparse_normal}}) {
    for (const BlockPrior prior : {BlockPrior::fixed, BlockPrior::learnt}) {
      for (const Degrees degrees : {Degrees::equal, Degrees::corrected})
        all.push_back({prior, degrees, hurdle});
    }
  }
  return all;
}

}  // namespace

std::string Widening::name() const {
  std::string name;
  if (block_prior == BlockPrior::learnt) name += "+learnt";
  if (degrees == Degrees::corrected) name += "+corrected";
  if (hurdle) name += "+" + name_of(*hurdle);
  return name.empty() ? "paper" : name.substr(1);
}

Widening Widening::named(const std::string& name) {
  for (const Widening& each : every_widening()) {
    if (each.name() == name) return each;
  }
  throw std::runtime_error("no model is called " + name);
}

int Widening::steps() const {
  return (block_prior == BlockPrior::learnt ? 1 : 0) + (degrees == Degrees::corrected ? 1 : 0) +
         (hurdle ? 1 : 0);
}

LikelihoodSettings Widening::applied_to(LikelihoodSettings stated) const {
  stated.block_prior = block_prior;
  stated.degrees = degrees;
  stated.weights = hurdle;
  return stated.completed();
}

std::vector<Widening> widenings_of(const LikelihoodSettings& stated, OpenParts open) {
  const WeightDomain domain = stated.kind().domain;
  const auto is_candidate = [&](const Widening& each) {
    const bool keeps_stated = (open.block_prior || each.block_prior == stated.block_prior) &&
                              (open.degrees || each.degrees == stated.degrees) &&
                              (open.weights || each.hurdle == stated.weights);
    const bool suits_weights = each.hurdle
                                   ? takes(*each.hurdle, domain)
                                   : domain != WeightDomain::real || each.degrees == Degrees::equal;
    // Where both are open, corrected degrees come only with a learnt prior, to save a pilot fit.
    const bool is_passed_over = open.block_prior && open.degrees &&
                                each.degrees == Degrees::corrected &&
                                each.block_prior == BlockPrior::fixed;
    return keeps_stated && suits_weights && !is_passed_over;
  };
  std::vector<Widening> candidates = every_widening();
  std::erase_if(candidates, std::not_fn(is_candidate));
  std::ranges::stable_sort(candidates, {}, &Widening::steps);
  return candidates;
}

const CandidateModel& chosen_in(const ModelChoice& choice) {
  return *std::ranges::find_if(choice, &CandidateModel::is_chosen);
}

std::string to_stored_text(const ModelChoice& choice) {
  std::string text = choice_header;
  for (const CandidateModel& each : choice) {
    text += '\n' + each.model.name() + (each.is_chosen ? ",1" : ",0");
    for (const double value : {each.groups, each.score, each.error, each.disagreement_bits})
      text += ',' + to_text(value);
  }
  return text + '\n';
}

ModelChoice parse_choice(const std::string& text) {
  std::istringstream lines(text);
  std::string line;
  std::getline(lines, line);
  const bool has_header = line == choice_header;
  ModelChoice choice;
  while (has_header && std::getline(lines, line)) {
    std::istringstream cells(line);
    const auto cell = [&] {
      std::string found;
      std::getline(cells, found, ',');
      return found;
    };
    const auto number_in = [&] {
      const Value value = parse_value(cell());
      return std::holds_alternative<double>(value) ? std::get<double>(value) : not_a_number;
    };
    choice.push_back({Widening::named(cell()), cell() == "1", number_in(), number_in(), number_in(),
                      number_in()});
  }
  if (std::ranges::count_if(choice, &CandidateModel::is_chosen) != 1)
    throw std::runtime_error("the table of models does not choose one");
  return choice;
}

}  // namespace pexsbm
