#include "runner/machine/control_groups.hpp"

#include <fstream>
#include <sstream>

namespace pexsbm {

std::string control_group_membership() {
  std::ostringstream membership;
  membership << std::ifstream("/proc/self/cgroup").rdbuf();
  return membership.str();
}

std::vector<std::filesystem::path> control_group_folders(const std::string& resource,
                                                         const std::string& membership,
                                                         const std::filesystem::path& root) {
  std::vector<std::filesystem::path> folders;
  std::istringstream lines(membership);
  for (std::string line; std::getline(lines, line);) {
    const auto first = line.find(':');
    const auto second = line.find(':', first + 1);
    if (second == std::string::npos) continue;
    const std::string controllers = line.substr(first + 1, second - first - 1);
    if (!controllers.empty() &&
        ("," + controllers + ",").find("," + resource + ",") == std::string::npos)
      continue;
    std::filesystem::path folder = controllers.empty() ? root : root / resource;
    for (const std::filesystem::path& part : std::filesystem::path(line.substr(second + 1)))
      folders.push_back(folder /= part.relative_path());
  }
  return folders;
}

}  // namespace pexsbm
