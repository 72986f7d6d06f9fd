#include "markup/document.h"

#include <cctype>
#include <map>
#include <utility>
#include <vector>

#include "faults.h"
#include "multipfa/io/limits.h"

namespace multipfa::spectra {
namespace {

/// The base64 form of the longest array, with room for line breaks.
constexpr std::size_t kBase64Bytes = io::limits::kArrayLength * sizeof(double) * 3 / 2;
constexpr std::size_t kMostAliases = 1000;

std::string lower_hex_digits(std::string_view text) {
  std::string digits;
  for (const unsigned char letter : text) {
    if (std::isxdigit(letter) != 0)
      digits += static_cast<char>(std::tolower(letter));
  }
  return digits;
}

class DocumentHandler : public SpectrumMarkup {
 public:
  /// Without `take` it stops at the first array.
  explicit DocumentHandler(TakeSpectrum take) : take_(std::move(take)) {}

  Header& header() { return header_; }
  std::size_t spectra() const override { return spectra_; }
  void count_spectra(std::size_t more) override { spectra_ += more; }
  bool is_outside_spectra() const override { return !open_.empty() && open_.back().scope == Scope::Header; }
  std::size_t irregularities() const override { return irregularities_; }
  bool satisfied() const override { return !take_ && seen_array_; }

  void start(const io::XmlElement& element) override {
    const std::string_view name = element.name;
    if (open_.empty())
      check_root(name);
    const Scope outer = open_.empty() ? Scope::Header : open_.back().scope;
    Scope inner = outer;
    if (outer == Scope::Ignored || outer == Scope::Binary)
      inner = Scope::Ignored;
    else if (name == "cvParam")
      add_cv_param(outer, element);
    else if (name == "referenceableParamGroupRef")
      add_group(outer, element.attribute("ref"));
    else if (name == "userParam")
      terms_of(outer).add_user_param(element.attribute("name"), element.attribute("value"));
    else if (outer == Scope::Array)
      inner = name == "binary" ? Scope::Binary : Scope::Ignored;
    else if (outer == Scope::Spectrum)
      inner = start_in_spectrum(name, element);
    else if (outer == Scope::Header)
      inner = start_in_header(name, element);
    irregularities_ += outer == Scope::Header && inner != Scope::Spectrum ? 1 : 0;
    open_.push_back({inner, inner != outer});
  }

  void end(std::string_view /*name*/) override {
    const Element closed = open_.back();
    open_.pop_back();
    irregularities_ += closed.scope == Scope::Header ? 1 : 0;
    if (closed.began_scope && closed.scope == Scope::Array)
      end_array();
    if (closed.began_scope && closed.scope == Scope::Spectrum) {
      ++spectra_;
      if (take_)
        take_(spectrum_);
    }
  }

  void text(std::string_view piece) override {
    if (open_.back().scope != Scope::Binary || !take_)
      return;
    if (array_.base64.size() + piece.size() > kBase64Bytes)
      fail_damaged("in spectrum '", spectrum_.id, "', an array is longer than the limit of ",
                   io::limits::kArrayLength, " values.");
    array_.base64 += piece;
  }

 private:
  enum class Scope : std::uint8_t { Header, Content, Group, Spectrum, Array, Binary, Ignored };
  struct Element {
    Scope scope;
    bool began_scope;
  };

  static void check_root(std::string_view name) {
    if (name != "mzML" && name != "indexedmzML" && name != "imzML")
      fail(io::ErrorKind::Parse, "this is not an imzML or mzML file: it starts with <", name.substr(0, 40),
           ">. Convert spectra to mzML, for example with OpenMS's FileConverter.");
  }

  Terms& terms_of(Scope scope) {
    switch (scope) {
      case Scope::Content:
        return header_.content;
      case Scope::Group:
        return *group_;
      case Scope::Spectrum:
        return spectrum_.terms;
      case Scope::Array:
        return array_.terms;
      default:
        return header_.anywhere;
    }
  }

  void add_cv_param(Scope scope, const io::XmlElement& element) {
    const std::string_view accession = element.attribute("accession");
    const std::string_view name = element.attribute("name");
    const std::string_view value = element.attribute("value");
    terms_of(scope).add_cv_param(accession, name, value);
    if (scope == Scope::Spectrum || scope == Scope::Array)
      return;
    header_.anywhere.add_cv_param(accession, name, value);
    if (accession == "IMS:1000046" || accession == "IMS:1000047")
      (accession == "IMS:1000046" ? header_.pixel_width : header_.pixel_height) =
          parse_section(value).value_or(0);
    if (accession == "IMS:1000080")
      header_.uuid = lower_hex_digits(value);
    for (const auto& [known, hash] : {std::pair("IMS:1000090", HashKind::Md5),
                                      {"IMS:1000091", HashKind::Sha1},
                                      {"IMS:1000092", HashKind::Sha256}}) {
      // Only the file content speaks of the .ibd: source files have checksums of their own.
      if (scope == Scope::Content && accession == known) {
        header_.checksum = lower_hex_digits(value);
        header_.hash = hash;
      }
    }
  }

