#pragma once

#include <nlohmann/json.hpp>
#include <ostream>
#include <string>
#include <vector>

#include "classifier/classifier_answer.h"

namespace multipfa::report::html {

using TextRows = std::vector<std::vector<std::string>>;

/// A part of the page, with its link in the bar.
struct PageSection {
  std::string id;
  std::string title;
  std::string markup;
};

/// The answer, then `sections`, then the warnings and the record. The scripts draw from `data`.
void fill_classifier_page(std::ostream& out, const MatrixRun& run, const std::vector<std::string>& classes,
                          const ClassifierAnswer& answer, std::vector<PageSection> sections,
                          nlohmann::json data);

}  // namespace multipfa::report::html
