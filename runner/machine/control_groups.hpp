#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace pexsbm {

inline constexpr const char* control_groups_root = "/sys/fs/cgroup";

/// The text of /proc/self/cgroup. Empty on a system without control groups.
std::string control_group_membership();

/// The folders under `root` whose limits on a resource, "cpu" or "memory", bind such a process.
std::vector<std::filesystem::path> control_group_folders(const std::string& resource,
                                                         const std::string& membership,
                                                         const std::filesystem::path& root);

}  // namespace pexsbm
