#include "runner/store/checkpoint.hpp"

namespace pexsbm {
namespace {

struct ByteWriter {
  std::string written;

  void bytes(const void* source, std::size_t size) {
    written.append(static_cast<const char*>(source), size);
  }
  void length(const auto& list) {
    const std::uint64_t count = list.size();
    bytes(&count, sizeof count);
  }
};

void transfer_chain(auto& archive, auto& chain, bool has_latents) {
  transfer_position(archive, chain);
  auto& adaptation = chain.rate_adaptation;
  transfer_fields(archive, chain.work, adaptation.is_reduced, adaptation.nearly_accepted,
                  adaptation.sweeps, adaptation.regroupings, adaptation.groups,
                  adaptation.changes_of_groups);
  for (auto& series : adaptation.series)
    transfer_fields(archive, series.origin, series.sum, series.squares, series.batch,
                    series.batch_squares);
  if (has_latents)
    transfer_fields(archive, chain.latents.log_propensities, chain.latents.counts,
                    chain.latents.values);
}

void transfer_checkpoint(auto& archive, auto& checkpoint, bool has_latents) {
  auto& state = checkpoint.state;
  transfer_chain(archive, state.chain, has_latents);
  transfer_draws(archive, checkpoint.draws);
  transfer_fields(archive, checkpoint.round, state.random[0], state.random[1], state.random[2],
                  state.random[3], state.ladder_steps, state.jumps_proposed, state.jumps_accepted,
                  state.mode_search.log_masses, state.mode_search.runs);
  transfer_chain(archive, state.mode_search.chain, has_latents);
  for (auto* chains : {&state.hotter, &state.mode_search.centres}) {
    archive.length(*chains);
    for (auto& chain : *chains) transfer_chain(archive, chain, has_latents);
  }
}

}  // namespace

std::string encode_checkpoint(const Checkpoint& checkpoint) {
  ByteWriter writer;
  transfer_checkpoint(writer, checkpoint, /*has_latents=*/true);
  return std::move(writer.written);
}

Checkpoint decode_checkpoint(std::string_view bytes, bool has_latents) {
  Checkpoint checkpoint;
  ByteReader reader{bytes};
  transfer_checkpoint(reader, checkpoint, has_latents);
  reader.finish();
  return checkpoint;
}

}  // namespace pexsbm
