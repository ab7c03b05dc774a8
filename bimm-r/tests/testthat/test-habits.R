gaps <- transform(own, age = replace(age, 1:9, NA), status = as.integer(dead))

test_that("subset, na.action and update work as in coxph", {
  fit <- bimm(Surv(os, status, type = "right") ~ trt + age, gaps, pfs, xo, subset = sex == "f" | age > 55, na.action = na.omit, methods = "itt")
  cox <- coxph(Surv(os, status, type = "right") ~ trt + age, gaps, subset = sex == "f" | age > 55, na.action = na.omit)
  expect_cox(fit, cox)
  expect_equal(c(nobs(fit), glance(fit)$nevent), c(cox$n, cox$nevent))
  expect_equal(vcov(fit)[[1]], vcov(cox)[[1]], tolerance = 1e-6)
  expect_equal(formula(fit), formula(cox))
  expect_equal(names(na.action(fit))[1], "1")
  expect_cox(update(fit, . ~ . + strata(marker), subset = -(1:50)), update(cox, . ~ . + strata(marker), subset = -(1:50)))
  expect_false("subset" %in% names(update(fit, subset = NULL, evaluate = FALSE)))
  expect_error(update(fit, na.action = "na.fail"), "missing in age")
})

test_that("na.omit takes out all of a patient's rows, and subset their visits", {
  rows <- survSplit(Surv(os, status) ~ ., gaps, cut = 5)
  rows$age[rows$patient == "0012"][2] <- NA
  fit <- bimm(Surv(tstart, os, status) ~ trt + age, rows, id = patient, na.action = na.omit, methods = "itt")
  expect_cox(fit, coxph(Surv(os, status) ~ trt + age, gaps[-12, ]))
  visits <- data.frame(id = own$patient, start = 0, score = own$age)
  fit <- quietly(bimm(Surv(os, dead) ~ trt, own, id = patient, visits = visits, subset = age > 55, methods = "itt"))
  expect_equal(nobs(fit), sum(own$age > 55))
})

test_that("a factor status counts its second level, unless that is plainly wrong", {
  expect_cox(model, coxph(Surv(os, dead == "dead") ~ trt, own))
  expect_error(bimm(Surv(os, relevel(dead, "dead")) ~ trt, own), "first level means censoring")
  expect_error(bimm(Surv(os, factor(marker)) ~ trt, own), "one kind of event")
  expect_error(bimm(Surv(os, as.character(dead)) ~ trt, own), "status is text")
})

test_that("confounders may be a formula", {
  ipcw <- function(data, terms) quietly(bimm(Surv(os, dead) ~ trt, data, pfs, xo, methods = "ipcw", switch_covariates = terms))$log_hr
  expect_equal(ipcw(own, ~ log(age) * sex), ipcw(transform(own, x = log(age)), c("x", "sex", "x:sex")))
})

test_that("a fit without a formula has the one that coxph would need", {
  trial <- cbind(switching, own[c("sex", "marker", "age")])
  fit <- itt(trial, covariates = ~ sex * age, strata = ~ marker)
  expect_cox(fit, coxph(Surv(time, event) ~ arm + sex * age + strata(marker), trial))
  expect_cox(fit, coxph(formula(fit), trial))
  expect_error(update(fit, . ~ . + sex), "no formula")
})

test_that("what does not apply is refused in plain words", {
  expect_error(bimm(Surv(os, dead) ~ trt, own, weights = age), "cannot be weighted")
  expect_error(bimm(Surv(os, dead, type = "left") ~ trt, own), "right-censored")
  expect_error(bimm(Surv(os, dead) ~ trt, own, subset = age > 200), "no patients")
  expect_error(bimm(own, Surv(os, dead) ~ trt), "must be a formula")
  expect_error(bimm_analyze(switching, subset = time > 1), "no `subset`")
  expect_error(predict(model, newdata = own), "give `times`")
  expect_error(predict(model, 12, se.fit = TRUE), "does not take `se.fit`")
  expect_error(predict(model, 12, "ipcw"), "itt, rpsft, bimm-robust")
  expect_error(bimm_curve_draws(model, "rpsft"), "`bootstrap`")
  expect_error(AIC(model), "loo")
  expect_error(residuals(model), "no residuals")
  expect_error(survfit(model), "predict")
})

test_that("visits go by the data's ids, whatever the order of its rows", {
  switching$id <- 1:400
  visits <- data.frame(id = rep(switching$id, 2), start = rep(c(0, 5), each = 400), x = round(sin(1:800), 2))
  weighted <- function(data, ...) {
    coef(quietly(bimm(Surv(time, event) ~ arm, data, progression_time, switch_time, visits = visits, switch_covariates = ~x, methods = "ipcw", ...)))
  }
  expect_equal(weighted(switching[order(switching$time), ]), weighted(switching, id = id))
})

test_that("subset sees the formula's variables, and strata() its options", {
  made <- local({
    k <- 30
    Surv(os, event) ~ trt + strata(sex, shortlabel = TRUE)
  })
  k <- 35
  data <- transform(own, event = switching$event, sex = replace(sex, 1:20, ""))
  expect_cox(quietly(bimm(made, data, subset = cut > k, na.action = na.omit, methods = "itt")), coxph(made, data[-(1:20), ], subset = cut > k))
  expect_error(bimm(Surv(os, dead) ~ trt + strata(sex, na.group = TRUE), own), "na.group")
})

test_that("rows of fits keep their own numbers, and no argument is ignored in silence", {
  other <- itt(switching[101:300, ])
  expect_equal(unname(confint(rbind(model, other))[4, ]), unname(confint(other)[1, ]))
  expect_equal(tidy(subset(model, method == "rpsft"))$conf.low, confint(model, method = "rpsft")[[1]])
  expect_equal(coef(model, method = "itt"), coef(model)[1])
  expect_equal(dim(vcov(model, method = "itt")), c(1, 1))
  expect_equal(tidy(model, method = "itt")$term, "itt")
  expect_error(confint(model, "arm"), "for each method")
  expect_warning(summary(model, times = 6), "predict")
  expect_error(model.frame(model), "no model frame")
  expect_error(bimm_analyze(switching, conf.level = 0.9), "`level`")
})

test_that("an event that the formula recodes is warned of in the imputed trials", {
  flipped <- quietly(bimm(Surv(time, event == 0) ~ arm, transform(switching, event = 1 - event), progression_time, switch_time,
                          methods = "bimm", chains = 1, draws = 100))
  expect_warning(bimm_imputations(flipped, 2), "`event` is what the formula made")
})
