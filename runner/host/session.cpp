#include "runner/host/session.hpp"

#include <fmt/format.h>

#include <utility>

#include "runner/host/arguments.hpp"
#include "runner/host/wording.hpp"
#include "runner/host/worker.hpp"

namespace pexsbm::host {
namespace {

/// Holds what the work says until the host's thread comes for it.
class Mailbox {
 public:
  void post(Tone tone, const std::string& text) {
    const std::lock_guard lock(mutex_);
    waiting_.emplace_back(tone, text);
  }

  void deliver(const Host& host) {
    for (const auto& [tone, text] : take()) {
      const std::string worded = in_words_of_host(text, host.yes);
      tone == Tone::plain ? host.write(worded) : host.warn(worded, tone == Tone::failed_check);
    }
  }

 private:
  std::vector<std::pair<Tone, std::string>> take() {
    const std::lock_guard lock(mutex_);
    return std::exchange(waiting_, {});
  }

  std::mutex mutex_;
  std::vector<std::pair<Tone, std::string>> waiting_;
};

/// For a message that only names a path, the argument that gave it.
std::string argument_to_blame(const std::string& message, const Call& call) {
  for (const char* name : {"network", "nodes", "missing", "new", "newdata", "observed", "draws"}) {
    if (call.options.contains(name) && message.starts_with(call.options.at(name) + ":"))
      return fmt::format("`{}`: ", name);
  }
  return call.options.contains("out") && message.ends_with("is not a directory") ? "`out`: " : "";
}

/// Returns what went wrong, so that the warnings that led up to it can be shown first.
std::exception_ptr failure_of(const std::function<void()>& work, const Call& call) {
  try {
    work();
    return nullptr;
  } catch (const InputError& error) {
    return std::make_exception_ptr(InputError(argument_to_blame(error.what(), call) +
                                              in_words_of_host(error.what(), call.host.yes)));
  } catch (...) {
    return std::current_exception();
  }
}

}  // namespace

void serve_call(Call call, const std::string& operand, const std::function<void(Session&)>& work) {
  const Host& host = call.host;
  Mailbox mailbox;
  Console console(call.options.contains("quiet"), host.redraws,
                  [&](Tone tone, const std::string& text) { mailbox.post(tone, text); });
  std::exception_ptr failure;
  const auto read_and_work = [&](const Monitor& monitor) {
    const Arguments arguments = arguments_of(call, operand);
    Session session{arguments, console, monitor, host.yes};
    work(session);
  };
  const auto try_it = [&](const Monitor& monitor) {
    failure = failure_of([&] { read_and_work(monitor); }, call);
  };
  for (Worker worker(try_it, host.takes_hdf5); worker.attend();) {
    mailbox.deliver(host);
    host.check_for_interrupt();
  }
  mailbox.deliver(host);
  if (failure) std::rethrow_exception(failure);
}

}  // namespace pexsbm::host
