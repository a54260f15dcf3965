#include "core/draws/chunks.hpp"

#include <libdeflate.h>

#include <algorithm>
#include <bit>
#include <memory>
#include <stdexcept>

namespace pexsbm {
namespace {

static_assert(std::endian::native == std::endian::little, "stored bytes are little-endian");

template <std::size_t element_size>
void gather_byte_planes(std::string_view bytes, char* __restrict planes) {
  const std::size_t count = bytes.size() / element_size;
  const char* __restrict source = bytes.data();
  for (std::size_t i = 0; i < count; ++i) {
    for (std::size_t byte = 0; byte < element_size; ++byte)
      planes[byte * count + i] = source[i * element_size + byte];
  }
}

template <std::size_t element_size>
void spread_byte_planes(const std::byte* __restrict planes, std::span<std::byte> bytes) {
  const std::size_t count = bytes.size() / element_size;
  std::byte* __restrict target = bytes.data();
  for (std::size_t i = 0; i < count; ++i) {
    for (std::size_t byte = 0; byte < element_size; ++byte)
      target[i * element_size + byte] = planes[byte * count + i];
  }
}

}  // namespace

std::string pack_chunk(std::string_view bytes, std::size_t element_size) {
  thread_local const std::unique_ptr<libdeflate_compressor, void (*)(libdeflate_compressor*)>
      compressor(libdeflate_alloc_compressor(1), libdeflate_free_compressor);
  thread_local std::vector<char> planes;
  thread_local std::vector<char> packed;
  if (!compressor) throw std::bad_alloc();
  planes.resize(std::max(planes.size(), bytes.size()));
  packed.resize(
      std::max(packed.size(), libdeflate_zlib_compress_bound(compressor.get(), bytes.size())));
  (element_size == 2   ? gather_byte_planes<2>
   : element_size == 4 ? gather_byte_planes<4>
                       : gather_byte_planes<8>)(bytes, planes.data());
  return {packed.data(), libdeflate_zlib_compress(compressor.get(), planes.data(), bytes.size(),
                                                  packed.data(), packed.size())};
}

void unpack_chunk(std::string_view packed, std::size_t element_size, std::span<std::byte> bytes) {
  thread_local const std::unique_ptr<libdeflate_decompressor, void (*)(libdeflate_decompressor*)>
      decompressor(libdeflate_alloc_decompressor(), libdeflate_free_decompressor);
  thread_local std::vector<std::byte> planes;
  if (!decompressor) throw std::bad_alloc();
  planes.resize(bytes.size());
  if (libdeflate_zlib_decompress(decompressor.get(), packed.data(), packed.size(), planes.data(),
                                 planes.size(), nullptr) != LIBDEFLATE_SUCCESS) {
    throw std::runtime_error("a chunk of draws does not unpack");
  }
  (element_size == 2   ? spread_byte_planes<2>
   : element_size == 4 ? spread_byte_planes<4>
                       : spread_byte_planes<8>)(planes.data(), bytes);
}

LabelRows LabelRows::shaped(int nodes, int total_rows) {
  const int most_rows = std::max(1, (1 << 17) / nodes);
  const int chunks = (total_rows + most_rows - 1) / most_rows;
  return {nodes, (total_rows + chunks - 1) / chunks};
}

std::span<Label> LabelRows::append() {
  const std::size_t full = static_cast<std::size_t>(rows_per_chunk) * nodes;
  if (pending.size() == full) {
    chunks.push_back(pack_chunk(bytes_of(pending), sizeof(Label)));
    pending.clear();
  }
  pending.reserve(full);
  pending.resize(pending.size() + nodes);
  ++rows;
  return std::span(pending).last(nodes);
}

void LabelRows::finish() {
  if (pending.empty()) return;
  pending.resize(static_cast<std::size_t>(rows_per_chunk) * nodes);
  chunks.push_back(pack_chunk(bytes_of(pending), sizeof(Label)));
  pending = std::vector<Label>();
}

std::vector<Label> LabelRows::unpack(int chunk) const {
  std::vector<Label> labels(static_cast<std::size_t>(rows_per_chunk) * nodes);
  unpack_chunk(chunks.at(chunk), sizeof(Label), std::as_writable_bytes(std::span(labels)));
  return labels;
}

std::span<const Label> LabelCursor::next() {
  const int within = row_ % source_.rows_per_chunk;
  if (within == 0) chunk_ = source_.unpack(row_ / source_.rows_per_chunk);
  ++row_;
  return std::span(chunk_).subspan(static_cast<std::size_t>(within) * source_.nodes, source_.nodes);
}

}  // namespace pexsbm
