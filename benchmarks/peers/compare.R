#!/usr/bin/env Rscript
# Calibrates other programs' samplers with `sbc --export` and `--import`, and races them against ours with `bench --rival`, on one thread.
# It stops with an error if one fails, or disagrees with our posterior. Run it from the project's root, on a quiet machine:
#
#   benchmarks/peers/compare.R [jags] [stan] [r] [robust] [diagnostics]      (default: all)
#
# It needs R's rjags, posterior, survival and jsonlite. For stan and robust, CMDSTAN names the folder of CmdStan 2.30 or later.
known <- c("jags", "stan", "r", "robust", "diagnostics")
parts <- if (length(commandArgs(TRUE))) match.arg(commandArgs(TRUE), known, several.ok = TRUE) else known
simulations <- 500
chains <- 8
kept <- 1500
work <- tempfile()
dir.create(work)
set.seed(1)

run <- function(program, ..., stdout = FALSE) stopifnot(system2(program, shQuote(c(...)), stdout = stdout) == 0)
seconds <- function(job) median(replicate(3, system.time(job())[["elapsed"]]))

# Prints a command's report, and returns its results.
bimm <- function(..., stdout = "") {
  out <- tempfile(tmpdir = work)
  run("./bimm", ..., "--out", out, stdout = stdout)
  c(jsonlite::read_json(file.path(out, "results.json")), folder = out)
}

save_draws <- function(draws, stem) {
  write.csv(posterior::as_draws_df(draws), paste0(stem, ".csv"), row.names = FALSE)
  paste0(stem, ".csv")
}

# A sampler fits a data file, saves its draws in files that start with the stem, and returns those files and the seconds that it took.
jags <- function(file, stem, chains, kept) {
  data <- jsonlite::fromJSON(file)
  data <- data[grepl("^(pieces|lambda)", names(data))]
  inits <- lapply(sample.int(1e9, chains), function(seed) list(.RNG.name = "base::Mersenne-Twister", .RNG.seed = seed))
  time <- system.time(gcFirst = FALSE, {
    model <- rjags::jags.model("benchmarks/peers/hazards.jags", data, inits, chains, n.adapt = 0, quiet = TRUE)
    draws <- rjags::coda.samples(model, c("lambda1", "lambda3", "lambda2", "lambda2_star"), kept, progress.bar = "none")
  })
  list(seconds = time[["elapsed"]], files = save_draws(draws, stem))
}

# Stan's time is its own clock of warm-up and sampling, without compilation.
stan <- function(name) {
  if (!nzchar(Sys.getenv("CMDSTAN"))) stop("Set CMDSTAN to CmdStan's folder, or leave out stan and robust.")
  program <- file.path(work, name)
  file.copy(sprintf("benchmarks/peers/%s.stan", name), work)
  run("make", "-C", Sys.getenv("CMDSTAN"), program)
  function(file, stem, chains, kept) {
    files <- sprintf("%s-%d.csv", stem, seq_len(chains))
    for (chain in files) {
      run(
        program, "sample", "num_warmup=500", paste0("num_samples=", kept), "random", paste0("seed=", sample.int(1e9, 1)),
        "data", paste0("file=", file), "output", paste0("file=", chain)
      )
    }
    totals <- grep("seconds (Total)", unlist(lapply(files, readLines)), fixed = TRUE, value = TRUE)
    list(seconds = sum(as.numeric(gsub("[^0-9.]", "", totals))), files = files)
  }
}

# All of BIMM in R, on the example trial, in which every switch is at progression. It is vectorised over the draws but for the refit,
# which calls survival's compiled fitter directly.
plain <- function(file, stem, chains, kept) {
  data <- jsonlite::fromJSON(file)
  trial <- read.csv("examples/trial.csv")
  switched <- trial$arm == 0 & !is.na(trial$switch_time)
  widths <- c(diff(data$start), Inf)
  after <- (trial$time - trial$progression_time)[switched]
  spent <- pmax(outer(after, data$start + widths, pmin) - rep(data$start, each = length(after)), 0)
  count <- chains * kept
  x <- matrix(as.double(trial$arm))
  y <- cbind(trial$time, trial$event)
  control <- survival::coxph.control()
  time <- system.time({
    hazards <- sapply(c("lambda1", "lambda3", "lambda2", "lambda2_star"), simplify = FALSE, function(name) {
      own <- function(key) data[[paste0(name, key)]]
      rates <- rgamma(data$pieces * count, own("_prior_shape") + own("_events"), own("_prior_rate") + own("_exposure"))
      matrix(rates, data$pieces, dimnames = list(sprintf("%s[%d]", name, seq_len(data$pieces)), NULL))
    })
    left <- spent %*% hazards$lambda2_star
    imputed <- matrix(trial$progression_time[switched], sum(switched), count)
    for (j in seq_len(data$pieces)) {
      stay <- rep(hazards$lambda2[j, ], each = sum(switched))
      step <- pmin(pmax(left, 0) / stay, widths[j])
      imputed <- imputed + step
      left <- left - step * stay
    }
    refit <- function(k, start) {
      y[switched, 1] <- imputed[, k]
      survival::coxph.fit(x, y, NULL, NULL, start, control, NULL, "efron", NULL, resid = FALSE)$coefficients
    }
    log_hr <- vapply(seq_len(count), refit, 0, start = refit(1, 0))
  })
  draws <- data.frame(t(do.call(rbind, hazards)), log_hr, .chain = rep(seq_len(chains), each = kept), check.names = FALSE)
  list(seconds = time[["elapsed"]], files = save_draws(draws, stem))
}

