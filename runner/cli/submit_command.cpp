#include <fmt/format.h>

#include "analysis/text/escape.hpp"
#include "core/text/words.hpp"
#include "runner/cli/command.hpp"
#include "runner/cli/shared_flags.hpp"
#include "runner/slurm/submission.hpp"

namespace pexsbm {
namespace {

int submit_study(const Arguments& arguments) {
  const RunDirectory directory(resolved(arguments.required("out")));
  arguments.required("shards");
  Console console(arguments.has("quiet"));
  const ChosenStudy chosen = read_study(arguments, console);
  const MergedStudy merged = directory.merged_with(chosen.study, chosen.methods);
  const int fits = count_of(plan_fits(merged.study));
  const int shards = *arguments.whole("shards", 1, 10'000'000);
  if (shards > fits)
    console.note(
        fmt::format("The study has {}, so that many shards are enough.", count_noun(fits, "fit")));

  std::vector<std::string> run_flags;
  arguments.seconds("checkpoint-every");
  for (const char* flag : {"only", "checkpoint-every"}) {
    if (arguments.has(flag))
      run_flags.insert(run_flags.end(), {std::string("--") + flag, arguments.required(flag)});
  }
  const Submission submission(fs::read_symlink("/proc/self/exe"), directory.root(),
                              std::clamp(fits, 1, shards), run_flags, arguments.passed_on());
  if (arguments.has("dry-run")) {
    fmt::print("{}", submission.describe());
    return exit_done;
  }
  tell({{}, merged.warnings}, console);
  directory.claim(chosen.study, chosen.methods);
  fmt::print("{}", submission.submit());
  fmt::print("To follow them: pexsbm status {}\n", quote_for_shell(directory.root().string()));
  return exit_done;
}

}  // namespace

Command submit_command() {
  return {"submit",
          {"STUDY --out DIR --shards N [FLAGS] [-- SBATCH_OPTIONS]"},
          "Send a study to Slurm as a job array, with a summary job that waits for it.",
          "pexsbm submit consistency --out results/big --shards 20 -- --time=30 --cpus-per-task=4",
          Flags{{"out", "DIR", "where the results go; every node must see it"},
                {"shards", "N", "the number of array tasks"}} +
              study_flags() +
              Flags{{"checkpoint-every", "TIME", "save running chains this often; default 60s"},
                    {"dry-run", "", "print the scripts and the sbatch commands, and write nothing"},
                    output_flags().back()},
          submit_study,
          /*passes_on=*/true};
}

}  // namespace pexsbm
