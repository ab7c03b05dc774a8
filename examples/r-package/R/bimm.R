bimm_analyze <- function(data, ...) {
  folder <- tempfile("bimm")
  dir.create(folder)
  on.exit(unlink(folder, recursive = TRUE))
  options <- list(...)
  for (name in names(options)[vapply(options, is.data.frame, logical(1))]) {
    options[[name]] <- as_file(options[[name]], folder, name)
  }
  document <- run("analyze", as_file(data, folder, "data"), c(options, save_draws = folder))

  results <- document$results
  tell(c(
    document$warnings,
    unlist(lapply(results, function(r) if (length(r$warnings)) paste0(r$method, ": ", r$warnings))),
    unlist(lapply(results, function(r) if (!is.null(r$reason)) paste0(r$method, " is not estimable: ", r$reason)))
  ))
  methods <- vapply(results, `[[`, "", "method")
  files <- stats::setNames(file.path(folder, paste0("draws-", methods, ".csv")), methods)
  structure(
    as_rows(results, c("method", "status", "hr", "hr_lower", "hr_upper", "p_value", "log_hr", "se")),
    details = stats::setNames(lapply(results, `[[`, "details"), methods),
    draws = lapply(files[file.exists(files)], utils::read.csv, check.names = FALSE, encoding = "UTF-8"),
    provenance = document$provenance
  )
}

bimm_draws <- function(fit, method = NULL) {
  draws <- attr(fit, "draws")
  if (is.null(method)) method <- utils::tail(names(draws), 1)
  if (!isTRUE(method %in% names(draws))) {
    stop("This fit has draws only for: ", if (length(draws)) toString(names(draws)) else "no method", call. = FALSE)
  }
  draws[[method]]
}

bimm_study <- function(scenarios, ...) {
  document <- run("study", scenarios, list(...))
  tell(document$warnings)
  structure(
    as_rows(document$rows, setdiff(names(document$rows[[1]]), "failures")),
    provenance = document$provenance
  )
}

tell <- function(warnings) {
  for (text in warnings) warning(text, call. = FALSE)
}

as_rows <- function(records, keys) {
  column <- function(key) unlist(lapply(records, function(r) if (is.null(r[[key]])) NA_real_ else r[[key]]))
  as.data.frame(sapply(keys, column, simplify = FALSE), stringsAsFactors = FALSE)
}
