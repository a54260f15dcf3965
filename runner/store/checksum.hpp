#pragma once

// CRC-32s of a fit's values, not of its bytes, so they outlast any program that stores the same
// values in another way. They are part of the format: docs/store.md gives the order.

#include "runner/store/fit_record.hpp"
#include "runner/store/hdf5.hpp"
#include "runner/store/seal.hpp"

namespace pexsbm {

using hdf5::Attribute;

/// The root's attributes that hold the header, as far as the checksum of `format` covers them.
std::vector<Attribute> attributes_of(const FitHeader& header, int format = format_version);

/// Of the header, the network and the draws. Throws std::runtime_error if those do not unpack.
std::string draws_checksum(const FitRecord& record, int format = format_version);

/// The summary, as it is stored.
struct SummaryArrays {
  int version = 0;
  double seconds = 0;
  std::vector<std::string> measures;
  std::vector<double> values;
  std::vector<int> estimate;

  std::string checksum() const;
};

}  // namespace pexsbm
