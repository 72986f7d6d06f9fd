#include "multipfa/slide/landmarks.h"

#include <Eigen/Dense>
#include <algorithm>
#include <iomanip>

#include "multipfa/io/table_reader.h"
#include "multipfa/io/text.h"
#include "multipfa/io/wording.h"
#include "multipfa/labels/names.h"

namespace multipfa::slide {
namespace {

/// Nobody clicks so many: a longer table is one of pixels.
constexpr std::size_t kMostLandmarks = 10'000;

/// x and y on the image, then on the slide.
using LandmarkColumns = std::vector<std::size_t>;

/// Empty unless the row heads two columns for x and two for y.
LandmarkColumns headed_columns(const io::TableReader& table) {
  std::array<std::vector<std::size_t>, 2> axes;
  for (std::size_t column = 0; column < table.cells().size(); ++column) {
    const std::vector<std::string> words = labels::words_of(table.cell(column));
    for (const std::size_t axis : {0, 1}) {
      if (std::ranges::count(words, axis == 0 ? "x" : "y") > 0)
        axes.at(axis).push_back(column);
    }
  }
  if (axes[0].size() != 2 || axes[1].size() != 2)
    return {};
  const auto belongs_to_slide = [&](std::size_t column) {
    const std::vector<std::string> words = labels::words_of(table.cell(column));
    const auto has_any = [&](std::initializer_list<std::string_view> some) {
      return std::ranges::find_first_of(words, some) != words.end();
    };
    return has_any({"imzml", "imz", "msi", "ms", "maldi", "slide", "spectrum", "to", "target"}) +
           (words.size() == 1) - has_any({"image", "img", "stain", "he", "mask", "from", "source"});
  };
  for (std::vector<std::size_t>& pair : axes)
    std::ranges::stable_sort(pair, {}, belongs_to_slide);
  return {axes[0][0], axes[1][0], axes[0][1], axes[1][1]};
}

std::vector<Landmark> read_landmarks(const std::filesystem::path& path, io::Log& log) {
  io::TableReader table(path);
  LandmarkColumns columns = {0, 1, 2, 3};
  const bool has_header = table.find_header([&] { return !headed_columns(table).empty(); });
  if (has_header)
    columns = headed_columns(table);
  std::vector<Landmark> landmarks;
  while (table.next()) {
    if (has_header && !headed_columns(table).empty())
      continue;
    if (!has_header && (table.cells().size() != 4 || !table.number(0)))
      table.fail("landmarks need the columns image_x, image_y, x and y.");
    const auto number = [&](std::size_t part, const char* what) {
      return table.require_number(columns[part], what);
    };
    landmarks.push_back({{number(0, "image_x"), number(1, "image_y")}, {number(2, "x"), number(3, "y")}});
    if (landmarks.size() > kMostLandmarks)
      table.fail(
          io::concat("there are over ", kMostLandmarks, " landmarks. Check that this is the right file."));
  }
  table.require_clear_decimal_mark();
  table.report_doubts(log);
  return landmarks;
}

/// A fit rests on the spread across their line, and magnifies each slip of the mouse by as much as that is
/// small.
bool lie_on_a_line(const Eigen::MatrixX2d& points) {
  const Eigen::MatrixX2d centred = points.rowwise() - points.colwise().mean();
  const Eigen::Matrix2d moments = centred.transpose() * centred;
  // The points are then some 30 times as long as wide.
  return !(std::sqrt(moments.determinant()) > 0.03 * moments.trace());
}

}  // namespace

Registration register_image(const std::filesystem::path& path, const Frame& slide, io::Log& log) {
  return fit_landmarks(read_landmarks(path, log), path, slide, log);
}

Registration fit_landmarks(std::vector<Landmark> landmarks, const std::filesystem::path& path,
                           const Frame& slide, io::Log& log) {
  const auto refuse = [&](const std::string& cause) {
    throw io::Error(io::ErrorKind::Incompatible, path, cause);
  };
  Registration result{std::move(landmarks)};
  const auto count = std::ssize(result.landmarks);
  if (count < 3)
    refuse("it has " + io::counted(result.landmarks.size(), "landmark") +
           ", and an image needs three or more.");
  Eigen::MatrixX2d from(count, 2);
  Eigen::MatrixX2d to(count, 2);
  for (Eigen::Index i = 0; i < count; ++i) {
    from.row(i) << result.landmarks[i].image.x, result.landmarks[i].image.y;
    to.row(i) << result.landmarks[i].slide.x, result.landmarks[i].slide.y;
  }
  if (lie_on_a_line(from) || lie_on_a_line(to))
    refuse(
        "the landmarks are collinear: they lie on or near one line, and so do not place the image. Choose "
        "some near the corners of the tissue.");
  const auto size = static_cast<double>(std::max(slide.width, slide.height));
  const Eigen::RowVector2d middle(static_cast<double>(2 * slide.left + slide.width) / 2,
                                  static_cast<double>(2 * slide.top + slide.height) / 2);
  if ((to.rowwise() - middle).cwiseAbs().maxCoeff() > 2 * size)
    refuse(io::concat("x and y lie far outside the slide, whose pixels have x ", slide.left, " to ",
                      slide.left + slide.width - 1, " and y ", slide.top, " to ",
                      slide.top + slide.height - 1,
                      ". Check the order of the columns: image_x, image_y, x, y."));

  const Eigen::MatrixX2d source = from.rowwise() - from.colwise().mean();
  const Eigen::MatrixX2d target = to.rowwise() - to.colwise().mean();
  const Eigen::Matrix2d linear = (source.transpose() * source).inverse() * (source.transpose() * target);
  const Eigen::RowVector2d shift = to.colwise().mean() - from.colwise().mean() * linear;
  result.to_slide = {linear(0, 0), linear(1, 0), shift[0], linear(0, 1), linear(1, 1), shift[1]};
  const Eigen::VectorXd misses = (source * linear - target).rowwise().norm();
  result.residual = misses.norm() / std::sqrt(static_cast<double>(count));
  Eigen::Index worst = 0;
  misses.maxCoeff(&worst);
  const std::string residual = io::concat("The ", count, " landmarks leave a residual of ", std::fixed,
                                          std::setprecision(2), result.residual, " pixels");
  const std::string advice =
      io::concat(", and number ", worst + 1, " fits worst. Check that each pair marks one spot.");
  // A careful click is off by a pixel or so, and sections stretch by a little. A twentieth of the slide is a
  // wrong pair.
  if (!(result.residual <= std::max(0.05 * size, 3.0)) || lie_on_a_line(source * linear))
    refuse("the image cannot be moved, turned and stretched so that the landmarks meet. " + residual +
           advice);
  log.note(residual +
           (count == 3 ? ". Three landmarks always fit exactly, so add a fourth to check them." : "."));
  if (result.residual > std::max(0.005 * size, 1.5))
    log.warn("landmark_residual", residual + advice);
  return result;
}

}  // namespace multipfa::slide
