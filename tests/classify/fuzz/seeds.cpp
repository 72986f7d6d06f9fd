#include "support/seeds.h"

#include "../drawn_study.h"

int main(int argc, char** argv) {
  using namespace multipfa;
  if (argc != 2)
    return 1;
  io::Log log;
  classify::Model model = test::DrawnStudy({5, 5}, 3, 5).trained(log).model;
  const std::string of_matrix = classify::text_of_model(model);
  model.features.emplace(
      features::Plan{
          features::Mode::Bins, "A reason.", 995, 1005, 10, features::WidthUnit::Dalton, {{1000, 995, 1005}}},
      features::ApplyOptions());
  model.doubts = {{"possible_pairs", "A doubt."}};
  test::write_seeds(std::filesystem::path(argv[1]) / "classifier_model",
                    {of_matrix, classify::text_of_model(model)});
  return 0;
}
