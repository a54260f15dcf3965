#pragma once

// A checkpoint's format: the fields that the `transfer` functions list, in order and little-endian,
// each list after its 64-bit length. The same functions read and write. They name plain numbers
// only, so that a change to a struct cannot change the format unnoticed.

#include <cstring>
#include <stdexcept>

#include "runner/engine/engine.hpp"

namespace pexsbm {

/// The bytes, not yet sealed.
std::string encode_checkpoint(const Checkpoint& checkpoint);
/// Throws std::runtime_error for bytes that end early or late.
Checkpoint decode_checkpoint(std::string_view bytes, bool has_latents = true);

struct ByteReader {
  std::string_view rest;

  void bytes(void* target, std::size_t size) {
    if (size > rest.size()) throw std::runtime_error("the checkpoint ends early");
    if (size > 0) std::memcpy(target, rest.data(), size);
    rest.remove_prefix(size);
  }
  void length(auto& list) {
    std::uint64_t count = 0;
    bytes(&count, sizeof count);
    if (count > rest.size()) throw std::runtime_error("the checkpoint ends early");
    list.resize(count);
  }
  void finish() const {
    if (!rest.empty()) throw std::runtime_error("the checkpoint has bytes to spare");
  }
};

/// `archive` is a ByteReader or its counterpart for writing.
template <class Field>
void transfer_field(auto& archive, Field& field) {
  if constexpr (std::is_arithmetic_v<Field>) {
    archive.bytes(&field, sizeof field);
  } else {
    archive.length(field);
    if constexpr (std::is_arithmetic_v<typename Field::value_type>) {
      archive.bytes(field.data(), field.size() * sizeof field[0]);
    } else {
      for (auto& item : field) transfer_field(archive, item);
    }
  }
}

void transfer_fields(auto& archive, auto&... fields) { (transfer_field(archive, fields), ...); }

void transfer_position(auto& archive, auto& chain) {
  transfer_fields(archive, chain.sweeps_done, chain.random[0], chain.random[1], chain.random[2],
                  chain.random[3], chain.groups, chain.subgroups, chain.prior_values);
  static_assert(move_count == 3, "a new move needs a new format version");
  for (auto& rate : chain.proposal_rates)
    transfer_fields(archive, rate.mean_work, rate.work_per_node);
}

void transfer_draws(auto& archive, auto& draws) {
  for (auto* rows : {&draws.z, &draws.w})
    transfer_fields(archive, rows->nodes, rows->rows_per_chunk, rows->rows, rows->chunks,
                    rows->pending);
  transfer_fields(archive, draws.groups, draws.log_likelihood, draws.lp, draws.prior_values,
                  draws.warmup_log_likelihood, draws.warmup_lp, draws.seconds);
}

}  // namespace pexsbm
