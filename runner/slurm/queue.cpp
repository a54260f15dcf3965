#include "runner/slurm/queue.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <thread>

#include "analysis/text/escape.hpp"
#include "runner/system/environment.hpp"

namespace pexsbm {
namespace {

/// "pending (Priority)"
std::string state_text(const SlurmJob& job) {
  std::string text = job.state;
  for (char& letter : text)
    letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  if (job.state == "PENDING" && job.reason != "None") text += " (" + job.reason + ")";
  return escape_terminal(text);
}

}  // namespace

std::vector<SlurmJob> jobs_in_queue(const Cluster& cluster, const fs::path& directory) {
  if (find_program("squeue").empty()) return {};
  return cluster.live_jobs_of(directory);
}

std::string queue_text(const std::vector<SlurmJob>& jobs) {
  std::string text;
  for (const std::string& id : ids_of(jobs)) {
    std::map<std::string, int, std::greater<>> counts;
    bool is_array = false;
    for (const SlurmJob& job : jobs) {
      if (job.id != id) continue;
      ++counts[state_text(job)];
      is_array = job.is_shard;
    }
    std::vector<std::string> parts;
    parts.reserve(counts.size());
    for (const auto& [state, count] : counts)
      parts.push_back(is_array ? fmt::format("{} {}", count, state) : state);
    text += fmt::format("  {} {}: {}\n", is_array ? "job array" : "summary job",
                        escape_terminal(id), fmt::join(parts, ", "));
  }
  return text;
}

std::string wait_for_jobs(const Cluster& cluster, const fs::path& directory,
                          const std::vector<std::string>& ids, Console& console) {
  // A controller can be away for minutes, and must not be asked often.
  constexpr int most_failures_in_a_row = 20;
  constexpr double longest_pause = 30;
  const Stopwatch watch;
  for (int failures = 0;;) {
    const double pause = std::clamp(watch.seconds() / 4, 1.0, longest_pause);
    std::this_thread::sleep_for(
        std::chrono::duration<double>(failures > 1 ? longest_pause : pause));
    std::vector<SlurmJob> jobs;
    try {
      jobs = cluster.jobs_of(directory);
      failures = 0;
    } catch (const std::runtime_error& error) {
      if (++failures == most_failures_in_a_row)
        throw std::runtime_error("gave up waiting, since squeue keeps failing; the jobs go on");
      if (failures == 1) console.warn(fmt::format("{}; still waiting", error.what()));
      continue;
    }
    std::erase_if(jobs, [&](const SlurmJob& job) {
      return std::find(ids.begin(), ids.end(), job.id) == ids.end();
    });
    if (std::all_of(jobs.begin(), jobs.end(), std::mem_fn(&SlurmJob::has_ended)))
      return jobs.empty() || jobs.back().is_shard ? "" : jobs.back().state;
  }
}

}  // namespace pexsbm
