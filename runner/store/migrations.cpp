#include "runner/store/migrations.hpp"

#include <fmt/format.h>

#include "experiments/study/migrations.hpp"
#include "runner/store/run_directory.hpp"

namespace pexsbm {
namespace {

/// The number of labels, if they count from 1 in order of appearance, and else 0.
int count_in_order(std::span<const Label> labels) {
  int count = 0;
  for (const Label label : labels) {
    if (label == 0 || label > count + 1) return 0;
    count = std::max<int>(count, label);
  }
  return count;
}

/// Whether each subgroup lies in one layer and one group.
bool is_nested(std::span<const Label> groups, std::span<const Label> subgroups,
               const std::vector<int>& layers) {
  std::vector<std::pair<int, int>> parents;
  for (std::size_t node = 0; node < groups.size(); ++node) {
    const std::pair<int, int> parent{groups[node], layers[node]};
    if (subgroups[node] > parents.size()) parents.push_back(parent);
    if (parents[subgroups[node] - 1] != parent) return false;
  }
  return true;
}

/// Another C library may round the logarithms differently.
double tolerance(double log_density) { return 1e-6 + 1e-10 * std::abs(log_density); }

bool is_near(double stored, double computed) {
  return stored == computed || std::abs(stored - computed) <= tolerance(computed);
}

bool is_consistent(const ChainDraws& chain, const Network& network, const ModelMethod* model) {
  LabelCursor all_groups(chain.z);
  LabelCursor all_subgroups(chain.w);
  PartitionState partition(network.layers(), network.layer_count());
  const auto prior = model != nullptr ? model->prior.make(network.layer_count()) : nullptr;
  for (int draw = 0; draw < chain.z.rows; ++draw) {
    const std::span<const Label> groups = all_groups.next();
    if (chain.groups.at(draw) < 1 || count_in_order(groups) != chain.groups[draw]) return false;
    if (!prior) continue;
    const std::span<const Label> subgroups = all_subgroups.next();
    if (count_in_order(subgroups) == 0 || !is_nested(groups, subgroups, network.layers()))
      return false;
    const double lp = chain.lp.at(draw);
    const std::size_t parameters = prior->values().size();
    const auto values = std::span(chain.prior_values).subspan(draw * parameters, parameters);
    // A damaged value of a fixed parameter could be outside the range that the prior accepts.
    for (std::size_t i = 0; i < parameters; ++i) {
      const Value& given = model->prior.parameters.at(model->prior.kind().parameters[i].name);
      if (std::holds_alternative<double>(given) && given != Value(values[i])) return false;
    }
    prior->set_values(values);
    partition.assign(groups, subgroups);
    if (!is_near(lp, chain.log_likelihood.at(draw) + prior->log_density(partition))) return false;
  }
  return true;
}

}  // namespace

void refuse_unreadable_format(const std::string& file, int format) {
  refuse_unreleased_format(file, format);
  if (format <= format_version) return;
  throw InputError(fmt::format(
      "{} has format version {}, which is newer than this pexsbm's {}; it was left alone. Upgrade "
      "pexsbm to read it",
      file, format, format_version));
}

bool is_self_consistent(const FitRecord& record) {
  const ModelMethod* model = record.header.method.model();
  const Network network = record.draws->instance.fitted().network();
  for (const ChainDraws& chain : record.draws->chains) {
    if (!is_consistent(chain, network, model)) return false;
  }
  // Release 0.1 rounded real weights, so their log-likelihood differs without any damage.
  if (model == nullptr || model->edges.kind().domain == WeightDomain::real) return true;
  const Fit fit(record.draws, FitSettings::of(*model));
  return fit.log_likelihood_error() <= tolerance(record.draws->chains.at(0).log_likelihood.at(0));
}

std::vector<Attribute> checksummed_attributes(const FitHeader& header, int format) {
  std::vector<Attribute> attributes = attributes_of(header);
  std::erase_if(attributes, [&](const Attribute& attribute) {
    return format < 6 && attribute.first == std::string_view("program_version");
  });
  return attributes;
}

std::string path_in_format(const std::string& path, int format) {
  const bool was_renamed = path == "sample_stats/total_log_likelihood" ||
                           path == "warmup_sample_stats/total_log_likelihood";
  return was_renamed && format < 6 ? path.substr(0, path.find('/')) + "/log_likelihood" : path;
}

void bring_up_to_date(FitHeader& header, int format) {
  if (format == format_version) return;
  bring_up_to_date(header.method, format);
  header.settings = method_settings(header.method);
}

Checkpoint decode_checkpoint_of_format(std::string_view bytes, int format) {
  if (format > 1) return decode_checkpoint(bytes, /*has_latents=*/format > 5);
  // Format 1 has the proposal rate of a fourth move, which no longer exists, and no later fields.
  Checkpoint checkpoint;
  ProposalRate unused;
  ByteReader reader{bytes};
  transfer_position(reader, checkpoint.state.chain);
  transfer_fields(reader, unused.mean_work, unused.work_per_node);
  transfer_draws(reader, checkpoint.draws);
  reader.finish();
  return checkpoint;
}

std::optional<std::string> fingerprint_for_copies(const fs::path& folder) {
  // Format 5 has only the fingerprint that depends on the order of the nodes.
  const std::optional<std::string> unordered = read_file(folder / unordered_fingerprint_file);
  return unordered ? unordered : read_file(folder / network_fingerprint_file);
}

}  // namespace pexsbm
