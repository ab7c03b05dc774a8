test_that("mice's with and pool give our answer, under our names or the user's", {
  skip_if_not_installed("mice")
  set.seed(1)
  before <- .Random.seed
  imputed <- without_java(bimm_mids(model))
  expect_identical(.Random.seed, before)
  pooled <- mice::pool(with(imputed, coxph(Surv(os, dead == "dead") ~ trt)))$pooled
  expect_lt(abs(pooled$estimate - coef(model)[["bimm-robust"]]), 3 * sqrt(pooled$b / 100))
  # The variance between m trials has a relative error of sqrt(2 / (m - 1)).
  expect_lt(abs(pooled$t - vcov(model)["bimm-robust", "bimm-robust"]), 3 * pooled$b * sqrt(2 / 99))

  few <- bimm_mids(model, 3)
  expect_equal(coef(with(few, coxph(Surv(time, event) ~ arm))$analyses[[2]])[["armDrug"]], coef(with(few, coxph(Surv(os, dead == "dead") ~ trt))$analyses[[2]])[[1]])
  expect_equal(mice::complete(few, 2)$time, subset(bimm_imputations(model, 3), .imp == 2)$time)
  expect_equal(is.na(mice::complete(few, 0)$os), !is.na(own$xo))
})

test_that("ids and labels come back as they went in, and only switchers change", {
  trials <- bimm_imputations(model, 2)
  expect_equal(nrow(merge(trials, own, by.x = "id", by.y = "patient")), 800)
  expect_identical(trials$marker, rep(own$marker, 2))
  expect_equal(trials$time[trials$switched == 0], rep(own$os[is.na(own$xo)], 2))
  expect_error(bimm_imputations(model, 0), "whole number")
})

test_that("so they do from a file", {
  file <- tempfile(fileext = ".csv")
  write.csv(cbind(switching, id = own$patient, marker = c("+ve", "-ve")), file, row.names = FALSE, na = "")
  trials <- bimm_imputations(quietly(bimm_analyze(file, methods = "bimm", chains = 1, draws = 20)), 1)
  expect_identical(as.list(trials[c("id", "marker")]), list(id = own$patient, marker = rep(c("+ve", "-ve"), 200)))
})

test_that("rows left out shift nobody's columns, and an observed outcome is not carried along", {
  fit <- quietly(bimm(Surv(os / 12, dead == "dead") ~ trt + age, transform(own, age = replace(age, 7, NA)), pfs / 12, xo / 12,
                      subset = -(1:3), complete_cases = TRUE, methods = "bimm", chains = 1, draws = 20))
  trial <- bimm_imputations(fit, 1)
  expect_equal(trial$id, c(4:6, 8:400))
  expect_equal(trial$patient, own$patient[trial$id])
  expect_false(any(c("os", "dead") %in% names(trial)))
})