  /// An unknown group is passed over: a needed term that it should have held is missed later.
  void add_group(Scope scope, std::string_view id) {
    if (const auto group = groups_.find(id); group != groups_.end())
      terms_of(scope).add_group(group->second);
    else if (scope == Scope::Content)
      content_groups_.emplace(id);
  }

  void add_alias(std::string_view alias) {
    if (!alias.empty() && header_.aliases.size() < kMostAliases)
      header_.aliases.emplace(alias);
  }

  Scope start_in_header(std::string_view name, const io::XmlElement& element) {
    if (name == "spectrum") {
      start_spectrum(element);
      return Scope::Spectrum;
    }
    if (name == "fileContent")
      return Scope::Content;
    if (name == "referenceableParamGroup") {
      group_ = &groups_[std::string(element.attribute("id"))];
      return Scope::Group;
    }
    if (name == "chromatogramList" || name == "indexList")
      return Scope::Ignored;
    if (name == "mzML" || name == "run")
      add_alias(element.attribute("id"));
    if (name == "run")
      header_.date = element.attribute("startTimeStamp").substr(0, 10);
    if (name == "sourceFile")
      add_alias(element.attribute("name"));
    if (name == "spectrumList") {
      header_.declared_spectra = parse_whole(element.attribute("count"));
      // The file content comes before the groups that it refers to.
      for (const std::string& id : std::exchange(content_groups_, {}))
        add_group(Scope::Content, id);
    }
    return Scope::Header;
  }

  void start_spectrum(const io::XmlElement& element) {
    spectrum_.id = element.attribute("id");
    if (spectrum_.id.empty()) {
      spectrum_.id = "index=" + std::to_string(spectra_);
      ++irregularities_;
    }
    spectrum_.terms = {};
    spectrum_.has_mobility = spectrum_.has_other_array = false;
    clear(spectrum_.mz);
    clear(spectrum_.intensity);
    default_length_ = parse_whole(element.attribute("defaultArrayLength"));
  }

  Scope start_in_spectrum(std::string_view name, const io::XmlElement& element) {
    if (name == "binaryDataArray") {
      clear(array_);
      array_.found = true;
      const std::string_view length = element.attribute("arrayLength");
      array_.declared_length = length.empty() ? default_length_ : parse_whole(length);
      return Scope::Array;
    }
    return name == "precursorList" || name == "productList" ? Scope::Ignored : Scope::Spectrum;
  }

  void end_array() {
    const Terms& terms = array_.terms;
    if (!std::exchange(seen_array_, true) &&
        (terms.has(Term::External) || terms.offset.given || terms.length.given))
      header_.format = FileFormat::ImzML;
    if (terms.has(Term::MzArray) == terms.has(Term::IntensityArray)) {
      (terms.has(Term::MobilityArray) ? spectrum_.has_mobility : spectrum_.has_other_array) = true;
      if (terms.has(Term::NotMs1))
        spectrum_.terms.set(Term::NotMs1);
      return;
    }
    ArrayEntry& slot = terms.has(Term::MzArray) ? spectrum_.mz : spectrum_.intensity;
    if (slot.found)
      fail_damaged("in spectrum '", spectrum_.id, "', there are two ",
                   terms.has(Term::MzArray) ? "m/z" : "intensity", " arrays.");
    std::swap(slot, array_);
  }

  /// Keeps the text's memory for the next array.
  static void clear(ArrayEntry& array) {
    array.found = false;
    array.terms = {};
    array.base64.clear();
  }

  TakeSpectrum take_;
  Header header_;
  std::vector<Element> open_;
  std::map<std::string, Terms, std::less<>> groups_;
  std::set<std::string> content_groups_;
  Terms* group_ = nullptr;
  SpectrumEntry spectrum_;
  ArrayEntry array_;
  Whole default_length_;
  std::size_t spectra_ = 0;
  std::size_t irregularities_ = 0;
  bool seen_array_ = false;
};

}  // namespace

std::unique_ptr<SpectrumMarkup> spectrum_markup(TakeSpectrum take) {
  return std::make_unique<DocumentHandler>(std::move(take));
}

Header read_header(const std::filesystem::path& path) {
  return with_either_encoding([&](XmlEncoding encoding) {
    DocumentHandler handler(nullptr);
    parse_xml({path, encoding}, handler);
    return std::move(handler.header());
  });
}

std::size_t read_spectra(const DocumentSource& source, const TakeSpectrum& take) {
  DocumentHandler handler(take);
  parse_xml(source, handler);
  return handler.spectra();
}

}  // namespace multipfa::spectra