calibrate <- function(label, sampler, ...) {
  cat("\n== Calibration of", label, "\n")
  folder <- tempfile(tmpdir = work)
  run("./bimm", "sbc", ..., "--simulations", simulations, "--export", folder)
  for (n in seq_len(simulations)) sampler(sprintf("%s/sim-%d.json", folder, n), sprintf("%s/draws-%d", folder, n), 1, 400)
  stopifnot(bimm("sbc", "--import", folder)$passed)
}

race <- function(samplers, trial, method, ...) {
  cat("\n== Race against", method, "\n")
  settings <- c(trial, "--methods", method, "--model", "independent", "--threads", 1, ...)
  data <- sprintf("%s/statistics-%s.json", bimm("analyze", settings, stdout = FALSE)$folder, method)
  rivals <- vapply(names(samplers), function(label) {
    fits <- replicate(3, samplers[[label]](data, tempfile(tmpdir = work), chains, kept), simplify = FALSE)
    middle <- fits[[order(vapply(fits, `[[`, 0, "seconds"))[2]]]
    sprintf("--rival=%s=%f,%s", label, middle$seconds, paste(middle$files, collapse = ","))
  }, "")
  stopifnot(unlist(lapply(bimm("bench", settings, "--seconds", 2, rivals)$rows, `[[`, "agrees")))
}

paper <- c("--cuts", "1,2,3,4", "--prior", "1,2")
samplers <- c(JAGS = if ("jags" %in% parts) jags, Stan = if ("stan" %in% parts) stan("hazards"))
for (label in names(samplers)) calibrate(label, samplers[[label]])
samplers <- c(samplers, R = if ("r" %in% parts) plain)
if (length(samplers)) race(samplers, "examples/trial.csv", "bimm", paper)

# This posterior is not conjugate. The race has no bridge, so that the prior does not depend on the hazard ratio.
if ("robust" %in% parts) {
  sampler <- stan("robust")
  calibrate("Stan, on bimm-robust's model", sampler, "--methods", "bimm-robust")
  trial <- file.path(work, "rising.csv")
  run("./bimm", "simulate", "rising", "--pi2", 0.75, stdout = trial)
  race(c(Stan = sampler), trial, "bimm-robust", "--bridge-sd", "none")
}

if ("diagnostics" %in% parts) {
  saved <- file.path(bimm("analyze", "examples/trial.csv", "--methods", "bimm", paper, stdout = FALSE)$folder, "draws-bimm.csv")
  ours <- posterior::as_draws_array(posterior::as_draws_df(read.csv(saved, check.names = FALSE)))[, , 1:21]
  diagnose <- function() posterior::summarise_draws(ours, "rhat", "ess_bulk", "ess_tail", "mcse_mean")
  theirs <- diagnose()
  mine <- bimm("diagnose", saved, stdout = FALSE)$variables[1:21]
  for (key in names(theirs)[-1]) stopifnot(abs(vapply(mine, `[[`, 0, key) / as.numeric(theirs[[key]]) - 1) < 1e-6)
  run("mvn", "--batch-mode", "--quiet", "-Dquick", "-Dmaven.test.skip", "-pl", "benchmarks", "-am", "package", stdout = "")
  scores <- tempfile()
  run("java", "-jar", "benchmarks/target/benchmarks.jar", "Diagnostics", "-p", "draws=12000", "-p", "correlation=0", "-rf", "json", "-rff", scores)
  took <- c(jsonlite::fromJSON(scores)$primaryMetric$score / 1000, seconds(diagnose))
  cat(sprintf("\nDiagnostics of 21 variables: BIMM %.3f s, posterior %.3f s, ratio %.1f\n", took[1], took[2], took[2] / took[1]))
}
