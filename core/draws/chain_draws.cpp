#include "core/draws/chain_draws.hpp"

#include <algorithm>

namespace pexsbm {

std::vector<ChainDraws> chains_of(const std::vector<Partition>& draws, int chains) {
  const int length = count_of(draws) / chains;
  std::vector<ChainDraws> result(chains);
  for (int index = 0; index < chains; ++index) {
    ChainDraws& chain = result[index];
    chain.z = LabelRows::shaped(count_of(draws.front()), length);
    for (int draw = index * length; draw < (index + 1) * length; ++draw) {
      const std::vector<Label> labels = to_labels(draws[draw]);
      std::copy(labels.begin(), labels.end(), chain.z.append().begin());
      chain.groups.push_back(*std::max_element(labels.begin(), labels.end()));
    }
    chain.z.finish();
  }
  return result;
}

std::vector<double> parameter_draws(const ChainDraws& chain, std::size_t index) {
  std::vector<double> values(chain.groups.size());
  const std::size_t parameters = chain.prior_values.size() / values.size();
  for (std::size_t draw = 0; draw < values.size(); ++draw)
    values[draw] = chain.prior_values[draw * parameters + index];
  return values;
}

}  // namespace pexsbm
