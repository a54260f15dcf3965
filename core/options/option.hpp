#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace pexsbm {

/// The values that an option can take.
struct OptionType {
  enum Kind : std::uint8_t {
    on_off,     ///< A switch, which the command line gives without a value.
    yes_no,     ///< Here "no" differs from leaving it out.
    whole,      ///< From `lowest` to `highest`.
    count,      ///< Such a whole number, or "auto".
    real,       ///< A finite number that passes `accepts`.
    parameter,  ///< A number, a hyperprior or "auto". Its prior or likelihood checks it.
    seed,
    seconds,  ///< A number, or text such as "15m" or "1:30:00".
    text,
    choice,
    list,
    path,
    input  ///< A file's path or, in R and Python, an object in its place.
  };

  static constexpr std::array kind_names{"on_off",    "yes_no", "whole",   "count", "real",
                                         "parameter", "seed",   "seconds", "text",  "choice",
                                         "list",      "path",   "input"};

  Kind kind;
  std::string_view placeholder = {};  ///< Stands for the value in the help.
  /// The choices, separated by spaces, or what a real number must be.
  std::string_view allowed = {};
  int lowest = 0;
  int highest = 0;
  bool (*accepts)(double) = nullptr;

  std::vector<std::string> choices() const;
};

/// Who takes an option, as bits.
using Scope = unsigned;
namespace scope {
enum Bit : Scope {
  // The services.
  fit = 1U << 0U,
  check = 1U << 1U,
  run = 1U << 2U,
  submit = 1U << 3U,
  summarize = 1U << 4U,
  predict = 1U << 5U,
  prior = 1U << 6U,
  simulate = 1U << 7U,
  status = 1U << 8U,
  compare = 1U << 9U,
  program_only = 1U << 10U,  ///< R and Python lack it.

  // The parts of a study file.
  data_key = 1U << 11U,     ///< Any [[data]].
  reading_key = 1U << 12U,  ///< A [[data]] whose networks are files, or come from a program.
  model_key = 1U << 13U,    ///< A [[method]] with a prior.
  sampler_key = 1U << 14U,  ///< Such a [[method]], and [sampler].
  command_key = 1U << 15U,  ///< A [[method]] with a command.
  method_key = 1U << 16U,   ///< Any [[method]].
  any_key = data_key | reading_key | model_key | sampler_key | command_key | method_key
};
}  // namespace scope

/// Whether an option is part of a fit's identity, and so of its stored settings. A new one must be
/// `if_set`, so that the fits of earlier releases keep their identity.
enum class Identity : std::uint8_t { no, if_set, always };

/// A row of the table of options.
struct Option {
  std::string_view name;
  OptionType type;
  std::string_view fallback;  ///< The default, as a user would write it. Empty if it has none.
  Scope scope;
  Identity identity;
  std::string_view help;

  /// A study file has a table [sampler], so the option of that name is `kind` there.
  std::string key() const { return std::string(name == "sampler" ? "kind" : name); }

  /// The `value` of a reference to it, as a language with these words for true and false writes it.
  /// Empty if the reference has none.
  std::string literal(std::string_view value, const char* yes, const char* no) const;
};

}  // namespace pexsbm
