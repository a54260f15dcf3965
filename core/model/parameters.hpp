#pragma once

#include <limits>
#include <map>
#include <optional>
#include <string>
#include <variant>
#include <vector>

namespace pexsbm {

/// gamma(shape, rate) or beta(a, b), which users can give, or the (mean, sd) of a normal law for a
/// value or its logarithm.
struct Hyperprior {
  enum class Family { gamma, beta, normal, lognormal };
  Family family = Family::gamma;
  double first = 1;
  double second = 1;

  /// For the lognormal family, its median.
  double mean() const;
  double log_density(double x) const;
  bool operator==(const Hyperprior&) const = default;
};

/// A value that is worked out from the data.
struct Automatic {
  bool operator==(const Automatic&) const = default;
};

using Value = std::variant<double, Hyperprior, Automatic>;
using Parameters = std::map<std::string, Value>;

/// A setting that a prior, a likelihood or a baseline declares. Study files, flags and their
/// checks are all driven by these declarations.
struct Parameter {
  std::string name;
  Value fallback;
  double lower = 0;                                        ///< Excluded, unless `lower_allowed`.
  double upper = std::numeric_limits<double>::infinity();  ///< Excluded.
  bool lower_allowed = false;
  bool whole = false;
  std::optional<Hyperprior::Family> hyperprior = std::nullopt;  ///< The family it may be given.

  /// Throws InputError, naming the parameter, unless it can take `value`.
  void check(const Value& value) const;
};

/// `given` with every missing value at its default. Throws InputError for a value out of range or
/// a name that `owner` does not declare.
Parameters complete_parameters(const std::vector<Parameter>& declared, const Parameters& given,
                               const std::string& owner);

/// Reads "0.5", "gamma:5,10", "beta:2,8" or "auto". Throws InputError.
Value parse_value(const std::string& text);
/// The shortest text that `parse_value` reads back exactly.
std::string to_text(const Value& value);

inline double number(const Parameters& parameters, const std::string& name) {
  return std::get<double>(parameters.at(name));
}

/// Empty unless there is such a parameter, and it is a number.
inline std::optional<double> given_number(const Parameters& parameters, const std::string& name) {
  const auto found = parameters.find(name);
  const double* value = found == parameters.end() ? nullptr : std::get_if<double>(&found->second);
  return value == nullptr ? std::nullopt : std::optional(*value);
}

/// The number, or the mean of the hyperprior.
inline double starting_number(const Parameters& parameters, const std::string& name) {
  const auto* prior = std::get_if<Hyperprior>(&parameters.at(name));
  return prior != nullptr ? prior->mean() : number(parameters, name);
}

}  // namespace pexsbm
