#include "runner/host/session.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "runner/engine/watch.hpp"
#include "runner/host/wording.hpp"

namespace pexsbm::host {
namespace {

/// A graph or a matrix keeps the order of its nodes. For anything else the layers are a node table.
void place_layers(Call& call) {
  auto entry = call.objects.extract("layers");
  if (entry.empty()) return;
  auto& layers = std::get<LayerVector>(entry.mapped());
  if (call.options.contains("layer_column"))
    throw InputError("give either --layers or layer_column");
  if (call.options.contains("nodes") || call.objects.contains("nodes"))
    throw InputError("beside --nodes, --layers can only name one of its columns");
  InputObject* network = call.objects.contains("network") ? &call.objects["network"] : nullptr;
  if (auto* graph = std::get_if<GraphObject>(network)) {
    graph->layers = std::move(layers);
  } else if (auto* matrix = std::get_if<MatrixObject>(network)) {
    matrix->layers = std::move(layers);
  } else {
    call.objects.insert(std::move(entry));
  }
}

Arguments arguments_of(Call& call, const std::string& operand) {
  const auto flag_of = [&](std::string name) {
    std::ranges::replace(name, '_', '-');
    if (name == "layers" && call.objects.contains(name)) return std::string("nodes");
    return name == operand ? "" : name == "newdata" ? "new" : name;
  };
  place_layers(call);
  Arguments arguments;
  for (const auto& [name, value] : call.options) {
    // The system would take it for the end of a path.
    if (value.find('\0') != std::string::npos) throw InputError(name + " holds a zero byte");
    if (name == operand && value.empty()) throw InputError(name + " is empty");
    arguments.set(flag_of(name), value);
  }
  for (auto& [name, object] : call.objects) arguments.set(flag_of(name), name, std::move(object));
  return arguments;
}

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
  run_watched(
      [&](const Monitor& monitor) {
        failure = failure_of(
            [&] {
              const Arguments arguments = arguments_of(call, operand);
              Session session{arguments, console, monitor, host.yes};
              work(session);
            },
            call);
      },
      [&](double /*done*/) {
        mailbox.deliver(host);
        host.check_for_interrupt();
      });
  mailbox.deliver(host);
  if (failure) std::rethrow_exception(failure);
}

}  // namespace pexsbm::host
