#include "runner/host/stored_run.hpp"

#include "core/numeric/special.hpp"

namespace pexsbm::host {
namespace {

std::function<bool()> stop_for_host_or_time(const Session& session) {
  const double max_time = session.arguments.seconds("max-time").value_or(infinity);
  return [&session, max_time, watch = Stopwatch()] {
    return session.monitor.should_stop() || (max_time < infinity && watch.seconds() > max_time);
  };
}

}  // namespace

StoredRun::StoredRun(const ChosenStudy& chosen, Session& session)
    : StudyRun(chosen, session.arguments, stop_for_host_or_time(session), session.console),
      session_(session) {}

void StoredRun::finish() {
  if (run()) return;
  session_.monitor.throw_if_stopped();
  throw OutOfTime("stopped by max_time; the same call resumes the work");
}

}  // namespace pexsbm::host
