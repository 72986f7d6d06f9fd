#include "factors/decision.h"

#include "multipfa/stats/fdp.h"
#include "numerics/distributions.h"

namespace multipfa::stats {

Decision decide(const TestStatistics& statistics, const FactorFit& fit, const TestOptions& options,
                Precision precision) {
  Decision decision;
  static_cast<RankedFdp&>(decision) = ranked_fdp(statistics, fit, precision);
  decision.strength = statistics.z.cwiseAbs();
  decision.significant = decision.fdp.array() <= options.alpha;
  if (options.threshold)
    decision.threshold = *options.threshold;
  else if (decision.significant.any())
    decision.threshold =
        two_sided_p(decision.significant.select(decision.strength.array(), HUGE_VAL).minCoeff());
  if (options.reject_on == RejectOn::Adjusted)
    decision.strength = fit.scale.cwiseProduct(statistics.z - fit.common).cwiseAbs();
  if (options.threshold || options.reject_on == RejectOn::Adjusted)
    decision.significant = p_values(decision.strength).array() <= decision.threshold;
  return decision;
}

}  // namespace multipfa::stats
