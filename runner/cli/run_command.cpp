#include "runner/cli/command.hpp"
#include "runner/cli/run_study.hpp"

namespace pexsbm {

Command run_command() {
  return {
      "run",
      {"STUDY --out DIR [FLAGS]"},
      "Run a study: a TOML file, or one that `pexsbm studies` lists.",
      "pexsbm run table1 --only hdp,hnsp,hdp-hyper --out results/table1",
      execution_flags() + study_flags() +
          Flags{{"shard", "I/N", "run part I of N, counting from 0; shards share one --out"},
                {"requeueable", "",
                 "when time runs out (--max-time or SIGUSR1), end with status 75 if anything new "
                 "was saved, and otherwise fail"},
                {"profile", "", "say how long the run spent in parallel tasks and under a lock"},
                {"dry-run", "", "count the fits and estimate their cost, and write nothing"}},
      [](const Arguments& arguments) {
        arguments.required("out");
        Console console(arguments.has("quiet"));
        const ForEach for_each = read_output_options(arguments).for_each();
        return run_study(read_study(arguments, console, {}, for_each), arguments, console);
      }};
}

}  // namespace pexsbm
