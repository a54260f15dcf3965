#include "runner/store/rounds_text.hpp"

#include <fmt/format.h>

#include <charconv>
#include <stdexcept>

namespace pexsbm {
namespace {

constexpr std::string_view rounds_header = "chains,sweeps,burn_in,thin,rungs,jumps,pool,effort\n";

template <class Number>
Number take_cell(std::string_view& text, char separator = ',') {
  Number number{};
  const char* const last = text.data() + text.size();
  const auto [end, error] = std::from_chars(text.data(), last, number);
  if (error != std::errc() || end == last || *end != separator)
    throw std::runtime_error("the table of rounds has a bad cell");
  text.remove_prefix(end + 1 - text.data());
  return number;
}

}  // namespace

std::string rounds_text(const Rounds& rounds) {
  std::string text(rounds_header);
  for (const Round& round : rounds) {
    text += fmt::format("{},{},{},{},{},{:d},{:d},{}\n", round.chains, round.sweeps, round.burn_in,
                        round.thin, round.rungs, round.jumps, round.is_pool, round.effort);
  }
  return text;
}

Rounds parse_rounds(std::string_view text) {
  if (!text.starts_with(rounds_header) || text == rounds_header)
    throw std::runtime_error("the table of rounds lacks its header or its rows");
  text.remove_prefix(rounds_header.size());
  Rounds rounds;
  while (!text.empty()) {
    Round& round = rounds.emplace_back();
    for (int* count : {&round.chains, &round.sweeps, &round.burn_in, &round.thin, &round.rungs})
      *count = take_cell<int>(text);
    for (bool* flag : {&round.jumps, &round.is_pool}) *flag = take_cell<int>(text) != 0;
    round.effort = take_cell<double>(text, '\n');
  }
  return rounds;
}

}  // namespace pexsbm
