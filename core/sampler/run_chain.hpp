#pragma once

#include "core/sampler/chain.hpp"

namespace pexsbm {

/// Sweeps to the chain's end, calling `keep(is_warmup)` after each sweep that is kept. `go_on()` is
/// asked before each sweep. Returns whether the chain reached its end.
template <class Keep, class GoOn>
bool run_chain(Chain& chain, const SamplerSettings& sampler, const Keep& keep, const GoOn& go_on) {
  while (chain.sweeps_done() < sampler.sweeps) {
    if (!go_on()) return false;
    chain.sweep();
    if (sampler.keeps(chain.sweeps_done())) keep(chain.sweeps_done() <= sampler.burn_in);
  }
  return true;
}

}  // namespace pexsbm
