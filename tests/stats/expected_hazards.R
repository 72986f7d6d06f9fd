# Prints expected_hazards.tsv: log2 hazard ratios for a doubling with their intervals, from survival::coxph.
# Run: Rscript tests/stats/expected_hazards.R > tests/stats/expected_hazards.tsv

library(survival)
i <- 0:59
wave <- function(j) sin((i + 1) * (i + 2) * (j + 1)) + cos(3 * i + 1) * sin(j + 1) + i * j / 300
# As in questions_test.cpp. There are many ties, and the last slide has no event.
slide <- factor(i %% 5)
age <- i^2 %% 31
outcome <- Surv(ceiling(6 * exp(-0.6 * wave(0) + 0.7 * wave(9))), i %% 3 != 0 & slide != 4)
for (j in 0:2) {
  fits <- list(alone = coxph(outcome ~ wave(j)), adjusted = suppressWarnings(coxph(outcome ~ wave(j) + age + slide)))
  for (name in names(fits))
    cat(sprintf("%s %d %s\t%.10g\n", name, j, c("estimate", "low", "high"),
                c(coef(fits[[name]])[1], confint(fits[[name]])[1, ]) / log(2)), sep = "")
}
