#include "runner/slurm/submission.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <sstream>

#include "analysis/text/escape.hpp"
#include "core/model/errors.hpp"
#include "core/text/words.hpp"
#include "runner/system/subprocess.hpp"

namespace pexsbm {
namespace {

constexpr const char* shard_template = R"(#!/bin/bash
#SBATCH --job-name=pexsbm
#SBATCH --open-mode=append
#SBATCH --requeue
#SBATCH --signal=B:USR1@30
#
# Runs one of {shards} shards. The argument is the number of the array's first shard.
# Slurm sends TERM when it preempts or cancels the job, and USR1 ahead of the time limit. Either
# way pexsbm saves its chains, and the next start resumes them.

shard=$((${{1:-0}} + SLURM_ARRAY_TASK_ID))
threads=${{SLURM_CPUS_PER_TASK:-1}}
out_of_time=false

# In the background, because bash runs no trap while it waits for a command in the foreground.
{command} --shard "$shard/{shards}" --threads "$threads" &
child=$!
trap 'kill -TERM "$child"' TERM
trap 'out_of_time=true; kill -USR1 "$child"' USR1
while kill -0 "$child" 2>/dev/null; do wait "$child"; done
wait "$child"
status=$?

if "$out_of_time" && ((status > 128)); then
  scontrol requeue "${{SLURM_ARRAY_JOB_ID}}_$SLURM_ARRAY_TASK_ID"
fi
exit "$status"
)";

constexpr const char* summary_template = R"(#!/bin/bash
#SBATCH --job-name=pexsbm-summary
#SBATCH --open-mode=append
#SBATCH --requeue
#
# Builds the tables and the report once every shard has ended, and fails if a fit is missing.

exec {command} --threads "${{SLURM_CPUS_PER_TASK:-1}}"
)";

std::string shell_line(const std::vector<std::string>& words) {
  std::string line;
  for (const std::string& word : words) line += (line.empty() ? "" : " ") + quote_for_shell(word);
  return line;
}

ProcessResult ask_slurm(const std::vector<std::string>& command) {
  return run_process(command, "", 300, [] { return false; });
}

/// One more than the largest index of an array; Slurm's default if it does not say.
int max_array_size() {
  std::istringstream words(ask_slurm({"scontrol", "show", "config"}).output);
  int size = 1001;
  for (std::string word; words >> word;) {
    if (word == "MaxArraySize") words >> word >> size;
  }
  if (size < 1)
    throw std::runtime_error("this cluster allows no job arrays (its MaxArraySize is 0)");
  return size;
}

std::string queue_job(const std::vector<std::string>& command,
                      const std::vector<std::string>& queued) {
  const ProcessResult result = ask_slurm(command);
  // With --parsable the last line is "ID" or "ID;CLUSTER".
  std::istringstream lines(result.output);
  std::string id;
  for (std::string line; lines >> line;) id = line.substr(0, line.find(';'));
  if (result.failure.empty() && !id.empty() &&
      id.find_first_not_of("0123456789") == std::string::npos)
    return id;
  throw std::runtime_error(fmt::format(
      "sbatch {}\n{}{}The command was: {}\n{}",
      result.failure.empty() ? "gave no job number" : result.failure, result.errors, result.output,
      shell_line(command),
      queued.empty() ? "No job was submitted."
                     : fmt::format("These jobs are queued already; to withdraw them: scancel {}",
                                   fmt::join(queued, " "))));
}

}  // namespace

Submission::Submission(fs::path program, fs::path directory, int shards,
                       std::vector<std::string> run_flags, std::vector<std::string> sbatch_options)
    : program_(std::move(program)),
      directory_(std::move(directory)),
      shards_(shards),
      run_flags_(std::move(run_flags)),
      sbatch_options_(std::move(sbatch_options)) {
  if (directory_.string().find('\\') != std::string::npos) {
    throw InputError("Slurm cannot write logs to a path with a backslash; choose another --out");
  }
  for (const std::string& option : sbatch_options_) {
    for (const char* own : {"--array", "-a", "--wrap"}) {
      if (option.starts_with(own))
        throw InputError(fmt::format("submit sets sbatch's {} itself; leave out {}", own, option));
    }
  }
}

fs::path Submission::script_path(const char* name) const { return directory_ / "slurm" / name; }

std::string Submission::shard_script() const {
  std::vector<std::string> command{program_, "run", directory_ / "study.toml", "--out", directory_};
  command.insert(command.end(), run_flags_.begin(), run_flags_.end());
  return fmt::format(fmt::runtime(shard_template), fmt::arg("shards", shards_),
                     fmt::arg("command", shell_line(command)));
}

std::string Submission::summary_script() const {
  return fmt::format(
      fmt::runtime(summary_template),
      fmt::arg("command", shell_line({program_, "summarize", directory_, "--reuse"})));
}

std::vector<std::string> Submission::sbatch(const char* log,
                                            const std::vector<std::string>& own_options) const {
  // Slurm expands a % anywhere in a log's path, the working directory's part included.
  std::string logs;
  for (const char letter : (directory_ / "slurm/").string())
    logs.append(letter == '%' ? 2 : 1, letter);
  std::vector<std::string> command{"sbatch", "--parsable", "--output", logs + log};
  command.insert(command.end(), sbatch_options_.begin(), sbatch_options_.end());
  command.insert(command.end(), own_options.begin(), own_options.end());
  return command;
}

std::vector<std::vector<std::string>> Submission::array_commands() const {
  std::vector<std::vector<std::string>> commands;
  for (int first = 0, size = max_array_size(); first < shards_; first += size) {
    commands.push_back(sbatch("shard-%A_%a.log",
                              {"--array", fmt::format("0-{}", std::min(size, shards_ - first) - 1),
                               script_path("shard.sbatch"), std::to_string(first)}));
  }
  return commands;
}

std::vector<std::string> Submission::summary_command(const std::vector<std::string>& arrays) const {
  return sbatch("summary-%j.log",
                {"--dependency", fmt::format("afterany:{}", fmt::join(arrays, ":")),
                 script_path("summary.sbatch")});
}

std::string Submission::describe() const {
  std::string text = fmt::format(
      "# {}\n{}\n# {}\n{}\n# The commands\n", escape_terminal(script_path("shard.sbatch").string()),
      shard_script(), escape_terminal(script_path("summary.sbatch").string()), summary_script());
  std::vector<std::string> arrays;
  for (const auto& command : array_commands()) {
    text += shell_line(command) + "\n";
    arrays.push_back(fmt::format("ARRAY{}", arrays.size() + 1));
  }
  return text + shell_line(summary_command(arrays)) + "\n";
}

std::string Submission::submit() const {
  write_file(script_path("shard.sbatch"), shard_script());
  write_file(script_path("summary.sbatch"), summary_script());
  std::vector<std::string> arrays;
  for (const auto& command : array_commands()) arrays.push_back(queue_job(command, arrays));
  const std::string summary = queue_job(summary_command(arrays), arrays);
  return fmt::format("Submitted {} as job array {}.\nSubmitted the summary as job {}.\n",
                     count_noun(shards_, "shard"), fmt::join(arrays, ", "), summary);
}

}  // namespace pexsbm
