#pragma once

#include <map>
#include <optional>
#include <type_traits>
#include <variant>

#include "core/model/parameters.hpp"
#include "core/options/message.hpp"
#include "core/support/errors.hpp"

namespace pexsbm {

/// The table's rows, with one for each parameter of a prior or a likelihood, and for each factor.
const std::vector<Option>& all_options();

/// Throws InputError if there is none.
const Option& option_named(std::string_view name);

/// What one service says of it: whole sentences, with its choices and its default.
std::string help_of(const Option& option, Scope service);

/// For the packages: a line for each option of each service that they have, with the service, the
/// name, the type, the choices and the help between tabs. Lines without a service list all options.
std::string option_table_text();

/// The options that a user gave, by any door. Each value has been checked against the table.
class Options {
 public:
  using Typed = std::variant<bool, double, std::uint64_t, std::string, std::vector<std::string>,
                             Hyperprior, Automatic>;

  /// Throws an InputError that refers to the option.
  void set(OptionName name, const Typed& value);
  /// The same from text, in which numbers and yes or no are not told apart from words.
  void parse(OptionName name, const std::string& text);
  /// Sets an option of the type `count`.
  void set_count(OptionName name, std::optional<int> count) {
    count ? set(name, 1.0 * *count) : set(name, Automatic{});
  }
  void erase(OptionName name) { values_.erase(name.text); }

  bool has(OptionName name) const { return values_.contains(name.text); }
  bool is_on(OptionName name) const { return get<bool>(name).value_or(false); }
  /// Null if it was not given.
  const Typed* find(OptionName name) const { return has(name) ? &values_.at(name.text) : nullptr; }

  /// Empty if it was not given, or is "auto". An enum stands for a choice by its position.
  template <class T>
  std::optional<T> get(OptionName name) const {
    const Typed* value = find(name);
    if (value == nullptr || std::holds_alternative<Automatic>(*value)) return std::nullopt;
    if constexpr (std::is_enum_v<T>) {
      return static_cast<T>(position_of_choice(name));
    } else if constexpr (std::is_same_v<T, int>) {
      return static_cast<int>(std::get<double>(*value));
    } else if constexpr (std::is_constructible_v<T, std::string>) {
      return T(std::get<std::string>(*value));
    } else {
      return std::get<T>(*value);
    }
  }

  /// That, or else the table's default. Throws InputError if there is neither.
  template <class T = std::string>
  T value(OptionName name) const {
    return (has(name) ? *this : fallback_of(name)).template get<T>(name).value();
  }

  /// The items of a list. A single one is split at its commas, as on the command line.
  std::vector<std::string> items(OptionName name) const;

  /// Those of `kinds`' parameters that were given.
  template <class Kind>
  Parameters parameters_of(const std::vector<Kind>& kinds) const {
    Parameters given;
    for (const Kind& kind : kinds) add_parameters(kind.parameters, given);
    return given;
  }

  void add_parameters(const std::vector<Parameter>& declared, Parameters& given) const;

  /// With the values of `other` in place of its own.
  Options overridden_by(Options other) const {
    other.values_.insert(values_.begin(), values_.end());
    return other;
  }

  // A struct of settings has a `for_each_option`, which pairs its members with their options.

  /// Leaves the members whose options were not given as they are.
  template <class Settings>
  void copy_into(Settings& settings) const {
    Settings::for_each_option(settings, [&](OptionName name, auto& member) {
      if (has(name)) read(name, member);
    });
  }

  template <class Settings>
  static Options of(const Settings& settings) {
    Options options;
    Settings::for_each_option(
        settings, [&](OptionName name, const auto& member) { options.write(name, member); });
    return options;
  }

 private:
  static Options fallback_of(OptionName name);
  int position_of_choice(OptionName name) const;

  template <class T>
  void read(OptionName name, std::optional<T>& member) const {
    member = get<T>(name);
  }
  template <class T>
  void read(OptionName name, T& member) const {
    member = value<T>(name);
  }

  template <class T>
  void write(OptionName name, const T& member) {
    if constexpr (requires { member.has_value(); }) {
      if (member) write(name, *member);
    } else if constexpr (std::is_enum_v<T>) {
      values_[name.text] = choices_of(name)[static_cast<int>(member)];
    } else if constexpr (std::is_same_v<T, int>) {
      values_[name.text] = 1.0 * member;
    } else if constexpr (requires { member.text(); }) {
      values_[name.text] = member.text();
    } else if constexpr (requires { member.string(); }) {
      values_[name.text] = member.string();
    } else {
      values_[name.text] = member;
    }
  }

  std::map<std::string_view, Typed> values_;
};

/// `what` names the number in the InputError.
int parse_whole(const std::string& text, const std::string& what, int lowest, int highest);

/// Reads a decimal number from 0 to 2^64 - 1. Throws InputError.
std::uint64_t parse_seed(const std::string& text);

}  // namespace pexsbm
