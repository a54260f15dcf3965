#include "core/model/parameters.hpp"

#include <array>
#include <charconv>
#include <cmath>
#include <numbers>

#include "core/numeric/special.hpp"
#include "core/options/message.hpp"
#include "core/support/registry.hpp"

namespace pexsbm {
namespace {

std::string shortest(double x) {
  std::array<char, 32> buffer{};
  return {buffer.data(), std::to_chars(buffer.data(), buffer.data() + buffer.size(), x).ptr};
}

const char* family_name(Hyperprior::Family family) {
  return family == Hyperprior::Family::gamma ? "gamma" : "beta";
}

std::optional<double> whole_text_as_number(std::string_view text) {
  while (text.starts_with(' ')) text.remove_prefix(1);
  double x = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), x);
  if (error != std::errc() || end != text.data() + text.size()) return std::nullopt;
  return x;
}

}  // namespace

double Hyperprior::mean() const {
  if (family == Family::normal) return first;
  if (family == Family::lognormal) return std::exp(first);
  return family == Family::gamma ? first / second : first / (first + second);
}

double Hyperprior::log_density(double x) const {
  if (family == Family::gamma) {
    return first * std::log(second) - log_gamma(first) + (first - 1) * std::log(x) - second * x;
  }
  if (family != Family::beta) {
    const bool is_log = family == Family::lognormal;
    const double z = ((is_log ? std::log(x) : x) - first) / second;
    return -(z * z + std::log(2 * std::numbers::pi)) / 2 - std::log(is_log ? second * x : second);
  }
  return (first - 1) * std::log(x) + (second - 1) * std::log1p(-x) - log_beta(first, second);
}

void Parameter::check(const Value& value) const {
  const auto refuse = [&](const std::string& need) {
    throw InputError(option_called(name) + " must be " + need + ", not " + to_text(value));
  };
  if (const auto* given = std::get_if<Hyperprior>(&value)) {
    if (hyperprior != given->family) {
      refuse(hyperprior ? std::string("a number or a ") + family_name(*hyperprior) + " hyperprior"
                        : "a number");
    }
    const auto usable = [](double x) { return x >= 1e-6 && x <= 1e9; };
    if (!usable(given->first) || !usable(given->second)) {
      refuse("a hyperprior whose two numbers are positive (from 1e-06 to 1e+09)");
    }
  } else if (const auto* x = std::get_if<double>(&value)) {
    const bool inside = (*x > lower || (lower_allowed && *x == lower)) && *x < upper;
    if (inside && (!whole || *x == std::floor(*x))) return;
    std::string need = whole ? "a whole number" : "a number";
    if (std::isfinite(lower))
      need += (lower_allowed ? " of at least " : " above ") + shortest(lower);
    if (std::isfinite(upper)) need += " and below " + shortest(upper);
    refuse(need);
  } else if (!std::holds_alternative<Automatic>(fallback)) {
    refuse("a number");
  }
}

Parameters complete_parameters(const std::vector<Parameter>& declared, const Parameters& given,
                               const std::string& owner) {
  Parameters result;
  for (const Parameter& parameter : declared) {
    const auto found = given.find(parameter.name);
    result[parameter.name] = found == given.end() ? parameter.fallback : found->second;
    parameter.check(result[parameter.name]);
  }
  for (const auto& [name, value] : given) {
    if (result.contains(name)) continue;
    throw InputError(option_called(name) + " does not apply to " + owner + ", which takes " +
                     (declared.empty() ? "no settings" : list_names(declared)));
  }
  return result;
}

Value parse_value(const std::string& text) {
  if (text == "auto") return Automatic{};
  if (const auto x = whole_text_as_number(text)) return *x;
  for (const auto family : {Hyperprior::Family::gamma, Hyperprior::Family::beta}) {
    const std::string prefix = std::string(family_name(family)) + ":";
    const auto comma = text.find(',');
    if (!text.starts_with(prefix) || comma == std::string::npos) continue;
    const auto first = whole_text_as_number(text.substr(prefix.size(), comma - prefix.size()));
    const auto second = whole_text_as_number(text.substr(comma + 1));
    if (first && second) return Hyperprior{family, *first, *second};
  }
  throw InputError("'" + text + "' is not a number, gamma:SHAPE,RATE or beta:A,B");
}

std::string to_text(const Value& value) {
  if (const auto* x = std::get_if<double>(&value)) return shortest(*x);
  if (const auto* prior = std::get_if<Hyperprior>(&value)) {
    return std::string(family_name(prior->family)) + ":" + shortest(prior->first) + "," +
           shortest(prior->second);
  }
  return "auto";
}

}  // namespace pexsbm
