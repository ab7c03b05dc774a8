# A weight above 1 gives too narrow a posterior.
conjugate <- function(data, weight = 1) {
  draws <- with(data, mapply(rgamma, 400, weight * (lambda2_prior_shape + lambda2_events), weight * (lambda2_prior_rate + lambda2_exposure)))
  structure(draws, dimnames = list(NULL, sprintf("lambda2[%d]", seq_len(data$pieces))))
}

starts_of_java <- function(code) {
  count <- 0
  suppressMessages(trace("call_java", function() count <<- count + 1, print = FALSE, where = asNamespace("bimm")))
  on.exit(suppressMessages(untrace("call_java", where = asNamespace("bimm"))))
  force(code)
  count
}

test_that("a right sampler passes, and a narrow one fails", {
  skip_if_not_installed("posterior")
  set.seed(1)
  expect_equal(starts_of_java(right <- quietly(bimm_sbc(sampler = conjugate, simulations = 40))), 2)
  expect_true(attr(right, "passed"))
  narrow <- quietly(bimm_sbc(sampler = function(data) conjugate(data, 9), simulations = 40))
  expect_false(attr(narrow, "passed"))
  expect_equal(narrow$shape[1], "too narrow")
  expect_output(print(narrow), "Failed")
  pdf(NULL)
  on.exit(dev.off())
  expect_silent(plot(narrow))
})

test_that("JAGS gets the exported data, and an error is that simulation's failure", {
  skip_if_not_installed("rjags")
  skip_if_not_installed("posterior")
  seen <- list()
  jags <- function(data) {
    seen[[length(seen) + 1]] <<- data
    if (length(seen) == 2) stop("no luck")
    text <- "model { for (j in 1:pieces) {
      lambda2[j] ~ dgamma(lambda2_prior_shape, lambda2_prior_rate)
      lambda2_events[j] ~ dpois(lambda2[j] * lambda2_exposure[j])
    } }"
    inits <- list(.RNG.name = "base::Mersenne-Twister", .RNG.seed = length(seen))
    rjags::coda.samples(rjags::jags.model(textConnection(text), data, inits, quiet = TRUE), "lambda2", 200, progress.bar = "none")
  }
  folder <- tempfile()
  found <- quietly(bimm_sbc(sampler = jags, simulations = 25, export = folder))
  expect_equal(seen[[3]], jsonlite::fromJSON(file.path(folder, "sim-3.json")))
  expect_equal(attr(found, "errors"), c(`2` = "no luck"))
  expect_true(all(found$passed))
  expect_false(attr(found, "passed"))
})

test_that("truths may be draws, and a sampler that always fails stops early", {
  truths <- setNames(as.data.frame(matrix(1 + sin(1:160) / 2, 20)), sprintf("%s[%d]", rep(c("lambda1", "lambda3", "lambda2", "lambda2_star"), each = 2), 1:2))
  expect_error(quietly(bimm_sbc(sampler = function(data) stop(data$pieces, " pieces"), truths = truths, cuts = 1)), "first 5 simulations: 2 pieces")
})

test_that("a race says whose posterior is ours", {
  skip_if_not_installed("posterior")
  set.seed(1)
  samplers <- list(right = conjugate, narrow = function(data) structure(conjugate(data, 9), seconds = 2))
  race <- quietly(bimm_bench(switching, samplers = samplers, model = "independent", draws = 100, seconds = 0, threads = 1))
  expect_equal(setNames(race$agrees, race$model), c(independent = NA, right = TRUE, narrow = FALSE))
  expect_equal(race$sampler_seconds[3], 2)
  expect_false(attr(race, "passed"))
  expect_error(bimm_bench(switching, samplers = list(conjugate)), "named list")
})

test_that("weights are not a parameter, and a reference may be draws", {
  skip_if_not_installed("posterior")
  set.seed(1)
  draws <- posterior::draws_df(x = rnorm(4000), .nchains = 4)
  weighted <- posterior::weight_draws(draws, runif(4000))
  expect_warning(found <- bimm_diagnose(weighted, reference = draws, seconds = 2), "unweighted")
  expect_equal(found$name, "x")
  expect_equal(found$ess_per_second, posterior::ess_bulk(matrix(draws$x, ncol = 4)) / 2)
  expect_true(attr(found, "agreement")$passed)
  expect_error(bimm_analyze(switching, hazard_draws = weighted), "resample_draws")
})
