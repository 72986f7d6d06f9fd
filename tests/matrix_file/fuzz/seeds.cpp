#include "support/seeds.h"

int main(int argc, char** argv) {
  using multipfa::test::write_seeds;
  if (argc != 2)
    return 1;
  const std::filesystem::path folder = argv[1];
  const std::string header = "unit\tclass\tspectra\tnormalization\tage\t500.5 (500.3-500.7)\t600\n";
  write_seeds(folder / "matrix",
              {header + "p\ta\t2\ttic\t-4\t1\t2e3\n|" + header + "P\ta\t3\ttic\t-4\t0.5\t0\n",
               ";Group;aggregate;unit_kind;X700,5;m/z 80\np;NA;median;pixel;1,5;2\n",
               "ID,name,m/z,CCS,s1,s2,s3\nclass,,,,a,a,b\n1,PC,760.5,281,1,2,3\n2,PE,760.5,290,4,-5,6\n",
               "unit,class,500,600,700\np,a,1,2,3\n|unit,class,500.001,700.002 [a]\nq,b,4,5\n"});
  write_seeds(folder / "mass_list",
              {"885,549\n760,585\n", "name,mz,width (ppm)\na,500.1,20\nb,500.1,\n",
               "# SCiLS\nm/z;Interval Width (+/- Da);Color;Name;\n500.5;0.1;#ff0000;a;b;\n"});
  return 0;
}
