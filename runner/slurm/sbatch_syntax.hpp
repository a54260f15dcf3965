#pragma once

#include <optional>
#include <string>
#include <vector>

namespace pexsbm {

struct SbatchOption {
  std::string name;  ///< In full, if it is one that we know.
  std::string value;
  std::vector<std::string> words;  ///< What to pass on for it alone.
};

/// Tells options from their values as sbatch does: -Qt5, --qui and --comment -W all mean what they
/// would there. Throws InputError for a word that is neither, and for a missing value.
std::vector<SbatchOption> split_sbatch_options(const std::vector<std::string>& words);

/// Of "30", "1:30:00", "2-12" and the like. Infinite for no limit; nothing if it cannot be read.
std::optional<double> slurm_seconds(const std::string& text);
/// Likewise, of "500" (megabytes) and "4G".
std::optional<double> slurm_bytes(const std::string& text);

}  // namespace pexsbm
