#pragma once

#include <vector>

#include "multipfa/labels/geometry.h"
#include "multipfa/simulate/random.h"

namespace multipfa::simulate {

/// Where the types lie in one core or section: nests of the first, and the others in patches between them.
class TypePattern {
 public:
  /// `share` of the pixels get the first type, and the other types about equal parts of the rest.
  TypePattern(const std::vector<labels::Point>& pixels, std::size_t types, double share, Random& random);

  std::size_t type_at(labels::Point point) const;
  /// The part of a pixel that each type covers.
  std::vector<double> mixture_at(labels::Point pixel) const;

 private:
  /// Smooth hills around random points.
  struct Field {
    std::vector<labels::Point> tops;
    std::vector<double> heights;
    double width = 1;
    double level = 0;

    double at(labels::Point point) const;
  };

  /// One for each type but the last. A point has the first type whose field is above its level there.
  std::vector<Field> fields_;
};

/// Cuts a disc down to a lobed oval, and returns what is left.
std::vector<labels::Point> lobed(const std::vector<labels::Point>& disc, Random& random);

}  // namespace multipfa::simulate
