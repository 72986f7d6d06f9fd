#include "multipfa/io/consequence.h"

#include <algorithm>
#include <array>

namespace multipfa::io {
namespace {

using enum Consequence;

constexpr auto kWarningKinds = std::to_array<WarningKind>({
    // The labels, the units or the test are wrong.
    {"misplaced_labels", Void},
    {"single_pixel_units", Void},
    {"pixels_as_units", Void},
    {"units_not_independent", Void},
    {"adjusted_rejection", Void},
    {"circular_segments", Void},
    // Something in the measurement explains too much of the list.
    {"bare_matrix", Void},
    {"intensity_floor", Void},
    {"batch_effect", Void},
    {"shuffle_check", Void},
    // An option did not do what it was meant to.
    {"unknown_excluded_class", Doubt},
    {"unknown_where_value", Doubt},
    {"unknown_mask_value", Doubt},
    {"ignored_options", Doubt},
    {"adducts_unused", Doubt},
    {"masses_outside_range", Doubt},
    {"unmatched_masses", Doubt},
    {"user_defaults", Doubt},
    // The classes or the units may be wrong.
    {"uuid_mismatch", Doubt},
    {"labels_off_tissue", Doubt},
    {"regions_as_units", Doubt},
    {"partial_units", Doubt},
    {"mixed_tissue", Doubt},
    {"recurring_names", Doubt},
    {"class_follows_plate", Doubt},
    {"class_follows_date", Doubt},
    {"class_follows_file", Doubt},
    {"class_follows_batch", Doubt},
    {"unit_guessed", Doubt},
    {"possible_pairs", Doubt},
    {"spots_placed_by_index", Doubt},
    {"regions_as_classes", Doubt},
    {"similar_classes", Doubt},
    {"merged_spellings", Doubt},
    {"repeated_ids", Doubt},
    {"shared_intensities", Doubt},
    {"unused_label_table", Doubt},
    {"map_fits_better", Doubt},
    {"many_cores_lost", Doubt},
    {"cores_not_in_map", Doubt},
    {"outlines_off_tissue", Doubt},
    {"landmark_residual", Doubt},
    {"files_by_order", Doubt},
    {"slides_without_map", Doubt},
    // A classifier may do worse than it says, or gives some units no class.
    {"model_at_chance", Doubt},
    {"worse_on_new_batch", Doubt},
    {"other_selection", Doubt},
    {"lacks_panel_range", Doubt},
    {"unlike_training", Doubt},
    {"uncertain_tissue", Doubt},
    {"touching_sections", Doubt},
    {"segments_follow_pieces", Doubt},
    // The values may be wrong.
    {"log_values", Doubt},
    {"scaled_features", Doubt},
    {"features_without_mz", Doubt},
    {"unshared_features", Doubt},
    {"pooled_polarities", Doubt},
    {"pooled_detectors", Doubt},
    {"finer_calibration", Doubt},
    {"mixed_spectrum_types", Doubt},
    {"drift_follows_class", Doubt},
    {"mass_drift", Doubt},
    {"failures_follow_class", Doubt},
    {"one_sided_list", Doubt},
    {"matrix_humps", Doubt},
    {"normalization_check", Doubt},
    {"uncertain_scale", Doubt},
    {"large_mass_shift", Doubt},
    {"no_mass_shift", Doubt},
    {"peaks_unmatched", Doubt},
    {"not_aligned", Doubt},
    {"no_lock_peak", Doubt},
    {"lock_mass_missing", Doubt},
    {"checksum_mismatch", Doubt},
    {"spectrum_type_guessed", Doubt},
    {"outside_range", Doubt},
    {"missing_cells", Doubt},
    {"ambiguous_mass", Doubt},
    {"windows_overlap", Doubt},
    {"separated_features", Doubt},
    // Data were lost that the user meant to have analysed, and the loss may go with the class.
    {"units_lost", Doubt},
    {"unmatched_label_rows", Doubt},
    {"damaged_spectra", Doubt},
    {"short_spectra", Doubt},
    {"standard_missing", Doubt},
    {"spectrum_count", Doubt},
    {"repeated_pixels", Doubt},
    {"unread_sheets", Doubt},
    {"commented_rows", Doubt},
    {"unused_matrix_columns", Doubt},
    {"mass_list_title", Doubt},
    {"empty_masses", Doubt},
    // Less was tested, or on fewer spectra. A loss that goes with the class has a kind above.
    {"small_classes", Gaps},
    {"few_events", Gaps},
    {"unlabelled_spectra", Gaps},
    {"unlabelled_rows", Gaps},
    {"units_without_value", Gaps},
    {"empty_files", Gaps},
    {"empty_spectra", Gaps},
    {"other_polarity", Gaps},
    {"other_detector", Gaps},
    {"ranges_differ", Gaps},
    {"overlapping_annotations", Gaps},
    {"skipped_annotations", Gaps},
    {"no_segments", Gaps},
    {"tissue_left_out", Gaps},
    // Only the annotation is touched.
    {"narrow_tolerance", Gaps},
    {"ions_of_other_polarity", Gaps},
    {"peptides_without_mass", Gaps},
    // Mended, or beside the list.
    {"spectrum_type_corrected", None},
    {"repeated_centroids", None},
    {"repeated_units", None},
    {"repeated_masses", None},
    {"negative_intensities", None},
    {"non_finite_points", None},
    {"unsorted_mz", None},
    {"not_ms1", None},
    {"calibration_spectra", None},
    {"ion_mobility", None},
    {"not_continuous", None},
    {"conflicting_types", None},
    {"array_length", None},
    {"wrapped_offsets", None},
    {"xml_encoding", None},
    {"no_uuid", None},
    {"no_checksum", None},
    {"fewer_factors", None},
    {"no_forecast", None},
});
static_assert(std::ranges::is_sorted(kWarningKinds, {}, &WarningKind::consequence));

const WarningKind* find_warning_kind(std::string_view kind) {
  return std::ranges::find(kWarningKinds, kind, &WarningKind::name);
}

}  // namespace

std::span<const WarningKind> warning_kinds() {
  return kWarningKinds;
}

Consequence consequence_of(std::string_view kind) {
  const WarningKind* found = find_warning_kind(kind);
  return found == kWarningKinds.end() ? Void : found->consequence;
}

const char* consequence_name(Consequence consequence) {
  return std::array{"void", "doubt", "gaps", "none"}.at(static_cast<std::size_t>(consequence));
}

std::vector<Warning> gravest_first(std::vector<Warning> warnings) {
  std::ranges::stable_sort(warnings, {}, [](const Warning& warning) {
    return std::pair(consequence_of(warning.kind), find_warning_kind(warning.kind));
  });
  return warnings;
}

Consequence gravest_consequence(const Log& log) {
  Consequence gravest = None;
  for (const Warning& warning : log.warnings())
    gravest = std::min(gravest, consequence_of(warning.kind));
  return gravest;
}

}  // namespace multipfa::io
