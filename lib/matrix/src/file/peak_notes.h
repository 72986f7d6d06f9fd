#pragma once

#include <string>
#include <vector>

#include "multipfa/matrix/links.h"

namespace multipfa::matrix {

/// What a heading does not hold: for each window that has a measured m/z or a name, `m/z>measured m/z>name`,
/// and for each link `m/z<parent's m/z<kind`, parted by `|`. An m/z is rounded where it still tells the
/// window.
std::string peak_notes(const std::vector<Window>& windows, const std::vector<Link>& links);

/// False where the text is damaged. The note of a window that was removed is passed over.
bool apply_peak_notes(std::string_view notes, std::vector<Window>& windows, std::vector<Link>& links);

}  // namespace multipfa::matrix
