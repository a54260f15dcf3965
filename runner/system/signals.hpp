#pragma once

namespace pexsbm {

/// From now on SIGTERM, SIGINT, SIGHUP, SIGUSR1 and SIGUSR2 ask the run to stop, as does SIGALRM
/// after `max_seconds` if that is above 0. Work that has not wound down 4 seconds later is cut off,
/// which is safe because every file is written atomically.
void catch_stop_signals(double max_seconds);

/// The signal that asked the run to stop, or 0.
int stop_signal();

}  // namespace pexsbm
