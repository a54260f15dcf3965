#pragma once

// A generator that ignores its seed gives copies of one network, which are no replicates.

#include "runner/store/ledger.hpp"

namespace pexsbm {

/// Whether random networks like `data` could well be `copies` times the same among `replicates`.
bool chance_explains_copies(const Dataset& data, int copies, int replicates);

/// Throws ProgramRefused if the networks of one size and level, which lie in `folder`, have copies
/// that chance does not explain.
void refuse_copied_networks(const DataEntry& entry, const fs::path& folder);
/// Likewise for all that the study's generators have made.
void refuse_copied_networks(const Ledger& ledger);

}  // namespace pexsbm
