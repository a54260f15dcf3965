#pragma once

// From a [[data]] entry to its networks.

#include "experiments/study/study.hpp"

namespace pexsbm {

/// Changes with any node's name, layer or truth and with any edge; not with the file's format.
std::string fingerprint_of(const Dataset& data);

/// An absolute path to the same file, with the links and dots among its folders followed.
std::filesystem::path resolved(const std::filesystem::path& file);

/// The files that match a pattern with * ? or [ ], in natural order (2 before 10). The name of an
/// existing file stands for itself.
std::vector<std::filesystem::path> matching_files(const std::filesystem::path& directory,
                                                  const std::string& pattern);

/// Reads each of `entry.files` to check it and to learn its size and fingerprint.
void inspect_files(DataEntry& entry, Remarks& remarks);

/// That of the data, unless nodes are held out.
std::string fingerprint_of(const Instance& instance);

/// The network that every method meets at one size and replicate. Throws if a file has changed.
Instance make_instance(const DataEntry& entry, std::uint64_t seed, int size, int replicate);

}  // namespace pexsbm
