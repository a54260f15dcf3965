#pragma once

// From a [[data]] entry to the networks that its methods meet.

#include "experiments/study/study.hpp"

namespace pexsbm {

/// Which of an entry's networks.
struct NetworkKey {
  std::uint64_t seed = 1;
  int size = 0;
  int replicate = 1;
  Levels levels = {};

  /// Levels share their random numbers, so that a curve over them is smooth.
  StreamKey streams(const DataEntry& entry) const {
    return {seed, entry.stream, size, replicate, ""};
  }
};

/// Throws InputError if the entry's networks cannot have this factor, or not beside its others.
void check_factor_is_taken(const DataEntry& entry, Factor factor);

/// Throws InputError if any size and levels give networks that cannot be simulated.
void check_conditions(const DataEntry& entry);

/// Of networks that are not read from files, in all relations. A generator's are guessed at.
double simulated_pairs(const DataEntry& entry, int size);

/// Roughly, for networks that are not read from files. A generator's are guessed at.
double expected_edges(const DataEntry& entry, int size, const Levels& levels);

/// Whether these networks come from `simulate_by_skipping`, where earlier formats had others.
bool skips_pairs(const DataEntry& entry, int size, const Levels& levels);
/// At any size, with no factor: whether `every_pair` would change anything.
bool has_skipped_pairs(const DataEntry& entry);

/// The network that every method meets, for an entry without a generator. Throws if a file has
/// changed.
Instance make_instance(const DataEntry& entry, const NetworkKey& key);
/// Likewise from what a generator wrote.
Instance make_instance(const DataEntry& entry, const NetworkKey& key, Dataset whole);

}  // namespace pexsbm
