# Simulation studies, with the user's own estimators.

bimm_study <- function(scenarios = NULL, ..., estimators = NULL) {
  options <- list(...)
  if (length(estimators)) options$estimates <- own_estimates(scenarios, options, estimators)
  if (!is.null(options[["replay"]])) return(fit_by("study", scenarios, options))
  if (!is.null(options[["slurm"]]) && any(vapply(options, is.data.frame, TRUE))) {
    fail("Slurm's jobs outlive this call: give them files, and not data frames or estimators.")
  }
  document <- run_on("study", scenarios, options)
  if (is.null(document[["rows"]])) return(as_rows(list(document)))
  document$rows <- lapply(document$rows, function(row) c(row, row$varied))
  document$sizes_needed <- if (length(document$sizes_needed)) as_rows(document$sizes_needed)
  structure(as_table(document), failures = lapply(document$rows, function(row) unlist(row$failures)))
}

# Runs each estimator on the study's own trials. Java is started once for each setting, not for each trial.
own_estimates <- function(scenarios, options, estimators) {
  if (is.null(names(estimators)) || !all(nzchar(names(estimators))) || !all(vapply(estimators, is.function, TRUE))) {
    fail("estimators must be a named list of functions, each of which takes a trial and returns c(log_hr = , se = ), or limits in place of se.")
  }
  if (!is.null(options[["estimates"]])) fail("Give either estimates or estimators.")
  if (!is.null(options[["trials"]])) {
    table <- function(given) if (is.character(given)) utils::read.csv(given) else given
    trials <- structure(table(options[["trials"]]), visits = table(options[["visits"]]))
    return(estimate_all(trials, min(options[["replicates"]], max(trials$replicate)), estimators))
  }
  replicates <- if (is.null(options[["replicates"]])) 2000 else options[["replicates"]]
  cells <- run("study", scenarios, c(options[intersect(c("pi2", "vary"), names(options))], methods = "itt", replicates = 1))$rows
  do.call(rbind, lapply(cells, function(cell) {
    file <- scenarios[sub("\\.toml$", "", basename(scenarios), ignore.case = TRUE) == cell$scenario]
    trials <- bimm_simulate(
      c(file, cell$scenario)[1], pi2 = cell$pi2, replicates = replicates, seed = options[["seed"]],
      vary = if (length(cell$varied)) cell$varied
    )
    cbind(list2DF(c(cell[c("scenario", "pi2")], cell$varied)), estimate_all(trials, replicates, estimators))
  }))
}

estimate_all <- function(trials, replicates, estimators) {
  by_replicate <- function(table) if (!is.null(table)) split(table[names(table) != "replicate"], factor(table$replicate, seq_len(replicates)))
  visits <- by_replicate(attr(trials, "visits"))
  trials <- by_replicate(trials)
  rows <- with_progress(replicates, function(replicate) {
    trial <- structure(trials[[replicate]], visits = visits[[replicate]])
    Map(function(method, estimator) c(list(replicate = replicate, method = method), attempt(estimator, trial)), names(estimators), estimators)
  })
  as_rows(unname(unlist(rows, recursive = FALSE)), c(
    "replicate", "method", "log_hr", "se", "log_hr_lower", "log_hr_upper", "hr_lower", "hr_upper", "control_rmst", "reason",
    outer(c("rmst_difference", "control_survival", "median_difference"), c("", "_lower", "_upper"), paste0)
  ))
}

# An error is that replicate's failure.
attempt <- function(estimator, trial) {
  tryCatch({
    found <- unlist(estimator(trial))
    # c(log_hr = coef(fit)) is named log_hr.arm.
    names(found) <- sub("\\..*", "", names(found))
    if (!is.numeric(found) || !"log_hr" %in% names(found) || anyDuplicated(names(found))) fail("it did not return c(log_hr = , se = )")
    as.list(found)
  }, error = function(error) list(reason = gsub("\\s+", " ", conditionMessage(error))))
}
