#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <string_view>
#include <vector>

#include "multipfa/matrix/window.h"

namespace multipfa::matrix {

/// `Isotope` is one that is too tall to be natural, as after labelling with deuterium.
enum class LinkKind { Split, Shoulder, Satellite, Isotope, DoubleCharge, TripleCharge };

/// As files and tables have them, in the order of the kinds.
inline constexpr std::array<std::string_view, 6> kLinkNames = {"split",   "shoulder", "satellite",
                                                               "isotope", "charge 2", "charge 3"};

/// Says that one feature is another signal of the molecule in a second. Each is named by an m/z in its
/// window.
struct Link {
  double mz = 0;
  double parent_mz = 0;
  LinkKind kind = LinkKind::Split;

  bool operator==(const Link&) const = default;
};

inline std::string_view link_name(LinkKind kind) {
  return kLinkNames[static_cast<std::size_t>(kind)];
}

inline bool is_charge(LinkKind kind) {
  return kind == LinkKind::DoubleCharge || kind == LinkKind::TripleCharge;
}

std::optional<LinkKind> link_kind(std::string_view name);

/// The window nearest to an m/z, if that lies inside it.
std::optional<std::size_t> feature_at(const std::vector<Window>& windows, double mz);

}  // namespace multipfa::matrix
