#include <algorithm>
#include <cstdint>
#include <cstdlib>

#include "../sealed_model.h"
#include "multipfa/classify/application.h"
#include "multipfa/io/error.h"

namespace {

void read_and_apply(std::string_view text) {
  using namespace multipfa;
  try {
    const classify::Model model = classify::model_from_text(text, "model.json");
    matrix::FeatureMatrix matrix;
    matrix.windows = model.windows;
    std::ranges::sort(matrix.windows, {}, &matrix::Window::mz);
    matrix.rows = {{"unit", model.classes.front(), {}}};
    matrix.values.setOnes(1, std::ssize(model.windows));
    io::Log log;
    const classify::UnitResult unit = classify::apply_model(model, matrix, nullptr, {}, log).units.at(0);
    if (unit.status == classify::Status::Classified &&
        std::abs(unit.prediction.probabilities.sum() - 1) > 1e-9)
      std::abort();
  } catch (const io::Error&) {
    // A refusal is the right answer to most inputs.
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string_view text(reinterpret_cast<const char*>(data), size);
  read_and_apply(text);
  const auto is_shallow = [](int depth, nlohmann::json::parse_event_t, const nlohmann::json&) {
    return depth < 20;
  };
  if (const auto whole = nlohmann::json::parse(text, is_shallow, false); whole.is_object())
    read_and_apply(multipfa::test::sealed(whole));
  return 0;
}
