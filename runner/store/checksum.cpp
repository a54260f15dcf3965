#include "runner/store/checksum.hpp"

#include <fmt/format.h>
#include <libdeflate.h>

#include "runner/store/rounds_text.hpp"

namespace pexsbm {
namespace {

class Crc {
 public:
  /// Text ends in a zero byte, and numbers are little-endian.
  void add(const std::string& text) { add_bytes({text.c_str(), text.size() + 1}); }
  void add(int number) { add_bytes({reinterpret_cast<const char*>(&number), sizeof number}); }
  void add(double number) { add_bytes({reinterpret_cast<const char*>(&number), sizeof number}); }
  void add(const std::vector<std::string>& texts) {
    for (const std::string& text : texts) add(text);
  }
  template <class Number>
  void add(const std::vector<Number>& numbers) {
    add_bytes(bytes_of(numbers));
  }
  void add(const LabelRows& rows) {
    for (int first = 0; first < rows.rows; first += rows.rows_per_chunk) {
      std::vector<Label> labels = rows.unpack(first / rows.rows_per_chunk);
      labels.resize(static_cast<std::size_t>(std::min(rows.rows_per_chunk, rows.rows - first)) *
                    rows.nodes);
      add(labels);
    }
  }
  std::string text() const { return fmt::format("{:08x}", value_); }

 private:
  void add_bytes(std::string_view bytes) {
    // A null buffer would start the checksum again.
    if (!bytes.empty()) value_ = libdeflate_crc32(value_, bytes.data(), bytes.size());
  }

  std::uint32_t value_ = 0;
};

}  // namespace

std::vector<Attribute> attributes_of(const FitHeader& header) {
  std::vector<Attribute> attributes{{"study", header.study},
                                    {"seed", std::to_string(header.key.seed)},
                                    {"data", header.data},
                                    {"data_stream", header.key.data},
                                    {"data_position", header.data_position},
                                    {"data_fingerprint", header.fingerprint},
                                    {"data_settings", header.data_settings},
                                    {"edges", header.edges},
                                    {"size", header.key.size},
                                    {"replicate", header.key.replicate},
                                    {"method", header.method.name},
                                    {"method_position", header.method.position},
                                    {"settings", header.settings},
                                    {"sampling_seconds", header.sampling_seconds},
                                    {"identity", std::to_string(header.identity)}};
  if (!header.history.rounds.empty())
    attributes.emplace_back("rounds", rounds_text(header.history.with_next()));
  if (header.levels != Levels()) attributes.emplace_back("levels", header.levels.text());
  attributes.emplace_back("program_version", header.release);
  if (!header.method_fingerprint.empty())
    attributes.emplace_back("method_fingerprint", header.method_fingerprint);
  if (!header.generator_fingerprint.empty())
    attributes.emplace_back("generator_fingerprint", header.generator_fingerprint);
  if (!header.choice.empty())
    attributes.emplace_back("model_choice", to_stored_text(header.choice));
  return attributes;
}

std::string draws_checksum(const std::vector<Attribute>& attributes, const FitDraws& draws) {
  Crc crc;
  for (const auto& [name, value] : attributes)
    std::visit([&](const auto& each) { crc.add(each); }, value);
  // The header's fingerprint stands for the nodes and edges.
  for (const double mean : draws.instance.all.true_blocks.cells()) crc.add(mean);
  for (const auto& [name, value] : draws.instance.all.true_parameters) {
    crc.add(name);
    crc.add(value);
  }
  for (const ChainDraws& chain : draws.chains) {
    crc.add(chain.z);
    crc.add(chain.w);
    crc.add(chain.groups);
    for (const auto* series : {&chain.prior_values, &chain.log_likelihood, &chain.lp,
                               &chain.warmup_log_likelihood, &chain.warmup_lp}) {
      crc.add(*series);
    }
  }
  return crc.text();
}

std::string SummaryArrays::checksum() const {
  Crc crc;
  crc.add(version);
  crc.add(seconds);
  crc.add(measures);
  crc.add(values);
  crc.add(estimate);
  return crc.text();
}

}  // namespace pexsbm
