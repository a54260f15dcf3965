#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "core/network/network.hpp"

namespace pexsbm {

/// A number of nodes, or of pairs of nodes.
using Dyads = std::int64_t;

/// Whether a block lies inside one group, or between two.
enum class BlockClass { between, within };

constexpr BlockClass class_of(int group, int other) {
  return group == other ? BlockClass::within : BlockClass::between;
}

// A group's *mass* gives the pairs of its blocks. It is the group's size, unless its nodes have
// propensities.
constexpr Dyads pairs_between(Dyads from, Dyads to) { return from * to; }
constexpr Dyads pairs_inside(Channel channel, Dyads size) { return channel.pairs_inside(size); }

/// The channels and modes of an undirected network of one relation. They are constants, so the
/// loops over them cost nothing.
struct PlainLayout {
  static constexpr int channels() { return 1; }
  static constexpr Channel channel(int /*index*/) { return {}; }
  static constexpr bool has_two_modes() { return false; }
};

/// Those of any network, or of one of its relations.
class NetworkLayout {
 public:
  explicit NetworkLayout(const Network& network)
      : channels_(network.channels()), has_two_modes_(network.mode_count() == 2) {}
  NetworkLayout(const Network& network, int relation) : has_two_modes_(network.mode_count() == 2) {
    const int first = network.first_channel(relation);
    for (int index = first; index <= network.channels()[first].mirror; ++index)
      channels_.emplace_back(network.channels()[index]).mirror -= first;
  }

  int channels() const { return count_of(channels_); }
  Channel channel(int index) const { return channels_[index]; }
  bool has_two_modes() const { return has_two_modes_; }

 private:
  std::vector<Channel> channels_;
  bool has_two_modes_;
};

/// The mass of each group, and the sum of a `Statistic` over the pairs of each block. Each channel
/// has a table of its own. A mirror's is the transpose, except that the block inside a group is
/// kept by the first of the two channels alone.
template <class Statistic, class Mass = Dyads, class Layout = NetworkLayout>
class BlockSums {
 public:
  explicit BlockSums(Layout layout, int capacity = 0) : layout_(std::move(layout)) {
    clear(capacity);
  }

  void reserve(int capacity) {
    masses_.reserve(layout_.channels(), capacity);
    modes_.reserve(capacity);
    table_.reserve(layout_.channels() * capacity, capacity);
  }
  /// Leaves so many empty groups.
  void clear(int capacity) {
    masses_.assign(layout_.channels(), capacity);
    modes_.assign(capacity, 0);
    table_.assign(layout_.channels() * capacity, capacity);
  }

  /// A copy with another capacity. Any groups beyond it must be empty.
  BlockSums with_capacity(int room) const {
    BlockSums copy(layout_, room);
    const int kept = std::min(room, capacity());
    std::copy_n(modes_.begin(), kept, copy.modes_.begin());
    for (int channel = 0; channel < layout_.channels(); ++channel) {
      std::copy_n(masses(channel), kept, copy.masses_[channel]);
      for (int h = 0; h < kept; ++h)
        std::copy_n(row(channel, h), kept, copy.table_[channel * room + h]);
    }
    return copy;
  }

  const Layout& layout() const { return layout_; }
  int capacity() const { return table_.columns(); }
  int mirror(int channel) const { return layout_.channel(channel).mirror; }

  /// The channel whose table has the block from h along `channel` to k.
  int keeper(int channel, int h, int k) const {
    return h == k ? std::min(channel, mirror(channel)) : channel;
  }

  const Mass* masses(int channel = 0) const { return masses_[channel]; }
  const int* modes() const { return modes_.data(); }
  /// Whether there are pairs between these two groups, if they differ.
  bool meet(int group, int other) const {
    return !layout_.has_two_modes() || modes_[group] != modes_[other];
  }
  /// Of the block from h to k, whether observed or not.
  auto pairs(int channel, int h, int k) const {
    const Mass* const mass = masses(channel);
    return h == k       ? pairs_inside(layout_.channel(channel), mass[h])
           : meet(h, k) ? pairs_between(mass[h], mass[k])
                        : 0;
  }

  /// A row for each channel and group.
  const Grid<Statistic>& table() const { return table_; }
  /// From `group` to each group.
  const Statistic* row(int channel, int group) const {
    return table_[channel * capacity() + group];
  }

  /// `mass(channel)` is that of the nodes that enter.
  void enter(int group, int mode, const auto& mass) {
    modes_[group] = mode;
    for (int channel = 0; channel < layout_.channels(); ++channel)
      masses_[channel][group] += mass(channel);
  }
  void move_mass(int from, int to, const auto& mass) {
    enter(to, modes_[from], mass);
    for (int channel = 0; channel < layout_.channels(); ++channel)
      masses_[channel][from] -= mass(channel);
  }

  /// Adds pairs that run from group h along the channel to group k.
  void add(int channel, int h, int k, const Statistic& statistic) {
    const int along = keeper(channel, h, k);
    const int back = h == k ? along : mirror(channel);
    table_[back * capacity() + k][h] = table_[along * capacity() + h][k] += statistic;
  }
  /// Pairs to group k now start in group `to`, and no longer in `from`.
  void move(int channel, int from, int to, int k, const Statistic& statistic) {
    add(channel, from, k, Statistic{} - statistic);
    add(channel, to, k, statistic);
  }

  /// Quicker than `add` for a whole network. `add_pairs(cell)` adds each pair once to
  /// `cell(channel, h, k)`, with its relation's first channel. The first `groups` groups must have
  /// no pair yet.
  void add_all(int groups, const auto& add_pairs) {
    Statistic* const cells = table_[0];
    const std::ptrdiff_t width = capacity();
    add_pairs([cells, width](int channel, int h, int k) -> Statistic& {
      return cells[(channel * width + h) * width + k];
    });
    for (int channel = 0; channel < layout_.channels(); ++channel) {
      for (int h = 0; h < groups; ++h) {
        for (int k = 0; k < h; ++k) {
          Statistic& back = table_[mirror(channel) * capacity() + k][h];
          back = table_[channel * capacity() + h][k] += back;
        }
      }
    }
  }

  /// `last` is the highest group in use.
  void swap_groups(int group, int last) {
    std::swap(modes_[group], modes_[last]);
    for (int channel = 0; channel < layout_.channels(); ++channel) {
      std::swap(masses_[channel][group], masses_[channel][last]);
      swap_in_table(table_, channel, group, last);
    }
  }
  /// The same for any table with the shape of `table`.
  template <class T>
  static void swap_in_table(Grid<T>& table, int channel, int group, int last) {
    const int first = channel * table.columns();
    std::swap_ranges(table[first + group], table[first + group] + last + 1, table[first + last]);
    for (int k = 0; k <= last; ++k) std::swap(table[first + k][group], table[first + k][last]);
  }

 private:
  Layout layout_;
  Grid<Mass> masses_;
  std::vector<int> modes_;
  Grid<Statistic> table_;
};

/// The mass of a node that has no propensity.
inline constexpr auto one_node = [](int /*channel*/) { return Dyads{1}; };

}  // namespace pexsbm
