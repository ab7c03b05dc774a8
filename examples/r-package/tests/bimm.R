library(bimm)

outcome <- function(expression) tryCatch(expression, condition = conditionMessage)

set.seed(1)
n <- 200
trial <- data.frame(group = rep(c("it's new", "placebo"), each = n / 2), time = rexp(n), event = runif(n) < 0.8, age = rnorm(n))
trial$progression_time <- ifelse(trial$group == "placebo" & runif(n) < 0.8, trial$time / 2, NA)
trial$switch_time <- ifelse(runif(n) < 0.5, trial$progression_time, NA)
fit <- suppressWarnings(bimm_analyze(
  trial, methods = c("itt", "bimm"), column = c(arm = "group"), covariates = "age", chains = 4, draws = 200, seed = 1e5
))

cox <- survival::coxph(survival::Surv(time, event) ~ I(group != "placebo") + age, trial)
stopifnot(identical(fit$method, c("itt", "bimm")), abs(fit$log_hr[1] - coef(cox)[[1]]) < 1e-8)

draws <- posterior::as_draws_df(bimm_draws(fit))
stopifnot(
  posterior::nchains(draws) == 4,
  posterior::niterations(draws) == 200,
  abs(mean(draws$log_hr) - fit$log_hr[2]) < 1e-12,
  abs(posterior::rhat(posterior::extract_variable_matrix(draws, "log_hr")) -
    attr(fit, "details")$bimm$convergence$log_hr_rhat) < 1e-8
)

none <- data.frame(arm = 0:1, time = 1:2, event = 1:0)
stopifnot(
  grepl("--column arm=group", outcome(bimm_analyze(trial))),
  grepl("no option --metods", outcome(bimm_analyze(none, metods = "itt"))),
  grepl("itt is not estimable", outcome(bimm_analyze(none, methods = "itt"))),
  is.na(suppressWarnings(bimm_analyze(none, methods = "itt"))$hr)
)

rows <- bimm_study("paper-moderate", methods = c("itt", "cas"), pi2 = c(0.1, 0.5), replicates = 10)
stopifnot(nrow(rows) == 4, identical(unique(rows$pi2), c(0.1, 0.5)), abs(rows$true_hr - 0.49963) < 1e-4)
