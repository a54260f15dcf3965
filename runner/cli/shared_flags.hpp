#pragma once

// The flags that several commands have, each group with the function that reads it.

#include "experiments/study/load_study.hpp"
#include "runner/cli/flags.hpp"
#include "runner/outputs/publish.hpp"
#include "runner/store/ledger.hpp"

namespace pexsbm {

Flags prior_flags();
PriorSettings read_prior(const Arguments& arguments);

Flags edge_flags();
LikelihoodSettings read_edges(const Arguments& arguments);

/// --nodes, for a command that reads one network.
Flags node_table_flags();
Flags reader_flags();
/// Those that choose the structure, which a stored fit has already. `read_reader_options` reads
/// them too.
Flags structure_flags();
ReadOptions read_reader_options(const Arguments& arguments, WeightDomain domain);
/// Reads a network, and says what it read.
Dataset read_and_describe(const Input& input, const NamedNodeTable* nodes,
                          const ReadOptions& options, Console& console);

Flag max_groups_flag();
std::optional<int> read_max_groups(const Arguments& arguments);
Flag checkpoint_flag();

/// --threads, --similarity and --quiet.
Flags output_flags();
OutputOptions read_output_options(const Arguments& arguments);

/// --sweeps, --effort, --burn-in and --seed.
Flags length_flags();
/// Those, and --data, --only, --replicates, --sampler, --chains and --redo.
Flags study_flags();
StudyOptions read_study_options(const Arguments& arguments);

struct ChosenStudy {
  Study study;
  std::vector<std::string> methods;  ///< Those to run.
  bool redo = false;
};

/// The study that the operand and `study_flags` name. Any `text` stands for its file's.
ChosenStudy read_study(const Arguments& arguments, Console& console,
                       const std::optional<std::string>& text = {},
                       const ForEach& for_each = one_by_one);

void tell(const Remarks& remarks, Console& console);

}  // namespace pexsbm
