#include "feature_rows.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "heading.h"
#include "multipfa/io/quantile.h"
#include "multipfa/io/text.h"
#include "multipfa/io/wording.h"
#include "multipfa/labels/header.h"

namespace multipfa::matrix {
namespace {

/// Above the features, there may be rows of names, classes and covariates.
constexpr std::size_t kMostHeadingRows = 30;

/// As Header::key, without a unit in brackets, and with m/z as mz.
std::string plain_key(std::string_view heading) {
  std::string key = labels::Header::key(heading.substr(0, heading.find_first_of("([", 1)));
  if (const std::size_t at = key.find("m/z"); at != std::string::npos)
    key.erase(at + 1, 1);
  return key;
}

/// Whether the key is among these, which are parted by spaces.
bool is_one_of(const std::string& key, std::string_view keys) {
  for (std::size_t start = 0, end = 0; start < keys.size(); start = end + 1) {
    end = std::min(keys.find(' ', start), keys.size());
    if (keys.substr(start, end - start) == key)
      return true;
  }
  return false;
}

/// The higher, the more surely the column holds the measured m/z; 0 for none.
int mz_rank(std::string_view heading) {
  const std::string key = plain_key(heading);
  if (is_one_of(key, "mz rowmz pepmass mzmed averagemz mzmeas measuredmz observedmz precursormz"))
    return 3;
  if (is_one_of(key,
                "meanmz mzmean avgmz medianmz medmz measmz mzmeasured obsmz mzobs mzobserved expmz mzexp "
                "experimentalmz mzvalue mzvalues featuremz peakmz ionmz centroidmz masstocharge moverz"))
    return 2;
  return is_one_of(key, "mass measuredmass centroid theoreticalmz calcmz mzcalc calculatedmz theomz") ? 1 : 0;
}

/// What the columns of METASPACE, MetaboScape, mzmine, MS-DIAL, XCMS and SCiLS say about a feature.
enum class Fact { Name, Formula, Adduct, Separation, Id, Other };

std::optional<Fact> fact_under(std::string_view heading) {
  static const std::map<Fact, std::string_view> keys = {
      {Fact::Name,
       "name names molecule moleculenames compound metabolite lipid annotation identity rowidentity "
       "peptide sequence description"},
      {Fact::Formula, "formula molformula molecularformula sumformula chemicalformula"},
      {Fact::Adduct, "adduct adducts adducttype ions ion bestion"},
      {Fact::Separation,
       "ccs rowccs averageccs 1/k0 mobility ionmobility rowionmobility averagemobility drifttime "
       "rt retentiontime rowretentiontime averagert rtmed rtinseconds"},
      {Fact::Id, "id row feature peak index no nr number # alignment bucket bucketlabel"},
      {Fact::Other,
       "charge z rowcharge mzmin mzmax rtmin rtmax npeaks msm fdr score ppm error mzerror masserror "
       "sn s/n snr width intervalwidth tolerance neutralmass exactmass monoisotopicmass mmeas mw "
       "moleculeids comment comments color colour flags polarity fill% mean median sd cv pvalue"}};
  // The key of "molecule id" is that of "molecule".
  const bool is_id = io::folded(heading).ends_with("id");
  for (const auto& [fact, spellings] : keys) {
    if (is_one_of(plain_key(heading), spellings))
      return is_id && fact == Fact::Name ? Fact::Id : fact;
  }
  return mz_rank(heading) > 0 ? std::optional(Fact::Other) : std::nullopt;
}

/// A column of the file.
struct FileColumn {
  std::size_t number = 0;
  std::vector<std::string> cells;

