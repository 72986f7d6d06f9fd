#include "match/spectrum_labels.h"

#include <algorithm>
#include <tuple>

#include "multipfa/io/error.h"
#include "multipfa/io/text.h"
#include "multipfa/io/wording.h"

namespace multipfa::labels {
namespace {

std::tuple<std::int64_t, std::int64_t, std::int32_t> raster_order(const spectra::Pixel& pixel) {
  return {pixel.y, pixel.x, pixel.z};
}

}  // namespace

void Box::add(Point point) {
  low = {std::min(low.x, point.x), std::min(low.y, point.y)};
  high = {std::max(high.x, point.x), std::max(high.y, point.y)};
}

std::string Box::text() const {
  return io::concat("x ", low.x, " to ", high.x, " and y ", low.y, " to ", high.y);
}

std::string spectrum_name(const spectra::FileIndex& file, std::size_t spectrum, bool with_z) {
  if (file.pixels.empty())
    return spectrum < file.ids.size() && !file.ids[spectrum].empty() ? file.ids[spectrum]
                                                                     : "index=" + std::to_string(spectrum);
  const spectra::Pixel& pixel = file.pixels[spectrum];
  return "x" + std::to_string(pixel.x) + "_y" + std::to_string(pixel.y) +
         (with_z ? "_z" + std::to_string(pixel.z) : "");
}

SpectrumFinder::SpectrumFinder(const spectra::FileIndex& file) : file_(&file) {
  pixels_.reserve(file.pixels.size());
  for (const spectra::Pixel& pixel : file.pixels) {
    pixels_.push_back({pixel, static_cast<std::uint32_t>(pixels_.size())});
    box_.add(point_of(pixel));
    is_3d_ = is_3d_ || pixel.z != file.pixels.front().z;
  }
  std::sort(pixels_.begin(), pixels_.end(), [](const PlacedSpectrum& a, const PlacedSpectrum& b) {
    return raster_order(a.pixel) < raster_order(b.pixel);
  });
}

std::optional<std::size_t> SpectrumFinder::at(std::int64_t x, std::int64_t y,
                                              std::optional<std::int32_t> z) const {
  const std::tuple wanted(y, x, z.value_or(std::numeric_limits<std::int32_t>::min()));
  const auto found = std::partition_point(pixels_.begin(), pixels_.end(), [&](const PlacedSpectrum& placed) {
    return raster_order(placed.pixel) < wanted;
  });
  if (found == pixels_.end() || found->pixel.x != x || found->pixel.y != y || (z && found->pixel.z != *z))
    return std::nullopt;
  return found->spectrum;
}

std::vector<std::size_t> SpectrumFinder::with_id(std::string_view id) {
  for (std::size_t spectrum = ids_.empty() ? 0 : file_->ids.size(); spectrum < file_->ids.size();
       ++spectrum) {
    std::string key = io::folded(file_->ids[spectrum]);
    ids_.emplace(key, spectrum);
    // flexAnalysis calls the spectrum in a/0_A1/1/1SLin a_0_A1_1, whatever lies above a.
    key.resize(file_->folder.empty() || key.find('/') == std::string::npos ? 0 : key.rfind('/'));
    for (std::size_t slash = key.rfind('/'); slash != std::string::npos; slash = key.rfind('/')) {
      key[slash] = '_';
      ids_.emplace(key.substr(key.rfind('/') + 1), spectrum);
    }
  }
  std::vector<std::size_t> exact;
  std::vector<std::size_t> alike;
  const auto [first, last] = ids_.equal_range(io::folded(id));
  for (auto entry = first; entry != last; ++entry)
    (file_->ids[entry->second] == id ? exact : alike).push_back(entry->second);
  return exact.empty() && alike.size() == 1 ? alike : exact;
}

SpectrumLabels::SpectrumLabels(const LabelSet& set, const Files& indexes)
    : files(indexes), names(indexes.size()), placements(indexes.size()), split(indexes.size()), set_(set) {
  for (const spectra::FileIndex* file : files) {
    finders.emplace_back(*file);
    folders.emplace_back(file->folder.empty() ? 0 : file->size, std::pair(SIZE_MAX, ""));
    label_of.emplace_back(file->size, kNone);
  }
}

std::int32_t SpectrumLabels::add_label(Label label) {
  added_.push_back(std::move(label));
  return static_cast<std::int32_t>(set_.pool.labels.size() + added_.size() - 1);
}

const Label& SpectrumLabels::label(std::int32_t index) const {
  const auto& read = set_.pool.labels;
  return static_cast<std::size_t>(index) < read.size() ? read[index] : added_[index - read.size()];
}

void SpectrumLabels::give_way(Label& label, const Label& other) {
  const bool differ =
      !label.class_name.empty() && !other.class_name.empty() && label.class_name != other.class_name;
  // Without a patient, an outline or the user's word, two classes are more likely a mistake.
  const bool is_of_patient = other.source == ClassSource::NamedColumn || !other.unit.empty();
  const bool are_two_things =
      label.class_name == label.tissue || (is_of_patient && !set_.sources_share_classes);
  if (!differ || label.source >= other.source || !are_two_things)
    return;
  label.tissue = label.tissue.empty() ? label.class_name : label.tissue;
  label.class_name.clear();
  deciding_source = std::max(deciding_source, other.source);
}

void SpectrumLabels::assign(std::size_t file, std::size_t spectrum, std::int32_t label, const Sheet& sheet,
                            std::size_t line) {
  std::int32_t& current = label_of[file][spectrum];
  if (current == kNone || current == label) {
    current = label;
    return;
  }
  const auto [entry, is_new] = joined_.try_emplace({current, label}, kNone);
  if (is_new) {
    Label both = this->label(current);
    Label more = this->label(label);
    give_way(both, more);
    give_way(more, both);
    both.tissue = both.tissue.empty() ? more.tissue : both.tissue;
    both.segment = both.segment.empty() ? more.segment : both.segment;
    if (!more.class_name.empty())
      both.source = both.class_name.empty() ? more.source : std::max(both.source, more.source);
    const auto join = [&](std::string& known, const std::string& value, const std::string& what) {
      if (!known.empty() && !value.empty() && known != value)
        throw io::Error(
            io::ErrorKind::Incompatible, sheet.path,
            io::concat(line > 0 ? io::concat("line ", line, ": ") : "", "the labels contradict each other: ",
                       spectrum_name(*files[file], spectrum, finders[file].is_3d()), " of ",
                       files[file]->name, " has the ", what, ' ', io::excerpt(value), " here and ",
                       io::excerpt(known), " elsewhere. Correct or remove one of them."));
      known = known.empty() ? value : known;
    };
    join(both.class_name, more.class_name, "class");
    join(both.unit, more.unit, "unit");
    join(both.region, more.region, "region");
    join(both.area, more.area, "measurement area");
    for (std::size_t column = 0; column < both.covariates.size(); ++column)
      join(both.covariates[column], more.covariates[column], set_.options.covariates[column]);
    entry->second = both == this->label(current) ? current : add_label(std::move(both));
  }
  current = entry->second;
}

void SpectrumLabels::require_flat(std::size_t file, const Sheet& sheet) const {
  if (finders[file].is_3d())
    throw io::Error(io::ErrorKind::Incompatible, sheet.path,
                    files[file]->name +
                        " has several planes, and these labels have no z. Give a table with "
                        "the columns 'x', 'y' and 'z'.");
}

}  // namespace multipfa::labels
