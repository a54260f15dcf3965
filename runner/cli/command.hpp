#pragma once

#include "runner/cli/flags.hpp"

namespace pexsbm {

enum ExitStatus : int {
  exit_done = 0,
  exit_unfinished = 1,
  exit_bad_input = 2,
  exit_requeue = 75,  ///< EX_TEMPFAIL of sysexits.h.
  exit_by_signal = 128
};

/// One declaration gives a command's parser, its help, its manual entry and its completion.
struct Command {
  std::string name;
  std::vector<std::string> usage;
  std::string summary;
  std::string example;
  Flags flags;
  int (*run)(const Arguments&) = nullptr;
  bool passes_on = false;  ///< Takes other words after `--`.
};

Command run_command(), fit_command(), check_command(), summarize_command(), predict_command(),
    prior_command(), simulate_command(), studies_command(), status_command(), submit_command();

std::string manual_page(const std::vector<Command>& commands);
std::string bash_completion(const std::vector<Command>& commands);

/// The whole program. Returns its exit status.
int run_program(const std::vector<std::string>& words);

}  // namespace pexsbm
