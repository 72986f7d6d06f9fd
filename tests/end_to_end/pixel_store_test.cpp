#include <gmock/gmock.h>

#include "workspace.h"

namespace multipfa::test {
namespace {

using ::testing::HasSubstr;

/// A store keeps 32-bit floats. The tables of results print 6 digits or more of what follows from them.
constexpr double kFloatRounding = 1e-6;

class PixelStore : public Workspace {
 protected:
  void SetUp() override {
    run("MultiPFASimulator -out a.imzML -out_labels labels.tsv -out_map map.tsv -cohort:units 6 "
        "-cohort:pixels 21 -cohort:markers 4 -mz:min 900 -mz:max 1300 -spectra:points 4000\n"
        "MultiPFA -in a.imzML -in_labels labels.tsv -out_pixels a.h5ad -out_matrix first.tsv "
        "-out_molecules first_list.tsv -out_summary first.json");
  }

  std::vector<std::string> column(const std::string& name, const std::string& heading) const {
    std::vector<std::string> cells;
    for (const Table::Row& row : table(name).rows)
      cells.push_back(row.at(heading));
    return cells;
  }

  /// Runs Python with the store as `a`.
  std::string with_anndata(const std::string& lines) const {
    write("check.py", "import anndata, numpy as np\na = anndata.read_h5ad('a.h5ad')\n" + lines);
    return run("/usr/bin/python3 check.py");
  }

