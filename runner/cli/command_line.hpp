#pragma once

// The door for a command line: words become options, and options are described as flags.

#include "runner/services/services.hpp"

namespace pexsbm {

enum ExitStatus : int {
  exit_done = 0,
  exit_unfinished = 1,
  exit_bad_input = 2,
  exit_requeue = 75,  ///< EX_TEMPFAIL of sysexits.h.
  exit_by_signal = 128
};

using Words = std::vector<std::string>;

/// One declaration gives a command's parser, its help, its manual entry and its completion.
struct Command {
  std::string name;
  Scope service;        ///< Its flags are the options that this service takes.
  std::string operand;  ///< The option that the words without a flag give, if any.
  Words usage;          ///< The first begins with what stands for the operand.
  std::string summary;
  std::string example;
  /// Returns the exit status. `passed_on` are the words after `--`, which only `submit` takes.
  int (*run)(Request& request, const Words& passed_on);
  bool needs_operand = true;

  std::vector<Option> flags() const;
  /// Throws InputError.
  Options parse(const Words& words) const;
  std::string help() const;
};

const std::vector<Command>& commands();

// The commands that print much.
int print_reading(Request& request, const Words& passed_on);
int print_prior(Request& request, const Words& passed_on);

/// Runs what is not yet done, until a signal or the time limit stops it. Returns the exit status.
int run_until_signal(const ChosenStudy& chosen, Request& request);

std::string manual_page();
std::string bash_completion();

}  // namespace pexsbm
