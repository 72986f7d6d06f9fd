#include <gmock/gmock.h>

#include <set>

#include "matrices.h"
#include "multipfa/features/extraction.h"
#include "multipfa/labels/labels.h"
#include "multipfa/simulate/cohort.h"
#include "support/files.h"

namespace multipfa::test {
namespace {

/// Simulated spectra, taken through the windows and the annotation of every feature.
struct AnnotatedCohort {
  AnnotatedCohort(std::uint64_t seed, const simulate::SpectraOptions& instrument, features::Mode mode) {
    const Scratch scratch;
    io::Log log;
    simulate::CohortOptions cohort;
    cohort.seed = seed;
    cohort.pixels = 1;
    if (instrument.analytes == simulate::Analytes::Lipids) {
      cohort.mz_min = 600;
      cohort.mz_max = 1000;
    }
    io::OutputFiles outputs;
    truth = simulate::write_cohort(cohort, instrument, {{scratch / "slide.imzML"}}, outputs,
                                   &outputs.open(scratch / "labels.tsv"), log);
    simulate::write_fasta(outputs.open(scratch / "proteins.fasta"), truth);
    outputs.commit();

    const auto files = spectra::open_cohort({scratch / "slide.imzML"}, {}, log);
    const auto assignment = labels::assign_labels(*labels::read_labels({scratch / "labels.tsv"}, {}, log),
                                                  {&files[0]->index()}, log);
    features::FeatureOptions options;
    options.mode = mode;
    matrix =
        features::extract_matrix(files, assignment, features::plan_windows(files, options, log), options, log)
            .matrix;
    annotate::ReferenceOptions references;
    if (instrument.analytes == simulate::Analytes::Peptides)
      references.fasta = scratch / "proteins.fasta";
    annotations = annotate_all(matrix, log, references);
  }

  /// Null where no window holds the peak.
  const annotate::FeatureAnnotation* at(double mz) const {
    for (const auto& [feature, annotation] : annotations.features) {
      if (matrix.windows[feature].low <= mz && mz < matrix.windows[feature].high)
        return &annotation;
    }
    return nullptr;
  }

  simulate::Truth truth;
  features::FeatureMatrix matrix;
  annotate::Annotations annotations;
};

struct GroupingScore {
  void add(const AnnotatedCohort& cohort) {
    std::map<double, bool> right;
    std::map<int, std::set<double>> molecules_of_group;
    std::set<const annotate::FeatureAnnotation*> planted;
    for (const simulate::Marker& marker : cohort.truth.markers) {
      const auto* found = cohort.at(marker.mz);
      const auto* first = cohort.at(marker.monoisotopic_mz);
      bool& so_far = right.try_emplace(marker.monoisotopic_mz, true).first->second;
      so_far = so_far && found != nullptr && first != nullptr && found->isotope == marker.isotope &&
               found->isotope_group == first->isotope_group;
      planted.insert(found);
      if (found != nullptr)
        molecules_of_group[found->isotope_group].insert(marker.monoisotopic_mz);
    }
    // Any other member, be it noise or a molecule that is no marker, counts as unrelated too.
    for (const auto& [feature, annotation] : cohort.annotations.features) {
      if (!planted.contains(&annotation) && molecules_of_group.contains(annotation.isotope_group))
        molecules_of_group[annotation.isotope_group].insert(0);
    }
    envelopes += right.size();
    grouped_rightly += std::ranges::count_if(right, [](const auto& entry) { return entry.second; });
    groups += molecules_of_group.size();
    mixed +=
        std::ranges::count_if(molecules_of_group, [](const auto& entry) { return entry.second.size() > 1; });
  }

  std::size_t envelopes = 0;
  /// Every planted peak is in the one group, at its own place.
  std::size_t grouped_rightly = 0;
  std::size_t groups = 0;
  std::size_t mixed = 0;
};

void expect_good_grouping(const simulate::SpectraOptions& instrument, features::Mode mode) {
  GroupingScore score;
  for (std::uint64_t seed = 1; seed <= 3; ++seed)
    score.add(AnnotatedCohort(seed, instrument, mode));
  std::cout << score.grouped_rightly << " of " << score.envelopes << " envelopes grouped rightly, "
            << score.mixed << " of " << score.groups << " groups mixed\n";
  ASSERT_EQ(score.envelopes, 60U);
  EXPECT_GE(score.grouped_rightly, 0.95 * score.envelopes);
  EXPECT_LT(score.mixed, 0.05 * score.groups);
}

TEST(SimulatedCohort, EnvelopesAreGroupedInPeptideWindows) {
  expect_good_grouping({}, features::Mode::Peptide);
}

TEST(SimulatedCohort, EnvelopesAreGroupedAmongPeptidePeaks) {
  expect_good_grouping({}, features::Mode::Peaks);
}

TEST(SimulatedCohort, EnvelopesAreGroupedAmongLipidCentroids) {
  simulate::SpectraOptions instrument;
  instrument.analytes = simulate::Analytes::Lipids;
  instrument.centroid = true;
  instrument.jitter_ppm = 2;
  expect_good_grouping(instrument, features::Mode::Peaks);
}

TEST(SimulatedCohort, TrypsinIsFlaggedAndPeptidesGetTheirProtein) {
  for (const auto mode : {features::Mode::Peptide, features::Mode::Peaks}) {
    const AnnotatedCohort cohort(1, {}, mode);
    for (const double mz : {842.51, 1045.56}) {
      ASSERT_NE(cohort.at(mz), nullptr);
      EXPECT_EQ(cohort.at(mz)->contaminant_kind, "trypsin");
    }
    ASSERT_FALSE(cohort.truth.markers.empty());
    for (const simulate::Marker& marker : cohort.truth.markers) {
      ASSERT_NE(cohort.at(marker.monoisotopic_mz), nullptr);
      const auto& candidates = cohort.at(marker.monoisotopic_mz)->candidates;
      const auto planted = std::ranges::find(candidates, marker.sequence, &annotate::Candidate::name);
      ASSERT_NE(planted, candidates.end()) << marker.sequence;
      EXPECT_THAT(planted->proteins, ::testing::Contains(marker.protein));
    }
  }
}

}  // namespace
}  // namespace multipfa::test
