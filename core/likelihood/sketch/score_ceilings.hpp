#pragma once

#include "core/likelihood/sketch/sketch.hpp"

namespace pexsbm {

/// Upper bounds on a node's scores from a Sketch. They cost the groups that it has edges to, times
/// all groups, and suffice for most nodes with more than a few edges.
class ScoreCeilings {
 public:
  ScoreCeilings(const Sketch& sketch, int reserved_groups);

  /// The node's edges to each group go here first, into a row of zeros.
  std::int32_t* edges_to_groups();
  /// Returns true if every score is below `enough`. Otherwise it writes a row as RoughScores does,
  /// in which a bound may be infinite, or not a number.
  bool operator()(int own, float power, float enough, double* bounds);

 private:
  /// The node's edges to another group, if there are several.
  struct Reach {
    const float* row;
    float edges;
    float above;   ///< a plus the mean of j
    float below;   ///< b - 1 less that
    float spread;  ///< Its square.
  };

  struct Sums {
    float staying;  ///< At most the log score of the own group.
    float edges;
    float sizes;  ///< Of the terms in those.
  };

  Sums leave_home(int own);
  void list_reaches(int own);
  template <int strips>
  void add_edges(int first);
  bool bound(int own, float power, float enough, double* bounds);

  const Sketch& sketch_;
  AlignedVector<std::int32_t> reached_;
  std::vector<Reach> reaches_;
  std::vector<const float*> lone_edges_;  ///< The factors of each that is its only one to a group.
  int reach_count_ = 0;
  int lone_count_ = 0;
  AlignedVector<float> logs_;
};

}  // namespace pexsbm