  std::string_view cell(std::size_t row) const {
    return row < cells.size() ? cells[row] : std::string_view();
  }
};

FileColumn this_column(const io::TableReader& table) {
  return {table.line(), {table.cells().begin(), table.cells().end()}};
}

/// The column with the best heading above masses, or else the first; and the row of that heading.
std::pair<FileColumn, std::size_t> find_mz_column(io::TableReader& table) {
  std::pair<FileColumn, std::size_t> found;
  int best = -1;
  while (table.next()) {
    const std::vector<std::string_view>& cells = table.cells();
    const auto has_masses = [&](std::size_t row) {
      const auto masses =
          std::count_if(cells.begin() + static_cast<std::ptrdiff_t>(row), cells.end(),
                        [](std::string_view cell) { return parse_window_heading(cell).has_value(); });
      return 2 * static_cast<std::size_t>(masses) >= cells.size() - row - 1 && masses > 0;
    };
    for (std::size_t row = 0; row < std::min(cells.size(), kMostHeadingRows); ++row) {
      const int rank = io::parse_number(cells[row]) ? 0 : mz_rank(cells[row]);
      if (rank > best && (rank == 0 || has_masses(row))) {
        best = rank;
        found = {this_column(table), row};
      }
    }
  }
  table.rewind();
  return found;
}

/// A sample may have some words, such as ND, which are then refused by name.
bool is_all_words(const io::TableReader& table, const std::vector<std::size_t>& feature_rows) {
  // Enough to tell nine words in ten from a few.
  constexpr std::size_t kCellsToTry = 200;
  std::size_t numbers = 0;
  std::size_t words = 0;
  for (std::size_t at = 0; at < feature_rows.size(); at += feature_rows.size() / kCellsToTry + 1) {
    if (const std::string_view cell = table.cell(feature_rows[at]); !io::is_missing(cell))
      ++(io::parse_number(cell) ? numbers : words);
  }
  return words > 9 * numbers;
}

/// Whole characters only.
std::string shortened(std::string text) {
  constexpr std::size_t kLongestName = 200;
  if (text.size() <= kLongestName)
    return text;
  std::size_t end = kLongestName;
  while (end > 0 && (text[end] & 0xC0) == 0x80)
    --end;
  return text.substr(0, end) + "...";
}

/// The columns that describe the features.
class Descriptions {
 public:
  explicit Descriptions(std::size_t heading_row) : heading_row_(heading_row) {}

  void add(FileColumn column) {
    if (const auto fact = fact_under(column.cell(heading_row_)))
      facts_.emplace(*fact, columns_.size());
    columns_.push_back(std::move(column));
  }

  /// As in "PC 34:1 (C42H82NO8P M+H)", with what tells it from others of the same m/z.
  std::string name(std::size_t row, bool shares_mz) const {
    const std::string name = shortened(first_text(Fact::Name, row, false));
    std::string details =
        io::on_one_line(first_text(Fact::Formula, row, false) + ' ' + first_text(Fact::Adduct, row, false));
    if (shares_mz) {
      const std::string apart = first_text(Fact::Separation, row, true);
      details = io::on_one_line(details + ' ' + (apart.empty() ? first_text(Fact::Id, row, true) : apart));
    }
    return name.empty() || details.empty() ? name + shortened(details)
                                           : name + " (" + shortened(details) + ")";
  }

  /// The heading of a row of classes or covariates may stand in any of these columns.
  std::string_view heading_of_row(std::size_t row) const {
    for (const FileColumn& column : columns_) {
      if (!column.cell(row).empty() && !parse_window_heading(column.cell(row)))
        return column.cell(row);
    }
    return {};
  }

  /// The word by which a row says that it sums up the others; else empty.
  std::string_view summary_word(std::size_t row) const {
    const auto found = std::ranges::find_if(columns_, [&](const FileColumn& column) {
      return io::is_summary_word(column.cell(row)) && !io::is_summary_word(column.cell(heading_row_ + 1));
    });
    return found != columns_.end() ? found->cell(row) : std::string_view();
  }

 private:
  std::string first_text(Fact fact, std::size_t row, bool with_heading) const {
    for (auto [entry, last] = facts_.equal_range(fact); entry != last; ++entry) {
      const FileColumn& column = columns_[entry->second];
      if (!io::is_missing(column.cell(row)))
        return io::on_one_line(std::string(with_heading ? column.cell(heading_row_) : "") + ' ' +
                               std::string(column.cell(row)));
    }
    return {};
  }

  std::size_t heading_row_;
  std::vector<FileColumn> columns_;
  std::multimap<Fact, std::size_t> facts_;
};

/// The rows that are features, and how many have each m/z.
struct FeatureRows {
  std::vector<std::size_t> rows;
  std::vector<double> masses;
  std::map<double, std::size_t> uses;

