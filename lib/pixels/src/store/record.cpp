#include "store/record.h"

#include <nlohmann/json.hpp>

// These names are the keys of the format. Enumerations are stored by their numbers, which never change.
namespace multipfa::io {
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Warning, kind, text)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Messages, notes, warnings)
}  // namespace multipfa::io

namespace multipfa::spectra {
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Acquisition, date, plate)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(FileIndex, path, name, aliases, format, other_format, type, polarity, size,
                                   skipped, mz_min, mz_max, has_gaps, is_sparse, acquisitions, folder,
                                   pixel_width)
}  // namespace multipfa::spectra

namespace multipfa::signal {
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(MassShift, mz, shift)
}  // namespace multipfa::signal

namespace multipfa::labels {
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Batching, name, is_column, batch_of)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Group, unit, class_name, covariates)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Assignment, groups, covariate_names, unit_source, labelled_spectra,
                                   unlabelled_spectra, excluded_spectra, unmatched_rows, classes_are_segments)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Condition, column, values)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(LabelOptions, class_column, unit_column, exclude, covariates,
                                   pixels_as_units, where, by, event_column)
}  // namespace multipfa::labels

namespace multipfa::features {
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Calibration, lock, lock_tolerance, peptide, alignment)
}  // namespace multipfa::features

namespace multipfa::pixels {

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(StoreLabels, options, messages, batchings)

namespace {

using nlohmann::json;

template <typename Value>
json or_null(const std::optional<Value>& value) {
  return value ? json(*value) : json();
}

template <typename Value>
std::optional<Value> unless_null(const json& value) {
  return value.is_null() ? std::nullopt : std::optional(value.get<Value>());
}

}  // namespace

std::string record_text(const Record& record) {
  const json all = {{"normalization", record.options.normalization},
                    {"standard_mz", or_null(record.options.standard_mz)},
                    {"min_tic", record.options.min_tic},
                    {"lock_tolerance", or_null(record.options.lock_tolerance)},
                    {"files", record.files},
                    {"calibrations", record.calibrations},
                    {"has_pixels", record.has_pixels},
                    {"messages", record.messages},
                    {"labels", or_null(record.labels)},
                    {"assignment", record.assignment}};
  return all.dump(-1, ' ', false, json::error_handler_t::replace);
}

std::optional<Record> parse_record(const std::string& text) {
  try {
    const json all = json::parse(text);
    Record record;
    record.options = {all.at("normalization"), unless_null<double>(all.at("standard_mz")), all.at("min_tic"),
                      unless_null<double>(all.at("lock_tolerance"))};
    all.at("files").get_to(record.files);
    all.at("calibrations").get_to(record.calibrations);
    all.at("has_pixels").get_to(record.has_pixels);
    all.at("messages").get_to(record.messages);
    record.labels = unless_null<StoreLabels>(all.at("labels"));
    all.at("assignment").get_to(record.assignment);
    return record;
  } catch (const json::exception&) {
    return std::nullopt;
  }
}

}  // namespace multipfa::pixels
