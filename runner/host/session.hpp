#pragma once

#include <limits>

#include "core/control/monitor.hpp"
#include "runner/cli/flags.hpp"
#include "runner/host/host.hpp"
#include "runner/system/console.hpp"

namespace pexsbm::host {

/// What the work of one call has to hand.
struct Session {
  const Arguments& arguments;
  Console& console;
  const Monitor& monitor;  ///< It only listens for a stop.
  const std::string& yes;

  /// The one that the host has drawn for a call without `seed`.
  std::uint64_t fresh_seed() const {
    return arguments.whole("fresh-seed", 0, std::numeric_limits<int>::max()).value_or(1);
  }

  std::function<bool()> should_stop() const {
    return [this] { return monitor.should_stop(); };
  }
};

/// Does the work beside the host's thread, which meanwhile passes on what the console says.
/// `operand` is the argument that a command would take for that, if any.
void serve_call(Call call, const std::string& operand, const std::function<void(Session&)>& work);

template <class Work>
auto serve(Call call, const std::string& operand, const Work& work) {
  std::invoke_result_t<Work, Session&> result;
  serve_call(std::move(call), operand, [&](Session& session) { result = work(session); });
  return result;
}

}  // namespace pexsbm::host
