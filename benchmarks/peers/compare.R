#!/usr/bin/env Rscript
# Runs Stan, JAGS, plain R and posterior beside BIMM on the example trial, each on one thread, and prints the ratios.
# It stops with an error if the posteriors or diagnostics disagree. Run it from the project's root.
# Debian: r-cran-rstan r-cran-rjags r-cran-posterior r-cran-survival r-cran-jsonlite libboost-dev.
suppressPackageStartupMessages({
  library(survival)
  library(posterior)
})

file <- "examples/trial.csv"
starts <- 0:4
shape <- 1
rate <- 2
chains <- 8
kept <- 1500
settings <- c(file, "--methods bimm --cuts 1,2,3,4 --prior 1,2 --threads 1 --format json")
seconds <- function(work) median(replicate(3, system.time(work())[["elapsed"]]))
bimm <- function(...) jsonlite::fromJSON(system2("./bimm", c(...), stdout = TRUE), simplifyDataFrame = FALSE)

# The sufficient statistics, worked out here. In this trial every switch is at progression.
trial <- read.csv(file)
progressed <- trial$arm == 0 & !is.na(trial$progression_time)
switched <- progressed & !is.na(trial$switch_time)
after <- trial$time - trial$progression_time
spent <- function(time) pmax(outer(time, c(starts[-1], Inf), pmin) - rep(starts, each = length(time)), 0)
tally <- function(rows, time, event) {
  cbind(tabulate(findInterval(time[rows & event], starts, left.open = TRUE), length(starts)), colSums(spent(time[rows])))
}
first <- ifelse(progressed, trial$progression_time, trial$time)
counts <- rbind(
  tally(trial$arm == 0, first, trial$event & !progressed), tally(trial$arm == 0, first, progressed),
  tally(progressed & !switched, after, trial$event), tally(switched, after, trial$event)
)
data <- list(cells = nrow(counts), events = counts[, 1], exposure = counts[, 2], shape = shape, rate = rate)

# BIMM in R: all is vectorised over the draws but the refit, which calls survival's compiled fitter directly.
plain <- function() {
  draws <- chains * kept
  hazard <- matrix(rgamma(data$cells * draws, shape + data$events, rate + data$exposure), data$cells)
  stay <- hazard[11:15, ]
  left <- spent(after[switched]) %*% hazard[16:20, ]
  imputed <- matrix(trial$progression_time[switched], sum(switched), draws)
  for (j in seq_along(starts)) {
    own <- rep(stay[j, ], each = sum(switched))
    time <- pmin(pmax(left, 0) / own, c(diff(starts), Inf)[j])
    imputed <- imputed + time
    left <- left - time * own
  }
  x <- matrix(as.double(trial$arm))
  y <- cbind(trial$time, trial$event)
  control <- coxph.control()
  refit <- function(k, start) {
    y[switched, 1] <- imputed[, k]
    coxph.fit(x, y, NULL, NULL, start, control, NULL, "efron", NULL, resid = FALSE)$coefficients
  }
  log_hr <- vapply(seq_len(draws), refit, 0, start = refit(1, 0))
  array(t(rbind(hazard, log_hr)), c(kept, chains, data$cells + 1))
}

boost <- system.file("include", package = "BH")
compiled <- rstan::stan_model("benchmarks/peers/hazards.stan", boost_lib = if (nzchar(boost)) boost else "/usr/include")
stan_fit <- function() {
  rstan::sampling(compiled, data, "hazard", chains = chains, iter = 500 + kept, warmup = 500, cores = 1, refresh = 0)
}
jags <- function() {
  model <- rjags::jags.model("benchmarks/peers/hazards.jags", data, n.chains = chains, n.adapt = 0, quiet = TRUE)
  aperm(unclass(rjags::jags.samples(model, "hazard", kept, progress.bar = "none")$hazard), c(2, 3, 1))
}

set.seed(1)
folder <- tempfile()
invisible(bimm("analyze", settings, "--save-draws", shQuote(folder)))
saved <- file.path(folder, "draws-bimm.csv")
ours <- unclass(as_draws_array(as_draws_df(read.csv(saved, check.names = FALSE))))[, , 1:21]
stan <- stan_fit()
draws <- list(BIMM = ours, Stan = as.array(stan)[, , 1:20], JAGS = jags(), R = plain())

# Five Monte Carlo errors, over 122 comparisons, raise a false alarm in about one run of 10,000.
for (peer in names(draws)[-1]) {
  for (v in seq_len(dim(draws[[peer]])[3])) {
    a <- ours[, , v]
    b <- draws[[peer]][, , v]
    z <- c((mean(a) - mean(b)) / sqrt(mcse_mean(a)^2 + mcse_mean(b)^2), (sd(a) - sd(b)) / sqrt(mcse_sd(a)^2 + mcse_sd(b)^2))
    if (max(abs(z)) > 5) stop(peer, " and BIMM disagree on ", dimnames(ours)[[3]][v])
  }
}

# Stan's is its own clock of warm-up and sampling, without compilation or R's overhead.
time <- c(
  BIMM = bimm("bench", settings, "--model independent --seconds 2")$rows[[1]]$seconds,
  Stan = sum(rstan::get_elapsed_time(stan)), JAGS = seconds(jags), R = seconds(plain)
)
ess <- vapply(draws, function(d) min(apply(d[, , 1:20], 3, ess_bulk)), 0)
print(data.frame(
  work = c("whole analysis", "hazards only", "hazards only", "whole analysis"), seconds = signif(time, 3),
  min_ess_per_second = round(ess / time), bimm_is_faster_by = signif(ess[1] / time[1] / (ess / time), 3)
))

diagnose <- function() summarise_draws(as_draws_array(ours), rhat, ess_bulk, ess_tail, mcse_mean)
theirs <- diagnose()
mine <- bimm("diagnose", shQuote(saved), "--format json")$variables[1:21]
for (key in names(theirs)[-1]) stopifnot(abs(vapply(mine, `[[`, 0, key) / as.numeric(theirs[[key]]) - 1) < 1e-6)
stopifnot(system("mvn --batch-mode --quiet -Dquick -Dmaven.test.skip -pl benchmarks -am package") == 0)
scores <- tempfile()
system2("java", c("-jar benchmarks/target/benchmarks.jar Diagnostics -p draws=12000 -p correlation=0 -rf json -rff", scores), stdout = FALSE)
took <- c(jsonlite::fromJSON(scores)$primaryMetric$score / 1000, seconds(diagnose))
cat(sprintf("\nDiagnostics of 21 variables: BIMM %.3f s, posterior %.3f s, ratio %.1f\n", took[1], took[2], took[2] / took[1]))
cat("The posteriors and the diagnostics agree.\n")
