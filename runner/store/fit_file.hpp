#pragma once

// A fit's file, in ArviZ's InferenceData layout. docs/store.md describes it.

#include <optional>

#include "runner/store/fit_record.hpp"

namespace pexsbm {

/// The file's bytes, not yet sealed.
std::string encode_fit(const FitRecord& record);

/// Both throw std::runtime_error for bytes that are not a fit. `source` names them in messages.
FitHeader decode_header(std::string_view bytes, const std::string& source);
FitRecord decode_fit(std::string_view bytes, const std::string& source);

/// The format_version attribute, if the bytes are HDF5 and have one.
std::optional<int> declared_version(std::string_view bytes);

}  // namespace pexsbm
