#pragma once

#include "experiments/study/study.hpp"

namespace pexsbm {

/// Adds an included study, whose methods go on meeting only its own data. An entry that `study`
/// already has is shared. One whose name is taken by another becomes "PREFIX-name" and keeps its
/// streams, so its results are those of the study run alone.
void include_study(Study& study, Study part, const std::string& prefix);

/// One way in which a study is neither a stored one nor an extension of it.
struct StudyChange {
  std::string cause;
  std::string program = {};    ///< The stored method that it concerns, if that is a user's program.
  bool is_edit = false;        ///< Only that program's command or files have changed.
  std::string generator = {};  ///< Likewise the stored data, if a user's program makes it.
};

std::vector<StudyChange> changes_between(const Study& stored, const Study& wanted);

/// `wanted`, restricted to `methods`, grown to cover all that `stored` has. Throws InputError if
/// their levels cross in a way that cannot be simulated.
Study extended(const Study& stored, Study wanted, std::vector<std::string> methods);

}  // namespace pexsbm
