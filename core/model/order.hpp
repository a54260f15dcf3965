#pragma once

#include <algorithm>
#include <numeric>
#include <vector>

namespace pexsbm {

/// The numbers from `first` to `last` - 1 by ascending `key(number)`. Ties keep their order.
template <class Key>
std::vector<int> ordered_by(int first, int last, const Key& key) {
  std::vector<int> order(last - first);
  std::iota(order.begin(), order.end(), first);
  std::stable_sort(order.begin(), order.end(), [&](int a, int b) { return key(a) < key(b); });
  return order;
}

}  // namespace pexsbm
