#pragma once

#include "runner/cli/study_run.hpp"
#include "runner/host/session.hpp"

namespace pexsbm::host {

/// A StudyRun that stops for the host, or when `max_time` has run out.
class StoredRun : public StudyRun {
 public:
  StoredRun(const ChosenStudy& chosen, Session& session);

  /// Throws Stopped or OutOfTime, once all is saved.
  void finish();

 private:
  Session& session_;
};

}  // namespace pexsbm::host