  const std::string from_store_ = "MultiPFA -out_molecules list.tsv -in ";
};

TEST_F(PixelStore, GivesTheSameListAndAReportWithTheSpectraAndLabelsGone) {
  run("rm a.imzML a.ibd labels.tsv\n" + from_store_ +
      "a.h5ad -out_matrix second.tsv -out_report report.html -out_summary second.json");
  expect_same_tables("first.tsv", "second.tsv", kFloatRounding);
  ASSERT_GE(table("list.tsv").rows.size(), 4U);
  EXPECT_EQ(column("list.tsv", "molecule"), column("first_list.tsv", "molecule"));
  for (const char* key : {"spectra", "features", "warnings"})
    EXPECT_EQ(json("second.json").at(key), json("first.json").at(key)) << key;
  EXPECT_THAT(read("report.html"), HasSubstr(R"("ions":{")"));
}

TEST_F(PixelStore, TakesOtherLabels) {
  // Other classes, and only the upper part of the slide.
  run(R"(awk -F '\t' -v OFS='\t' 'NR == 1 { for (i = 1; i <= NF; i++) at[$i] = i; print; next }
           !($at["unit"] in seen) { seen[$at["unit"]] = ++units }
           seen[$at["unit"]] <= 12 { $at["class"] = seen[$at["unit"]] % 2 ? "odd" : "even"; print }' labels.tsv >other.tsv
         MultiPFAMatrix -in a.h5ad -out_windows windows.tsv
         MultiPFAMatrix -in a.imzML -in_labels other.tsv -in_windows windows.tsv -out wanted.tsv
         rm a.imzML a.ibd
         MultiPFA -in a.h5ad -in_labels other.tsv -out_matrix got.tsv -out_report report.html)");
  EXPECT_EQ(table("got.tsv").rows.size(), 12U);
  expect_same_tables("wanted.tsv", "got.tsv", kFloatRounding);
}

TEST_F(PixelStore, GivesTheLabelsOfItsSlide) {
  run("MultiPFALabels -in a.imzML -in_map map.tsv -out wanted.tsv\n"
      "rm a.imzML a.ibd\n"
      "MultiPFALabels -in a.h5ad -in_map map.tsv -out got.tsv -out_report slide.html");
  EXPECT_EQ(read("got.tsv"), read("wanted.tsv"));
}

TEST_F(PixelStore, IsTheSameForAnyNumberOfThreads) {
  run("for n in 1 3; do MultiPFAMatrix -in a.imzML -in_labels labels.tsv -out_pixels $n.h5ad -threads $n; "
      "done");
  EXPECT_TRUE(read("1.h5ad") == read("3.h5ad"));
}

TEST_F(PixelStore, OpensInAnnDataWithTheValuesThatWereTested) {
  const std::string printed = with_anndata(R"(
import pandas as pd
matrix = pd.read_csv('first.tsv', sep='\t', comment='#').set_index('unit')
unit = a.obs.unit.dropna().iloc[0]
used = a[(a.obs.unit == unit) & a.obs.left_out.isna()]
wanted = matrix.loc[unit].iloc[-a.n_vars:].to_numpy(float)
assert np.allclose(np.asarray(used.X, float).mean(0), wanted, rtol=1e-5, atol=1e-9)
assert (a.obsm['spatial'] == a.obs[['x', 'y']].to_numpy()).all()
assert ((a.var.mz_low < a.var.mz) & (a.var.mz < a.var.mz_high)).all()
assert a.var.molecule.nunique() < a.n_vars
print(a.n_obs, a.obs['class'].notna().sum(), *a.obs.file.unique(), a.uns['multipfa']['format_version']))");
  const nlohmann::json spectra = json("first.json").at("spectra");
  const int labelled = spectra.at("used");
  const int all = labelled + spectra.at("unlabelled").get<int>();
  EXPECT_GT(all, labelled);
  EXPECT_EQ(printed, std::to_string(all) + ' ' + std::to_string(labelled) + " a.imzML 1\n");
}

TEST_F(PixelStore, IsSparseWhereThatIsSmaller) {
  EXPECT_EQ(with_anndata("print(type(a.X).__name__)"), "ndarray\n");
  run("MultiPFASimulator -out b.imzML -out_labels labels.tsv -spectra:storage processed -spectra:centroid "
      "-cohort:units 3 -mz:max 700 -cohort:markers 2\n"
      "MultiPFAMatrix -in b.imzML -in_labels labels.tsv -resample:mode bins -resample:width 0.1 -out_pixels "
      "a.h5ad -out first.tsv\n"
      "MultiPFAMatrix -in a.h5ad -out second.tsv");
  EXPECT_EQ(with_anndata("print(type(a.X).__name__, a[[0, 2]].X.sum() > 0)"), "csr_matrix True\n");
  expect_same_tables("first.tsv", "second.tsv", kFloatRounding);
}

TEST_F(PixelStore, SurvivesBeingSavedAgainButNotBeingChanged) {
  with_anndata(R"(
a.obs['cluster'] = 1
a.write('saved.h5ad', compression='gzip')
a[:100].write('part.h5ad')
b = a.copy(); b.obs['class'] = b.obs['class'].values[::-1]; b.write('relabelled.h5ad')
b = a.copy(); b.X = np.log1p(np.abs(b.X)); b.write('logarithms.h5ad')
anndata.AnnData(a.X).write('foreign.h5ad')
a.uns['multipfa']['format_version'] = 2; a.write('later.h5ad'))");
  run(from_store_ + "saved.h5ad");
  EXPECT_EQ(column("list.tsv", "molecule"), column("first_list.tsv", "molecule"));
  for (const std::string name : {"part.h5ad", "relabelled.h5ad", "logarithms.h5ad"})
    EXPECT_TRUE(fails(from_store_ + name, 3, {name, "changed by another program"}));
  EXPECT_TRUE(fails(from_store_ + "foreign.h5ad", 10, {"foreign.h5ad", "not a pixel store of MultiPFA"}));
  EXPECT_TRUE(fails(from_store_ + "later.h5ad", 11, {"later.h5ad", "format 2"}));
}

TEST_F(PixelStore, NeverGivesOtherNumbersWhenItIsDamaged) {
  constexpr std::size_t kPlaces = 24;
  const std::string command = "MultiPFAMatrix -in bad.h5ad -out bad.tsv";
  const std::string whole = read("a.h5ad");
  run("MultiPFAMatrix -in a.h5ad -out good.tsv");
  for (const std::string& bytes : {whole.substr(0, whole.size() / 2), std::string("class\tunit\n")}) {
    write("bad.h5ad", bytes);
    EXPECT_TRUE(fails(command, 3, {"bad.h5ad", "damaged"}));
  }
  int refused = 0;
  for (std::size_t i = 0; i < kPlaces; ++i) {
    std::string bytes = whole;
    // Closer together at the start, where the file's structure and X lie.
    bytes.replace(100 + (whole.size() - 200) * i * i / (kPlaces * kPlaces), 8, "damaged!");
    write("bad.h5ad", bytes);
    if (shell(command).code == 0) {
      EXPECT_TRUE(read("bad.tsv") == read("good.tsv")) << i;
    } else {
      EXPECT_TRUE(fails(command, 3, {"bad.h5ad", "damaged"})) << i;
      ++refused;
    }
  }
  EXPECT_GT(refused, 0);
}

TEST_F(PixelStore, IsNotLeftHalfWritten) {
  const std::string before = read("a.h5ad");
  const std::string command = "MultiPFAMatrix -in a.imzML -out_pixels ";
  // A file that outgrows this limit kills the process, unless the signal is ignored: then the write fails.
  EXPECT_NE(shell("mkdir out\nulimit -c 0 -f 100\n" + command + "out/b.h5ad").code, 0);
  EXPECT_TRUE(
      fails("trap '' XFSZ\nulimit -f 100\n" + command + "out/b.h5ad", 5, {"b.h5ad", "cannot be written"}));
  EXPECT_EQ(run("ls -A out"), "");
  EXPECT_NE(shell("ulimit -c 0 -f 100\n" + command + "a.h5ad").code, 0);
  EXPECT_TRUE(read("a.h5ad") == before);
}

TEST_F(PixelStore, RefusesWhatWouldNeedTheSpectra) {
  EXPECT_TRUE(fails(from_store_ + "a.h5ad -normalize:method rms", 11, {"a.h5ad", "-normalize:method"}));
  EXPECT_TRUE(fails(from_store_ + "a.h5ad a.imzML", 11, {"a.imzML", "together"}));
  EXPECT_TRUE(fails("cp a.h5ad copy.h5ad\n" + from_store_ + "a.h5ad copy.h5ad", 6, {"copy.h5ad", "double"}));
  run("MultiPFAMatrix -in a.imzML -out_pixels bare.h5ad");
  EXPECT_TRUE(fails(from_store_ + "bare.h5ad", 7, {"bare.h5ad", "-in_labels"}));
  run(from_store_ + "bare.h5ad -in_labels labels.tsv");
}

class SeveralStores : public Workspace {};

TEST_F(SeveralStores, OneForEachFileEqualTheWholeRunEvenForMediansAndMedianRatios) {
  run(R"(MultiPFASimulator -out a.imzML -out_labels a.tsv -cohort:units 5 -cohort:pixels 3
         MultiPFASimulator -out b.imzML -out_labels b.tsv -cohort:units 5 -cohort:pixels 2 -spectra:drift 0.1
         { cat a.tsv; tail -n +2 b.tsv; } >labels.tsv
         MultiPFAMatrix -in a.imzML b.imzML -out_windows windows.tsv
         options='-in_windows windows.tsv -normalize:method median_ratio'
         for name in a b; do MultiPFAMatrix -in $name.imzML $options -out_pixels $name.h5ad; done
         options+=' -in_labels labels.tsv -labels:aggregate median'
         MultiPFA -in a.imzML b.imzML $options -out_matrix whole.tsv
         MultiPFA -in a.h5ad b.h5ad $options -out_matrix merged.tsv -out_report report.html -out_pixels both.h5ad
         MultiPFA -in both.h5ad -labels:aggregate median -out_matrix again.tsv
         MultiPFAMatrix -in b.imzML -out_pixels other.h5ad)");
  expect_same_tables("whole.tsv", "merged.tsv", kFloatRounding);
  expect_same_tables("merged.tsv", "again.tsv", 1e-12);
  EXPECT_TRUE(fails("MultiPFA -in a.h5ad other.h5ad -in_labels labels.tsv -out list.tsv", 11,
                    {"other.h5ad", "a.h5ad", "-in_windows"}));
}

}  // namespace
}  // namespace multipfa::test
