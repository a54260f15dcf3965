#pragma once

// A fit's file, in ArviZ's InferenceData layout. docs/store.md describes it. Bytes are without
// their seal, and `source` names them in messages. Bytes that are not a fit give a
// std::runtime_error.

#include <array>
#include <optional>

#include "runner/store/checksum.hpp"

namespace pexsbm {

std::string encode_fit(const FitRecord& record);
/// The record's file, taken from `format` to the current one and given the record's summary.
/// Whatever else it holds, such as a user's own attributes, stays.
std::string with_summary(std::string bytes, const FitRecord& record, int format);

/// Without the `draws`.
FitRecord decode_outline(std::string_view bytes, const std::string& source);
FitRecord decode_fit(std::string_view bytes, const std::string& source);
SummaryArrays decode_summary_arrays(std::string_view bytes);
/// The labels of the node axes of the draws and of the summary, which only users' programs need.
std::array<std::vector<std::string>, 2> decode_node_scales(std::string_view bytes);

/// The format_version attribute, if the bytes are HDF5 and have one.
std::optional<int> declared_version(std::string_view bytes);

}  // namespace pexsbm
