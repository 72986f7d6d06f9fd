#include "flag_names.h"

#include <map>
#include <string_view>

namespace multipfa::tool {
namespace {

const std::map<std::string_view, std::string_view> kFlags = {
    {"adducts", "-annotate:adducts"},
    {"aggregate", "-labels:aggregate"},
    {"align", "-cleanup:align"},
    {"all_pairs", "-stats:pairs"},
    {"alpha", "-stats:alpha"},
    {"baseline", "-stats:baseline"},
    {"by", "-labels:by"},
    {"categorical", "-labels:categorical"},
    {"class_column", "-labels:class_column"},
    {"classes", "-cohort:classes"},
    {"covariates", "-labels:covariates"},
    {"detector", "-read:detector"},
    {"drift_da", "-spectra:drift"},
    {"drift_ppm", "-spectra:drift_ppm"},
    {"enzyme", "-annotate:enzyme"},
    {"event_column", "-labels:event_column"},
    {"exclude", "-labels:exclude"},
    {"factors", "-stats:factors"},
    {"failed", "-spectra:failed"},
    {"failed_spectra", "-cleanup:failed_spectra"},
    {"features", "-cohort:features"},
    {"file_baselines", "-spectra:baseline"},
    {"file_per_class", "-cohort:file_per_class"},
    {"first_core", "-map:first_core"},
    {"ibd_paths", "-in_ibd"},
    {"ignore_uuid", "-read:ignore_uuid"},
    {"label_paths", "-in_labels"},
    {"landmarks", "-in_landmarks"},
    {"level", "-stats:level"},
    {"lock_masses", "-cleanup:lock_masses"},
    {"lock_tolerance", "-cleanup:lock_tolerance"},
    {"markers", "-cohort:markers"},
    {"mask_names", "-regions:names"},
    {"mass_list", "-in_masses"},
    {"mass_table", "-in_mass_table"},
    {"matrix_paths", "-in_matrix"},
    {"method", "-stats:method"},
    {"min_tic", "-cleanup:min_tic"},
    {"mode", "-resample:mode"},
    {"model_windows", "MultiPFAClassify -out_windows"},
    {"mz_max", "-mz:max"},
    {"mz_min", "-mz:min"},
    {"names", "-read:names"},
    {"normalization", "-normalize:method"},
    {"null_model", "-stats:null"},
    {"numeric", "-labels:numeric"},
    {"order", "-labels:order"},
    {"orientation", "-map:orientation"},
    {"output_files", "-out"},
    {"pixels", "-cohort:pixels"},
    {"pixels_as_units", "-labels:pixels_as_units"},
    {"points", "-spectra:points"},
    {"polarity", "-read:polarity"},
    {"question", "-stats:question"},
    {"reject_on", "-stats:reject_on"},
    {"remove_baseline", "-cleanup:baseline"},
    {"report_mz", "-report:mz"},
    {"scale", "-matrix:scale"},
    {"segment_count", "-segment:count"},
    {"shares", "-tissue:shares"},
    {"signal_to_noise", "-resample:snr"},
    {"skip_damaged", "-read:skip_damaged"},
    {"spectrum_paths", "-in"},
    {"standard_mz", "-normalize:mz"},
    {"text_of_model", "-out_model"},
    {"tissue_threshold", "-tissue:threshold"},
    {"time_column", "-labels:time_column"},
    {"tolerance", "-annotate:tolerance"},
    {"transform", "-labels:transform"},
    {"type", "-read:spectrum_type"},
    {"types", "-tissue:types"},
    {"unit_column", "-labels:unit_column"},
    {"units", "-cohort:units"},
    {"where", "-labels:where"},
    {"width", "-resample:width"},
    {"windows_file", "-in_windows"},
    {"write_all_results", "-out_all"},
    {"write_plan", "MultiPFAMatrix -out_windows"},
    {"write_store", "-out_pixels"},
};

}  // namespace

std::string with_flag_names(std::string message) {
  for (std::size_t open = message.find('`'); open != std::string::npos; open = message.find('`', open + 1)) {
    const std::size_t close = message.find('`', open + 1);
    if (close == std::string::npos)
      break;
    if (const auto flag = kFlags.find(std::string_view(message).substr(open + 1, close - open - 1));
        flag != kFlags.end())
      message.replace(open, close - open + 1, flag->second);
  }
  return message;
}

}  // namespace multipfa::tool
