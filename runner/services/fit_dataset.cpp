#include "runner/services/fit_dataset.hpp"

#include "core/network/recast.hpp"
#include "runner/engine/memory_need.hpp"

namespace pexsbm {

ModelMethod model_to_fit(Options options) {
  if (!options.has("sweeps")) options.set("sweeps", Automatic{});
  options.set("model", options.value("model"));
  return ModelMethod::from(options);
}

DatasetFit::DatasetFit(Dataset data, const Options& options)
    : model_(model_to_fit(options)),
      key_{options.value<std::uint64_t>("seed"), single_network_name, data.nodes.size(), 1,
           model_.prior.name} {
  const double hide = options.get<double>("hide").value_or(0);
  if (hide != 0) count_to_hide(hide, count_pairs(data));
  fits_with_room(MemoryNeed::of(data, hide));
  instance_ = recast({std::move(data), key_.size}, hide,
                     options.get<StructureKind>("structure") == StructureKind::two_role, key_);
  if (!options.value<bool>("use_layers")) drop_layers(instance_.all.nodes);
}

}  // namespace pexsbm
