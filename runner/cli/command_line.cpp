#include "runner/cli/command_line.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/program_options/options_description.hpp>
#include <boost/program_options/parsers.hpp>
#include <sstream>

namespace pexsbm {
namespace {

namespace po = boost::program_options;

po::options_description description_of(const Command& command) {
  po::options_description description("Flags", 100, 60);
  for (const Option& flag : command.flags()) {
    const std::string name = as_flags(option(flag)).substr(2);
    const std::string help = help_of(flag, command.service);
    if (flag.type.kind == OptionType::on_off) {
      description.add_options()(name.c_str(), help.c_str());
    } else {
      description.add_options()(
          name.c_str(), po::value<std::string>()->value_name(std::string(flag.type.placeholder)),
          help.c_str());
    }
  }
  return description;
}

std::vector<po::option> split_into_flags(const Command& command, const Words& words) {
  // An abbreviation that works today would break when a flag is added.
  const int style = po::command_line_style::default_style & ~po::command_line_style::allow_guessing;
  const po::options_description description = description_of(command);
  try {
    return po::command_line_parser(words).options(description).style(style).run().options;
  } catch (const po::error& error) {
    throw InputError(std::string(error.what()) + "; --help lists the flags");
  }
}

}  // namespace

std::vector<Option> Command::flags() const {
  std::vector<Option> own = all_options();
  std::erase_if(own, [&](const Option& row) { return (row.scope & service) == 0; });
  return own;
}

Options Command::parse(const Words& words) const {
  const std::string shown_operand = usage.front().substr(0, usage.front().find(' '));
  Options options;
  Words operands;
  for (po::option& given : split_into_flags(*this, words)) {
    const std::string value = given.value.empty() ? "true" : given.value.front();
    std::ranges::replace(given.string_key, '-', '_');
    if (!given.string_key.empty()) {
      const Option& flag = option_named(given.string_key);
      if (options.has(flag)) throw InputError(option(flag) + " is given twice");
      options.parse(flag, value.starts_with("--") ? "" : value);
    } else if (operand.empty()) {
      throw InputError(
          fmt::format("unexpected '{}'; write a list as 30,30,15,5 without spaces", value));
    } else if (option_named(operand).type.kind == OptionType::list) {
      operands.push_back(value);
      options.set(option_named(operand), operands);
    } else if (options.has(option_named(operand))) {
      throw InputError(fmt::format("unexpected '{}' after the {}", value, shown_operand));
    } else if (!value.empty()) {
      options.parse(option_named(operand), value);
    }
  }
  if (needs_operand && !options.has(option_named(operand)))
    throw InputError(shown_operand + " is missing; --help shows an example");
  return options;
}

std::string Command::help() const {
  std::ostringstream text;
  text << summary << "\n\nUsage:\n";
  for (const std::string& line : usage) text << "  pexsbm " << name << " " << line << "\n";
  text << "\nExample:\n  " << example << "\n";
  if (!flags().empty()) text << "\n" << description_of(*this);
  return text.str();
}

}  // namespace pexsbm
