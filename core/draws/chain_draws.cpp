#include "core/draws/chain_draws.hpp"

#include <algorithm>

namespace pexsbm {
namespace {

/// Appends the last of every `step` rows.
template <class T>
void append_thinned(const std::vector<T>& values, int step, std::vector<T>& kept,
                    std::size_t width = 1) {
  for (std::size_t end = step * width; end <= values.size(); end += step * width)
    kept.insert(kept.end(), values.data() + end - width, values.data() + end);
}

void append_thinned(const LabelRows& rows, int step, LabelRows& kept) {
  LabelCursor cursor(rows);
  for (int row = 1; row <= rows.rows; ++row) {
    const std::span<const Label> labels = cursor.next();
    if (row % step == 0) std::copy(labels.begin(), labels.end(), kept.append().begin());
  }
}

}  // namespace

ChainDraws carried_over(const ChainDraws& chain, const Round& from, const Round& to) {
  const int step = to.thin / from.thin;
  const bool keeps_draws = to.burn_in == from.burn_in;
  ChainDraws kept;
  kept.seconds = chain.seconds;
  kept.z = kept.w = LabelRows::shaped(chain.z.nodes, to.draws());
  for (const auto& [warmup, drawn] :
       {std::pair(&ChainDraws::warmup_log_likelihood, &ChainDraws::log_likelihood),
        std::pair(&ChainDraws::warmup_lp, &ChainDraws::lp)}) {
    std::vector<double> trace = chain.*warmup;
    if (keeps_draws) {
      append_thinned(chain.*drawn, step, kept.*drawn);
    } else {
      trace.insert(trace.end(), (chain.*drawn).begin(), (chain.*drawn).end());
    }
    append_thinned(trace, step, kept.*warmup);
  }
  if (!keeps_draws) return kept;
  append_thinned(chain.z, step, kept.z);
  append_thinned(chain.w, step, kept.w);
  append_thinned(chain.groups, step, kept.groups);
  append_thinned(chain.prior_values, step, kept.prior_values,
                 chain.prior_values.size() / chain.groups.size());
  return kept;
}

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
