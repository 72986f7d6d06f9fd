#include "markup/terms.h"

#include <algorithm>
#include <cmath>

#include "multipfa/io/exact_number.h"

namespace multipfa::spectra {
namespace {

/// Terms of the imaging vocabulary are numbered from here, so that one switch serves both vocabularies.
constexpr int kIms = 10'000'000;

std::string_view bare_number(std::string_view text) {
  while (text.starts_with(' ') || text.starts_with('+'))
    text.remove_prefix(1);
  while (text.ends_with(' '))
    text.remove_suffix(1);
  return text;
}

int accession_number(std::string_view accession) {
  const bool imaging = accession.starts_with("IMS:");
  if (!imaging && !accession.starts_with("MS:"))
    return 0;
  const int number = io::parse_exactly<int>(accession.substr(imaging ? 4 : 3)).value_or(0);
  return number <= 0 || number >= kIms ? 0 : number + (imaging ? kIms : 0);
}

std::optional<Term> number_type_term(int number) {
  switch (number) {
    case 1000521:
      return Term::Float32;
    case 1000523:
      return Term::Float64;
    case kIms + 1100000:
      return Term::Int8;
    case kIms + 1100001:
      return Term::Int16;
    case 1000519:
    case kIms + 1000141:
      return Term::Int32;
    case 1000522:
    case kIms + 1000142:
      return Term::Int64;
    default:
      return std::nullopt;
  }
}

std::optional<Term> plain_term(int number) {
  switch (number) {
    case 1000576:
      return Term::NoCompression;
    case 1000928:
      return Term::Calibration;
    case 1000574:
      return Term::Zlib;
    case 1002312:
    case 1002746:
    case kIms + 1005013:
      return Term::NumpressLinear;
    case 1002313:
    case 1002747:
    case kIms + 1005014:
      return Term::NumpressPic;
    case 1002314:
    case 1002748:
    case kIms + 1005015:
      return Term::NumpressSlof;
    case 1000514:
      return Term::MzArray;
    case 1000515:
      return Term::IntensityArray;
    case 1002477:
    case 1002816:
    case 1002893:
    case 1003006:
    case 1003007:
    case 1003008:
    case 1003153:
    case 1003154:
    case 1003155:
    case 1003156:
      return Term::MobilityArray;
    case kIms + 1000030:
      return Term::Continuous;
    case 1000129:
      return Term::Negative;
    case 1000130:
      return Term::Positive;
    // MSn, then light spectra and their wavelength array.
    case 1000580:
    case 1000804:
    case 1000805:
    case 1000806:
    case 1000617:
      return Term::NotMs1;
    default:
      return std::nullopt;
  }
}

bool is_numpress_then_zlib(int number) {
  return (number >= 1002746 && number <= 1002748) || (number >= kIms + 1005013 && number <= kIms + 1005015);
}

std::string_view unsupported_storage(int number, std::string_view name) {
  if (number == 1000520)
    return "16-bit float";
  if (number == kIms + 1005001 || (number >= kIms + 1005004 && number <= kIms + 1005006))
    return "xz compression";
  if (number == kIms + 1005002 || (number >= kIms + 1005007 && number <= kIms + 1005009))
    return "lz4 compression";
  if (number == kIms + 1005003 || (number >= kIms + 1005010 && number <= kIms + 1005012))
    return "zstd compression";
  if (number >= 1003088 && number <= 1003090)
    return "truncation with zlib compression";
  if (number == 1003826)
    return "coordinate grid encoding";
  // A codec newer than this program must not pass for no compression.
  if (number != 1000576 && name != "no compression" &&
      (name.ends_with("compression") || name.ends_with("encoding")))
    return name.substr(0, 100);
  return {};
}

/// Some writers pair the accession of one term with the name of another. Both are noted.
void add_spectrum_type(Terms& terms, Term by_accession, std::string_view name) {
  if (name == "positive scan" || name == "negative scan") {
    terms.set(name == "positive scan" ? Term::Positive : Term::Negative);
    return;
  }
  terms.set(by_accession);
  if (name == "profile spectrum" || name == "centroid spectrum")
    terms.set(name == "profile spectrum" ? Term::Profile : Term::Centroid);
}

}  // namespace

Whole parse_whole(std::string_view text) {
  // 2 to the power of 53.
  constexpr double kLargestExact = 9007199254740992.0;
  text = bare_number(text);
  if (const auto whole = io::parse_exactly<std::int64_t>(text))
    return {*whole, true, std::abs(static_cast<double>(*whole)) <= kLargestExact};
  const auto real = io::parse_exactly<double>(text);
  if (real && std::abs(*real) <= kLargestExact && *real == std::floor(*real))
    return {static_cast<std::int64_t>(*real), true, true};
  return {0, true, false};
}

std::optional<double> parse_section(std::string_view text) {
  const auto position = io::parse_exactly<double>(bare_number(text));
  return position && std::isfinite(*position) ? position : std::nullopt;
}

void Terms::add_cv_param(std::string_view accession, std::string_view name, std::string_view value) {
  const int number = accession_number(accession);
  switch (number) {
    case kIms + 1000102:
      offset = parse_whole(value);
      return;
    case kIms + 1000103:
      length = parse_whole(value);
      return;
    case kIms + 1000104:
      stored_bytes = parse_whole(value);
      return;
    case kIms + 1000050:
      x = parse_whole(value);
      return;
    case kIms + 1000051:
      y = parse_whole(value);
      return;
    case kIms + 1000052:
      z = parse_whole(value);
      return;
    case 1000511:
      ms_level = parse_whole(value);
      return;
    case 1000127:
      add_spectrum_type(*this, Term::Centroid, name);
      return;
    case 1000128:
      add_spectrum_type(*this, Term::Profile, name);
      return;
    case kIms + 1000101:
      if (value != "false")
        set(Term::External);
      return;
    default:
      break;
  }
  if (const auto type = number_type_term(number)) {
    set(*type);
    if (name == "32-bit float" || name == "64-bit float")
      set(name == "32-bit float" ? Term::Float32 : Term::Float64);
  } else if (const auto term = plain_term(number)) {
    set(*term);
    if (is_numpress_then_zlib(number))
      set(Term::Zlib);
  } else if (const auto storage = unsupported_storage(number, name); !storage.empty()) {
    unsupported = storage;
  } else if (name == "no compression") {
    set(Term::NoCompression);
  } else if (number > 0 && number < kIms) {
    unknown = number;
  }
}

void Terms::add_user_param(std::string_view name, std::string_view value) {
  if (name != "3DPositionZ")
    return;
  if (const auto position = parse_section(value))
    section = position;
}

void Terms::add_group(const Terms& group) {
  present |= group.present;
  for (const auto member : kTermCounts) {
    if (!(this->*member).given)
      this->*member = group.*member;
  }
  unknown = std::max(unknown, group.unknown);
  if (!section)
    section = group.section;
  if (!group.unsupported.empty())
    unsupported = group.unsupported;
}

std::optional<SpectrumType> Terms::spectrum_type() const {
  if (has(Term::Profile) == has(Term::Centroid))
    return std::nullopt;
  return has(Term::Profile) ? SpectrumType::Profile : SpectrumType::Centroid;
}

Polarity Terms::polarity() const {
  if (has(Term::Positive) == has(Term::Negative))
    return Polarity::Unknown;
  return has(Term::Positive) ? Polarity::Positive : Polarity::Negative;
}

}  // namespace multipfa::spectra
