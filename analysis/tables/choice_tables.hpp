#pragma once

// What the pilot fits said of the candidate models. Each is empty if no model was chosen.

#include "analysis/tables/data_table.hpp"
#include "analysis/tables/table.hpp"
#include "core/model/model_choice.hpp"

namespace pexsbm {

/// Which model was chosen and why, in a few sentences.
std::string choice_text(const ModelChoice& choice);
Table models_table(const ModelChoice& choice);
DataTable models_data(const ModelChoice& choice);

}  // namespace pexsbm
