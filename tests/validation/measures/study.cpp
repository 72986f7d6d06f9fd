#include "study.h"

#include <iterator>
#include <set>

#include "multipfa/features/matrix_file.h"
#include "multipfa/io/error.h"

namespace multipfa::validation {

TrialSource Study::trials(PlantedEffect effect, const simulate::Layout& layout) const {
  return [this, effect, layout](simulate::Random& random) {
    return std::visit([&](auto kind) { return planted.draw(kind, layout, random); }, effect);
  };
}

Study read_study(const std::filesystem::path& path) {
  io::Log log;
  features::FeatureMatrix matrix = features::read_matrices({path}, {}, log);
  std::set<std::string> names;
  for (const labels::Group& row : matrix.rows)
    names.insert(row.class_name);
  std::vector<int> classes;
  classes.reserve(matrix.rows.size());
  for (const labels::Group& row : matrix.rows)
    classes.push_back(static_cast<int>(std::distance(names.begin(), names.find(row.class_name))));
  try {
    simulate::PlantedStudy planted(matrix.values, classes);
    return {(path.parent_path().filename() / path.stem()).string(), std::move(matrix), std::move(planted)};
  } catch (const std::invalid_argument& error) {
    throw io::Error(io::ErrorKind::Incompatible, path, std::string(error.what()) + ". Give a larger matrix.");
  }
}

}  // namespace multipfa::validation
