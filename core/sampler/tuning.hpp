#pragma once

// The sampler's tuning constants. They decide how fast a chain mixes and runs, and never what it
// targets. Where a comment gives only a value's meaning, the value was simply found adequate.
// V is the number of nodes, and H that of groups.

#include <array>

namespace pexsbm::tuning {

// Sizes of network at which the sampler changes its behaviour. These six change the draws.
inline constexpr double base_nodes = 100;  ///< The paper's size; more nodes get more proposals.
inline constexpr int most_sparse_nodes_unsearched = 150;  ///< Larger sparse ones need a search.
inline constexpr int most_nodes_compared_in_full = 300;  ///< For anchors, all pairs cost V x edges.
inline constexpr int most_nodes_unsearched = 400;  ///< Above it, every chain starts from a search.
inline constexpr int nodes_to_redraw_subgroups = 1000;  ///< Large subgroups mix slowly under Gibbs.
inline constexpr int most_nodes_searched_exactly = 10000;  ///< Exact updates cost H per move.

// These three change only the speed.
inline constexpr int most_nodes_reserved = 256;       ///< Up to here, plain sweeps never allocate.
inline constexpr int nodes_for_layout_by_node = 512;  ///< Keeps a node's counts in few cache lines.
inline constexpr int most_nodes_with_kept_scores = 512;  ///< Above it, a move soon outdates them.

// The number of proposals in a sweep; ProposalRate has the formula.
/// By Move, chosen by the effective samples of the `mixing` benchmark. Most passages between modes
/// change H, only a large sparse group needs the guide, and re-splits free a chain that is stuck.
inline constexpr std::array budgets{1.4, 0.05, 0.6};
/// Jumps then make most of the passages, so the work is better spent on them.
inline constexpr std::array budgets_with_jumps{0.7, 0.05, 0.15};
inline constexpr double least_work_per_node = 1.0 / 32;  ///< For a move that is no longer accepted.
inline constexpr double work_per_acceptance = 0.5;       ///< Four acceptances reach the most.
inline constexpr double most_work_per_node = 2;
inline constexpr double work_decay = 0.97;  ///< It halves in 23 sweeps without an acceptance.
inline constexpr double weight_of_latest_work = 0.02;  ///< The mean follows about 50 proposals.
// Proposals among tiny groups count as almost no work, so their number has a cap of its own.
inline constexpr double nodes_per_proposal = 5;
inline constexpr double lowest_cap = 2;
inline constexpr double highest_cap = 16;
inline constexpr double nodes_per_extra_budget = 2000;  ///< Many groups need many splits.

// RateAdaptation.
inline constexpr int least_burn_in_to_adapt = 1500;   ///< Shorter series are not judged.
inline constexpr int burn_in_per_skipped_sweep = 20;  ///< Its first twentieth is not observed.
inline constexpr int sweeps_per_batch = 25;           ///< For the batch means.
inline constexpr double longest_autocorrelation_time = 10;  ///< Of a chain that mixes well.
inline constexpr double reduced_rate = 1.0 / 16;  ///< The share of proposals that remains.
inline constexpr double reduced_split_merge_rate = 1.0 / 3;  ///< Higher, as it makes most passages.
inline constexpr int enough_regroupings = 12;  ///< With fewer, the series cannot show their effect.
inline constexpr int changes_per_regrouping = 10;  ///< With so many changes of H, Gibbs suffices.
inline constexpr int nodes_per_moved_node = 20;  ///< A regrouping moves 1 in 20; Gibbs can do less.
inline constexpr double log_ratio_nearly_accepted = -7;  ///< A probability of about 0.001.

// Split-merge and re-split.
inline constexpr int anchor_partners = 24;  ///< The most similar nodes that are kept for each node.
inline constexpr double share_of_any_partner = 0.1;  ///< Keeps every split and merge possible.
inline constexpr int guide_iterations = 10;          ///< Even, to suit disassortative groups too.
inline constexpr double odds_on_guide = 20;  ///< Finite, so that every split can be proposed.
inline constexpr int resplit_tries = 6;  ///< In one proposal, as most end at the choice of groups.
inline constexpr double small_pair_size = 1.5;  ///< In mean groups. Small pairs move readily.
/// On real networks of 70 to 250 nodes, over 85% of the accepted re-splits are below twice this.
inline constexpr double separation_to_resplit = 2;

// The sweep of the wider models.
inline constexpr int least_collapsed_steps = 2;      ///< Of single nodes, in a sweep.
inline constexpr int nodes_per_collapsed_step = 12;  ///< One costs about as much as so many others.
inline constexpr double share_of_new_groups = 0.1;   ///< Of those steps' proposals.
inline constexpr double share_of_propensities_from_prior = 0.1;  ///< Likewise.
inline constexpr double widest_walk = 4;  ///< Of a uniform step, in standard deviations.
inline constexpr int sweeps_between_gamma_proposals = 4;  ///< They cost three random walks.
inline constexpr int sweeps_between_values = 2;      ///< Those of rounded weights have little room.
inline constexpr double least_step_for_ties = 0.03;  ///< In a block's standard deviations.
inline constexpr int sweeps_between_rate_moves = 8;
inline constexpr double least_density_to_move_rate = 0.75;   ///< Below it, the counts mix well.
inline constexpr double least_density_to_redraw_rate = 0.3;  ///< Below it, they forget quickly.

// Jumps, and the mode search that builds their proposal.
inline constexpr int sweeps_between_jumps = 4;
inline constexpr int proposals_per_jump = 32;  ///< They share the density of the current state.
inline constexpr int most_components_at_once = 40;   ///< Each costs a pass over the nodes.
inline constexpr int most_visited_components = 128;  ///< Centred on states of the chain itself.
inline constexpr int most_found_components = 64;     ///< Centred on the modes that were found.
inline constexpr int sweeps_between_searches = 15;
inline constexpr int draws_for_mass = 16;     ///< Of the importance sample that weighs a mode.
inline constexpr double log_mass_range = 15;  ///< A mode that is further below the best is dropped.
inline constexpr double log_distance_of_modes = 15;    ///< Less is the scatter within one mode.
inline constexpr double least_perturbed_share = 0.15;  ///< Of the groups; uniform up to 0.7.
inline constexpr double perturbed_share_range = 0.55;
inline constexpr int annealing_sweeps = 80;        ///< From a random partition.
inline constexpr double annealing_power = 0.4;     ///< The first power is uniform up to 0.7.
inline constexpr int short_annealing_sweeps = 30;  ///< From a searched or perturbed partition.
inline constexpr double short_annealing_power = 0.7;
inline constexpr double power_range = 0.3;
inline constexpr double share_of_sweeps_cooling = 0.75;  ///< The rest are at a power of 1.

// Replica exchange. A step is the log of the ratio of two neighbours' powers.
inline constexpr double target_rejection = 0.35;  ///< Of the swaps of each pair.
inline constexpr double step_gain = 0.02;         ///< A step reflects its last hundred or so swaps.
inline constexpr double widest_step = 1;
inline constexpr double least_share_of_usual_step = 0.3;  ///< Keeps the hottest replica hot.

// Starts, and the agglomerative search.
inline constexpr int most_random_groups = 64;    ///< A sweep costs H^2.
inline constexpr double least_dense_degree = 8;  ///< With a lower mean degree, a network is sparse.
inline constexpr int searches_while_learning = 2;  ///< Groups and learnt values are coupled.
inline constexpr int learning_steps = 10;          ///< Slice steps before each of those searches.
inline constexpr double seeds_per_root_of_nodes = 3;  ///< The search starts from 3 sqrt(V) groups.
inline constexpr double most_seeds = 384;             ///< Ranking the merges costs H^3.
inline constexpr double share_merged_while_gaining = 0.15;  ///< Of H, in one stage.
inline constexpr double share_merged_while_losing = 0.06;   ///< Once every merge loses.
inline constexpr double least_share_of_best_groups = 0.8;   ///< It ends this far below its best H.
inline constexpr double search_power = 0.7;  ///< Flattens the posterior, so that nodes move freely.
inline constexpr double last_sweep_power = 3;       ///< Sharpens it, to end each stage near a mode.
inline constexpr double least_share_moved = 0.001;  ///< A stage ends when fewer of the nodes move.
inline constexpr int most_adjacent_candidates = 9;  ///< Limits the groups scored for a node.
inline constexpr int nodes_per_stale_move = 16;     ///< Scores lag by at most 1 node in 16.
// A wider model can afford more groups, and its blocks cost more to refresh.
inline constexpr double nodes_per_wider_seed = 6;
inline constexpr double most_extra_seeds = 200;
inline constexpr int most_wider_nodes_searched_exactly = 1500;
inline constexpr int wider_nodes_per_stale_move = 6;
inline constexpr int first_learning_steps = 3;  ///< Later stages take one each.

/// Limits on a stage. Nodes that keep moving pass among groups that are about to be merged anyway.
struct Stage {
  int sweeps;
  double moves_per_node;
};
inline constexpr Stage first_stage{10, 2}, later_stage{8, 0.5}, last_stage{4, 2};

// Scoring. Only the first changes draws, through the order of a sum.
inline constexpr int groups_to_skip_empty_blocks = 12;  ///< A node then has no edge to most.
inline constexpr int groups_for_cache = 10;  ///< Among fewer, the exact scores are as quick.
inline constexpr int groups_for_cache_with_batches = 16;  ///< Few nodes then need the cache.
inline constexpr int most_edges_per_group = 16;           ///< Estimates cost degree x H, exact H^2.
inline constexpr int batch_trial_nodes = 2048;    ///< Batch bounds are judged after so many nodes.
inline constexpr double most_batch_misses = 0.5;  ///< They pause if more did not suffice.
inline constexpr int batch_pause_nodes = 32 * batch_trial_nodes;
inline constexpr int weight_of_a_miss = 4;  ///< A node's bounds must suffice three times in four.
inline constexpr int most_misses = 10;      ///< Past this count, that node's bounds pause.
inline constexpr int pause_sweeps = 16;

}  // namespace pexsbm::tuning
