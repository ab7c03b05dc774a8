# Printing a fit, and its summary.

print.bimm_fit <- function(x, digits = 3, ...) {
  if (is.null(attr(x, "trial"))) return(NextMethod())
  cat(heading(x), "\n\n", sep = "")
  print_table(as.data.frame(x)[setdiff(names(x), "status")], digits)
  cat("\n", patient_count(x), "\n", sep = "")
  count <- length(attr(x, "warnings"))
  if (count) cat("summary() repeats the ", if (count == 1) "warning" else paste(count, "warnings"), ".\n", sep = "")
  invisible(x)
}

heading <- function(fit) {
  sprintf("Hazard ratios of %s against %s, with %s%% intervals", arm_labels(fit)[2], arm_labels(fit)[1], 100 * attr(fit, "provenance")$settings$level)
}

patient_count <- function(fit) {
  paste0(
    both_arms(fit, "patients"), " patients, ", both_arms(fit, "events"), " events, ", both_arms(fit, "switches"), " switches",
    if (!is.null(attr(fit, "na.action"))) paste0(" (", stats::naprint(attr(fit, "na.action")), ")")
  )
}

# R-hat and the ESS are the worst of any variable.
sampling <- function(details) {
  if (is.null(details[["convergence"]])) return(NULL)
  chains <- details$convergence
  list(
    draws = details[["draws"]], rhat = chains$max_rhat, ess_bulk = chains$min_ess_bulk, ess_tail = chains$min_ess_tail,
    converged = chains$passed, threshold = details$threshold, probability = details$probability_below_threshold
  )
}

summary.bimm_fit <- function(object, ...) {
  if (is.null(attr(object, "trial"))) return(NextMethod())
  if (...length()) {
    warning("summary() takes only the fit, and ignores the other arguments. For other times use predict(fit, times), ",
            "or fit again with `times` or `level`.", call. = FALSE)
  }
  details <- attr(object, "details")[object$method]
  # Returns a table of the records that each method has, or NULL if none has any.
  by_method <- function(records, keys = NULL) {
    rows <- unlist(recursive = FALSE, unname(Map(function(method, own) {
      lapply(Filter(length, records(own)), function(record) c(list(method = method), record))
    }, names(details), details)))
    if (length(rows)) as_rows(rows, if (length(keys)) c("method", keys))
  }
  structure(class = "summary.bimm_fit", list(
    arms = as_rows(unname(attr(object, "trial")[c("control", "experimental")]), c("label", "patients", "events", "switches", "pi2")),
    estimates = cbind(
      list2DF(as.list(object)[c("method", "hr", "hr_lower", "hr_upper", "p_value")]),
      as_rows(unname(lapply(details, `[[`, "survival")), c("control_median", "rmst_difference"))
    ),
    posterior = by_method(function(own) list(sampling(own))),
    survival = by_method(function(own) own$survival[["at"]]),
    power_scaling = by_method(function(own) list(own$power_scaling), c("prior_sensitivity", "likelihood_sensitivity", "reading")),
    loo = by_method(function(own) list(own[["loo"]]), c("elpd_loo", "se_elpd_loo", "p_loo")),
    warnings = attr(object, "warnings"), heading = heading(object), omitted = attr(object, "na.action"),
    horizon = unlist(lapply(details, function(own) own$survival$horizon))
  ))
}

print.summary.bimm_fit <- function(x, digits = 3, ...) {
  section <- function(title, table, note = NULL) {
    if (is.null(table)) return()
    if (length(title)) cat(title, "\n", sep = "")
    print_table(table, digits)
    writeLines(c(strwrap(note), ""))
  }
  section(NULL, x$arms, if (!is.null(x$omitted)) paste0("(", stats::naprint(x$omitted), ")"))
  section(x$heading, x$estimates, if (length(x$horizon)) paste0("The gain in mean survival is up to time ", toString(unique(signif(x$horizon, digits))), "."))
  section("Posterior", posterior_table(x$posterior), "R-hat and ESS are the worst of any variable.")
  section("Survival", milestone_table(x$survival, c("control", "experimental", "difference"), digits))
  section("Restricted mean survival", milestone_table(x$survival, c("control_rmst", "experimental_rmst", "rmst_difference"), digits))
  section("Power scaling", x$power_scaling)
  section("Cross-validation", x$loo)
  for (text in x$warnings) writeLines(strwrap(paste("Warning:", text), exdent = 2))
  invisible(x)
}

print_table <- function(table, digits) {
  if (!is.null(table[["p_value"]])) table$p_value <- vapply(table$p_value, format.pval, "", digits = max(1, digits - 1), eps = 1e-4, scientific = FALSE)
  print(table, digits = digits, row.names = FALSE)
}

posterior_table <- function(rows) {
  if (is.null(rows)) return(NULL)
  chance <- ifelse(rows$probability > 0.999, ">0.999", ifelse(rows$probability < 0.001, "<0.001", sprintf("%.3f", rows$probability)))
  stats::setNames(
    data.frame(rows$method, chance, sprintf("%.3f", rows$rhat), round(rows$ess_bulk), round(rows$ess_tail), rows$draws, rows$converged),
    c("method", paste0("P(HR < ", rows$threshold[1], ")"), "R-hat", "bulk ESS", "tail ESS", "draws", "converged")
  )
}

milestone_table <- function(rows, keys, digits) {
  if (is.null(rows)) return(NULL)
  # One number of decimals suits all three columns: that of the largest figure.
  decimals <- max(0, digits - 1 - floor(log10(max(0.1, abs(unlist(rows[keys])) * 0.999, na.rm = TRUE))))
  shown <- function(key) sprintf("%.*f", decimals, rows[[key]])
  cells <- lapply(keys, function(key) {
    paste0(shown(key), ifelse(is.na(rows[[paste0(key, "_lower")]]), "", paste0(" (", shown(paste0(key, "_lower")), ", ", shown(paste0(key, "_upper")), ")")))
  })
  cbind(rows[c("method", "time")], stats::setNames(list2DF(cells), c("control", "experimental", "difference")))
}
