#pragma once

// All that the command line, R and Python call. A service takes typed options, and gives typed
// results, files and messages. It writes nothing to a terminal but through the request's console.
// Each may throw InputError, StorageError or Stopped. The C++ library calls fit_dataset.hpp alone,
// which needs no files.

#include "analysis/report/comparison.hpp"
#include "analysis/report/prediction_report.hpp"
#include "analysis/tables/study_results.hpp"
#include "core/prior/elicitation.hpp"
#include "runner/services/request.hpp"
#include "runner/store/fit_record.hpp"

namespace pexsbm {

// Studies. study_run.hpp runs one.

struct ChosenStudy {
  Study study;
  std::vector<std::string> methods;  ///< Those to run.
  bool redo = false;
};

/// The study that the options name and change. Any `text` stands for its file's.
ChosenStudy choose_study(const Request& request, const std::optional<std::string>& text = {});

/// Sends a study to Slurm or, for `dry_run`, shows what would be sent.
void submit_study(const Request& request, const std::vector<std::string>& sbatch_options);

/// Shows what has become of each fit in `path`, and returns whether all are done.
bool show_status(const Request& request);

/// The measures of the fits in `path`, for a run that has yet to write its tables. It changes no
/// file.
StudyResults results_so_far(const Request& request);

// Single fits.

/// The study of one network and one method that a fit is, when it is stored.
ChosenStudy single_fit_study(const Request& request);

struct FinishedFit {
  FitRecord record;
  std::optional<SummarisedFit> summarised;
};

/// In memory, unless there is an `out`. May throw OutOfTime.
FinishedFit fit_network(const Request& request);

/// From a fit's file, or a directory with just one.
FitRecord load_fit(const fs::path& given);
/// A summary that the record lacks, or has from another release, is made and not stored.
Fit unpack_with_current_summary(FitRecord& record, const Request& request);
/// Tells one fit from another, for results that were made from it.
std::string fingerprint_of_fit(const FitHeader& header);

/// These two write to `path`, and replace nothing but the same fit.
void save_fit_file(const Request& request, const FitRecord& record);
void save_fit_directory(const Request& request, const FitRecord& record,
                        const std::optional<SummarisedFit>& summarised);

// Summaries.

/// Makes the tables of the study in `path` again, and returns whether they have every fit.
bool summarize_directory(const Request& request);

/// Summarises another sampler's `draws`, and writes the results if there is an `out`. The record
/// has only the draws, a title and a method's name.
FinishedFit summarize_draws(const Request& request);

/// Shows how the `fits` rank, and writes that if there is an `out`.
void compare_stored_fits(const Request& request);

// Prediction of new nodes.

/// The result refers to `fit`. The record's summary must be current.
PredictionRequest prediction_request(const Request& request, const Fit& fit,
                                     const FitRecord& record);

/// From the fit in `path` to files in `out`.
void predict_into_directory(const Request& request);

// Networks and priors.

/// Without `edges`, the first kind of weights that suits the file is taken.
LoadedNetwork check_network_file(const Request& request);

struct DescribedPrior {
  std::vector<int> layer_sizes;
  PriorSettings prior;
  std::string solution;  ///< A sentence on how `target_groups` was met, or empty.
  PriorImplications implied;
};
DescribedPrior describe_prior(const Request& request);

/// A network, with the `edges` and `structure` that fit it as it was meant.
struct Simulation {
  Dataset data;
  std::string edges;
  StructureKind structure;
  std::uint64_t seed;
};

/// From the `scenario`, which may also be a stored fit. Also writes network.csv and nodes.csv if
/// there is an `out`.
Simulation simulate_network(const Request& request);
/// The same from the posterior predictive of a fit. The `truth` is the groups of one draw.
Simulation simulate_from_fit(const Request& request, const Fit& fit);

}  // namespace pexsbm
