i <- 1:400
trial <- transform(switching, x = sin(i), flag = i %% 7 < 3, site = factor(i %% 11), sex = c("f", "m")[1 + i %% 2])

test_that("terms without their margins are coded as coxph codes them", {
  for (terms in c("site / x", "flag:x", "sex:poly(x, 2)", "flag:sex", "x:strata(sex, flag)", "site * strata(sex)")) {
    formula <- stats::reformulate(c("arm", terms), quote(Surv(time, event)))
    fit <- suppressWarnings(bimm(formula, trial, methods = "itt"))
    expect_equal(coef(fit)[["itt"]], coef(coxph(formula, trial))[[1]], tolerance = 1e-7, label = terms)
  }
})
