library(survival)

quietly <- suppressWarnings

itt <- function(...) quietly(bimm_analyze(..., methods = "itt"))

expect_cox <- function(fit, cox) expect_equal(coef(fit)[["itt"]], coef(cox)[[1]], tolerance = 1e-7)

# Any start of Java fails within this.
without_java <- function(code) {
  before <- options(bimm.jar = "no such file")
  on.exit(options(before))
  code
}

# The example trial as a user might have it, with their own names, labels and ids.
own <- with(switching, data.frame(
  patient = sprintf("%04d", 1:400), trt = factor(arm, 0:1, c("Placebo", "Drug")), os = time, dead = factor(event, 0:1, c("alive", "dead")),
  pfs = progression_time, xo = switch_time, cut = cutoff_time, age = round(60 + 9 * sin(1:400)), sex = c("f", "m"),
  marker = c("+ve", "-ve", "=", "NA")[1 + 1:400 %/% 3 %% 4]
))

model <- quietly(bimm(
  Surv(os, dead) ~ trt, own, progression = pfs, switch = xo, cutoff = cut, id = patient,
  methods = c("itt", "rpsft", "bimm-robust"), chains = 2, draws = 400, warmup = 100, times = 12, loo = TRUE, power_scale = TRUE
))
