test_that("a fit answers without Java, also when it is read in a new R process", {
  file <- tempfile()
  saveRDS(model, file)
  answers <- "list(bimm_curves(fit), bimm_log_lik(fit), bimm_imputations(fit), predict(fit, 7), bimm_curve_draws(fit), summary(fit))"
  script <- sprintf("library(bimm); options(bimm.jar = 'none'); file <- commandArgs(TRUE); fit <- readRDS(file); saveRDS(%s, file)", answers)
  processx::run(file.path(R.home("bin"), "Rscript"), c("-e", script, file), env = c("current", R_TESTS = ""))
  expect_identical(readRDS(file), without_java(eval(str2lang(answers), list(fit = model))))
  expect_error(without_java(itt(switching)), "bimm.jar was not found")
})

test_that("what a fit keeps is what the command line writes", {
  out <- tempfile()
  fit <- quietly(bimm_analyze(switching, methods = "bimm", chains = 2, draws = 50, loo = TRUE, imputations = 3, out = out))
  written <- function(name) read.csv(file.path(out, paste0(name, "-bimm.csv")), check.names = FALSE)
  expect_equal(bimm_draws(fit), written("draws"))
  expect_equal(bimm_curves(fit)[-1], written("survival"))
  expect_equal(bimm_curve_draws(fit), written("survival-draws"))
  expect_equal(bimm_log_lik(fit)[, ], as.matrix(written("log-lik")[1:200]))
  expect_equal(bimm_imputations(fit, 3)[names(written("imputations"))], written("imputations"))
  expect_equal(bimm_data(fit), jsonlite::fromJSON(file.path(out, "statistics-bimm.json")))

  expect_message(more <- bimm_imputations(fit, 4), "run again")
  expect_equal(nrow(more), 1600)
  earlier <- structure(fit, kept = NULL)
  expect_message(expect_equal(bimm_curves(earlier), bimm_curves(fit)), "earlier release")
})

test_that("loo agrees with our own cross-validation", {
  skip_if_not_installed("loo")
  theirs <- without_java(quietly(loo::loo(model)))
  expect_equal(theirs$estimates["elpd_loo", "Estimate"], summary(model)$loo$elpd_loo, tolerance = 1e-6)
})

test_that("predictions by intention to treat are survfit's", {
  times <- c(0, 0.363, 5, 12.5, 30)
  theirs <- summary(survfit(Surv(time, event) ~ arm, switching), times)
  ours <- predict(model, times, "itt")
  expect_equal(as.list(ours[c("survival", "lower", "upper")]), list(survival = theirs$surv, lower = theirs$lower, upper = theirs$upper))
  expect_equal(as.character(ours$arm), rep(c("Placebo", "Drug"), each = 5))
  expect_warning(expect_equal(is.na(predict(model, 35, "itt")$survival), c(TRUE, FALSE)), "ends before")
})

test_that("BIMM's predictions are the mean of survfit over its imputed trials", {
  at <- subset(summary(model)$survival, method == "bimm-robust")
  expect_equal(unlist(predict(model)[1, 4:6], use.names = FALSE), c(at$control, at$control_lower, at$control_upper))
  control <- subset(bimm_imputations(model, 100), arm == 0)
  each <- sapply(split(control, control$.imp), function(trial) summary(survfit(Surv(time, event) ~ 1, trial), 9.3)$surv)
  # Ours is a mean over 200 other imputations.
  expect_lt(abs(predict(model, 9.3)$survival[1] - mean(each)), 4 * sd(each) * sqrt(1 / 100 + 1 / 200))
})

test_that("the survival plot shows survfit's curves and numbers at risk", {
  layers <- bimm:::survival_layers(model, "bimm-robust")
  theirs <- survfit(Surv(time, event) ~ arm, switching)
  expect_equal(layers$at_risk$count, summary(theirs, layers$ticks, extend = TRUE)$n.risk)
  expect_equal(unique(layers$observed$survival[layers$observed$arm == "Placebo"]), unique(c(1, theirs[1]$surv)))
  expect_true(all(with(layers$bands, lower <= survival & survival <= upper)))
  expect_equal(nrow(layers$bands), nrow(layers$adjusted))

  pdf(NULL)
  on.exit(dev.off())
  expect_silent(without_java(for (method in model$method) plot(model, "survival", method, xlim = c(0, 24))))
  expect_silent(plot(model))
  skip_if_not_installed("ggplot2")
  expect_equal(10^ggplot2::layer_data(ggplot2::autoplot(model), 2)$xmin, model$hr_lower)
  expect_equal(ggplot2::layer_data(ggplot2::autoplot(model, "survival"), 3)$label, layers$at_risk$count)
  expect_silent(print(ggplot2::autoplot(model, method = "rpsft")))
})

test_that("the summary has posterior's R-hat and ESS, and the share of draws below 1", {
  skip_if_not_installed("posterior")
  draws <- posterior::as_draws_df(model)
  sampled <- setdiff(posterior::variables(draws), c("log_hr_variance", "lprior", "log_lik"))
  theirs <- posterior::summarise_draws(posterior::subset_draws(draws, sampled), "rhat", "ess_bulk")
  ours <- summary(model)$posterior
  expect_equal(c(ours$rhat, ours$ess_bulk), c(max(as.numeric(theirs$rhat)), min(as.numeric(theirs$ess_bulk))))
  expect_equal(ours$probability, mean(draws$log_hr_posterior < 0))
  expect_equal(glance(model)$rhat, ours$rhat)
  expect_output(print(summary(model)), "P\\(HR < 1\\) +R-hat +bulk ESS.*Restricted mean.*prior_sensitivity")
})

test_that("the prior alone has the Gamma distribution that was given", {
  prior <- quietly(bimm(Surv(os, dead) ~ trt, own, pfs, xo, methods = "bimm", prior = c(2, 20), prior_only = TRUE, chains = 1, draws = 500))
  expect_gt(ks.test(bimm_draws(prior)[["lambda2[1]"]], "pgamma", 2, 20)$p.value, 0.001)
  expect_equal(prior$events[prior$hazard == "lambda3"], 176)
  expect_output(print(prior), "prior_median")
  pdf(NULL)
  on.exit(dev.off())
  expect_silent(plot(prior))
})