  FeatureRows(const FileColumn& mz, std::size_t heading_row) {
    for (std::size_t row = heading_row + 1; row < mz.cells.size(); ++row) {
      if (const auto window = parse_window_heading(mz.cells[row])) {
        rows.push_back(row);
        ++uses[masses.emplace_back(window->mz)];
      }
    }
  }
};

void warn_unless_masses(std::vector<double> masses, std::string_view heading,
                        const std::filesystem::path& path, io::Log& log) {
  if (masses.empty() || mz_rank(heading) > 0)
    return;
  const bool all_whole = std::ranges::all_of(masses, [](double mz) { return mz == std::round(mz); });
  if (io::median_of(masses) < kLightestIon ||
      (all_whole && (std::ranges::min(masses) < kLightestIon || fact_under(heading).has_value())))
    log.warn(
        "features_without_mz",
        io::concat("No column of ", path.filename().string(),
                   " is headed m/z, and the first does not look like masses. The results give its numbers in "
                   "place of the m/z. If another column has the m/z, head it 'm/z'."));
}

}  // namespace

bool is_mz_heading(std::string_view cell) {
  return mz_rank(cell) > 1;
}

bool is_mz_word(std::string_view cell) {
  return labels::Header::is_among(cell, {{"mz", "m/z", "mass", "feature", "peak"}});
}

TurnedHeader read_turned_header(io::TableReader& table, const std::function<bool(std::string_view)>& is_class,
                                io::Log& log) {
  const auto found = find_mz_column(table);
  const FileColumn& mz = found.first;
  const std::size_t heading_row = found.second;
  const FeatureRows features(mz, heading_row);
  const std::size_t rows_above =
      features.rows.empty() ? 0 : std::min(features.rows.front(), kMostHeadingRows);
  TurnedHeader header{mz.cells, {mz.number}};
  Descriptions descriptions(heading_row);
  std::optional<std::size_t> class_row;
  std::vector<std::string> unused;
  while (table.next()) {
    header.headings.resize(std::max(header.headings.size(), table.cells().size()));
    const std::string_view heading = table.cell(heading_row);
    const bool has_class = class_row && !table.cell(*class_row).empty() && table.line() > mz.number;
    const bool numbers_rows = heading.empty() && table.line() < mz.number;
    if (table.line() != mz.number &&
        (has_class || !(numbers_rows || fact_under(heading) || is_all_words(table, features.rows))))
      continue;
    for (std::size_t row = 0; row < rows_above && !class_row; ++row) {
      if ((row != heading_row || table.line() == mz.number) && is_class(table.cell(row)))
        class_row = row;
    }
    if (header.describing.insert(table.line()).second) {
      unused.push_back(heading.empty() ? io::concat("number ", table.line()) : io::excerpt(heading));
      descriptions.add(this_column(table));
    }
  }
  table.rewind();
  for (std::size_t row = 0; row < rows_above; ++row) {
    if (header.headings[row].empty() && row != heading_row)
      header.headings[row] = descriptions.heading_of_row(row);
  }
  for (std::size_t at = 0; at < features.rows.size(); ++at) {
    std::string& heading = header.headings[features.rows[at]];
    const std::string name = descriptions.name(features.rows[at], features.uses.at(features.masses[at]) > 1);
    if (const std::string_view word = descriptions.summary_word(features.rows[at]); !word.empty())
      heading = word;
    else if (!name.empty() && !heading.ends_with(')') && !heading.ends_with(']'))
      heading += " [" + name + "]";
  }
  warn_unless_masses(features.masses, mz.cell(heading_row), table.path(), log);
  if (!unused.empty())
    log.note(io::concat(
        "In ", table.path().filename().string(), ", the m/z is in column ", mz.number,
        ", and these columns describe the features and are no samples: ", io::listed(unused, 12), '.'));
  if (mz_rank(mz.cell(heading_row)) > 0 && !is_mz_word(mz.cell(heading_row)))
    header.headings[heading_row] = "m/z";
  return header;
}

}  // namespace multipfa::matrix
