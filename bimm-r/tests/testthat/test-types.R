trial <- transform(switching, grade = factor(1 + rank(time, ties.method = "first") %/% 30 %% 4, c(3, 1, 2, 4)), age = sin(1:400))

like_coxph <- function(formula, data, ...) {
  fit <- suppressWarnings(bimm(formula, data, methods = "itt", ...))
  expect_equal(coef(fit)[["itt"]], coef(coxph(formula, data))[[1]], tolerance = 1e-7)
}

test_that("covariates mean what they mean in coxph", {
  like_coxph(Surv(time, event) ~ arm + grade * age + strata(time > 10), trial)
  like_coxph(Surv(time, event == 1) ~ I(arm == 1) + poly(age, 2), trial)
  like_coxph(Surv(time, event + 1) ~ factor(arm, 1:0) + day, transform(trial, day = as.Date("2020-01-01") + round(9 * age)))
  like_coxph(Surv(time, event) ~ arm + region, transform(trial, region = c("NA", "EU", "Zo\u00eb", "1")[grade]))
  like_coxph(Surv(time, event) ~ arm + age, transform(trial, age = replace(age, 1:9, NA)), complete_cases = TRUE)
})

test_that("a factor of numbers is categorical without a formula too", {
  fit <- suppressWarnings(bimm_analyze(trial, methods = "itt", covariates = "grade"))
  expect_equal(fit$log_hr, coef(coxph(Surv(time, event) ~ arm + grade, trial))[[1]], tolerance = 1e-7)
})

test_that("labelled columns are their numbers", {
  skip_if_not_installed("haven")
  trial$arm <- haven::labelled(trial$arm, c(placebo = 0L, drug = 1L))
  trial$score <- haven::labelled(as.numeric(trial$grade), c(low = 1))
  like_coxph(Surv(time, event) ~ arm + score, trial)
})

test_that("times keep their units, and dates count from their origin", {
  days <- transform(trial, time = ceiling(30 * time) + 1, switch_time = ceiling(30 * switch_time))
  censored <- coef(coxph(Surv(pmin(time, switch_time, na.rm = TRUE), event & is.na(switch_time)) ~ arm, days))[[1]]
  cas <- function(data, ...) suppressWarnings(bimm(Surv(time, event) ~ arm, data, switch = switch_time, methods = "cas", ...))$log_hr
  mixed <- transform(days, time = as.difftime(time, units = "days"), switch_time = as.difftime(switch_time / 7, units = "weeks"))
  expect_equal(cas(mixed), censored, tolerance = 1e-7)
  entry <- as.Date("2020-01-01") + 1:400
  expect_equal(cas(transform(days, entry = entry, time = entry + time - 1, switch_time = entry + switch_time - 1), origin = "entry"), censored, tolerance = 1e-7)
  expect_error(cas(transform(mixed, time = as.numeric(time))), "has none")
})

test_that("integer64 columns are their numbers, and long ids stay apart", {
  skip_if_not_installed("bit64")
  skip_if_not_installed("data.table")
  plain <- with(trial, data.frame(arm, time = round(1e9 * time), event, count = round(1e10 * (2 + age))))
  lines <- with(plain, sprintf("90071992547409%05d,%d,%.0f,%d,%.0f", 1:400, arm, time, event, count))
  read <- data.table::fread(text = c("id,arm,time,event,count", lines))
  read$event <- bit64::as.integer64(read$event)
  expect_s3_class(read$time, "integer64")
  expect_cox(quietly(bimm(Surv(time, event) ~ arm + poly(count, 2), read, id = id, methods = "itt")), coxph(Surv(time, event) ~ arm + poly(count, 2), plain))
  expect_equal(summary(itt(read))$estimates$control_median, summary(survfit(Surv(time, event) ~ arm, plain))$table[1, "median"])
})

test_that("a large seed, a name with a comma and labels like flags are taken as they are", {
  trial$`age, years` <- trial$age
  odd <- replace(trial, "arm", c("--seed", "--none")[trial$arm + 1])
  fit <- itt(odd, covariates = "age, years", control = "--seed", seed = 1e15)
  expect_cox(fit, coxph(Surv(time, event) ~ arm + age, trial))
  expect_equal(attr(fit, "provenance")$seed, 1e15)
  expect_error(itt(odd[1:3]), "^`data`.*labels --none, --seed: .*`control`")
})

test_that("a factor's first level is the control in a formula, with a warning if that looks wrong", {
  trial$arm <- factor(c("Placebo", "Drug")[trial$arm + 1])
  expect_warning(fit <- bimm(Surv(time, event) ~ arm, trial, methods = "itt"), "\"Placebo\" is taken as the experimental arm")
  expect_cox(fit, coxph(Surv(time, event) ~ arm, trial))
  expect_match(summary(fit)$warnings, "Placebo")
  expect_equal(coef(itt(trial)), -coef(fit))
  expect_silent(update(fit, control = "Drug"))
})
