study <- function(...) suppressWarnings(bimm_study("paper-moderate", methods = "itt", replicates = 6, seed = 7, ...))

test_that("R estimators see our trials, and their errors are failures", {
  cox <- function(trial) {
    fit <- survival::coxph(survival::Surv(time, event) ~ arm, trial)
    c(log_hr = coef(fit), se = sqrt(vcov(fit)))
  }
  rows <- study(pi2 = 0.1, vary = list(trial.control = c(50, 80)), estimators = list(cox = cox, broken = function(trial) stop("no")))
  expect_equal(rows$trial.control, rep(c(50, 80), each = 3))
  expect_equal(rows$bias[rows$method == "cox"], rows$bias[rows$method == "itt"], tolerance = 1e-7)
  expect_equal(attr(rows, "failures")[[3]], c(no = 6))
})

test_that("a shard and a replay return what they did", {
  expect_equal(study(pi2 = 0.5, shard = "1/2", out = tempfile())$new_trials, 6)
  one <- bimm_simulate("paper-moderate", pi2 = 0.5, replicate = 3, seed = 7)
  expect_equal(coef(study(pi2 = 0.5, replay = 3)), coef(suppressWarnings(bimm_analyze(one, methods = "itt"))))
})

test_that("an R estimator may give limits alone, or no interval", {
  rows <- study(pi2 = 0.5, estimators = list(
    limits = function(trial) c(log_hr = -0.6, hr_lower = 0.3, hr_upper = Inf),
    bare = function(trial) c(log_hr = -0.6, se = NA)
  ))
  expect_equal(rows$with_interval, c(6, 6, 0))
  expect_equal(rows$coverage[-1], c(1, NA))
  expect_equal(rows$unbounded, c(0, 1, NA))
})

test_that("survfit as an R estimator has the scores of our curves by intention to treat", {
  km <- function(trial) {
    at <- summary(survfit(Surv(time, event) ~ 1, subset(trial, arm == 0)), 2)
    c(log_hr = 0, se = 1, control_survival = at$surv, control_survival_lower = at$lower, control_survival_upper = at$upper)
  }
  rows <- study(pi2 = 0.5, horizon = 2, estimators = list(km = km))
  scores <- as.matrix(rows[paste0("control_survival_", c("bias", "coverage", "median_width"))])
  expect_false(anyNA(scores))
  expect_equal(scores[2, ], scores[1, ])
})

test_that("a scenario fitted to a fit gives trials of its size, and replaces no file", {
  file <- suppressMessages(quietly(bimm_scenario(model, method = "rpsft")))
  expect_equal(as.vector(table(bimm_simulate(file)$arm)), c(200, 200))
  expect_error(bimm_scenario(model, file = file), "left untouched")
})
