# One trial's analysis. Java runs once, and the fit keeps all that it is later asked for.

only_with_formula <- c(
  subset = "bimm_analyze() has no `subset`: give it the rows that you want, or use `where`, or use bimm().",
  na.action = "bimm_analyze() has no `na.action`: give complete_cases = TRUE, or use bimm()."
)

bimm_analyze <- function(data, ...) {
  if (!is.data.frame(data) && !is.character(data)) fail("`data` must be a data frame or the name of a file. bimm() takes a formula.")
  refuse_arguments(c(only_with_formula, not_from_coxph), ...names())
  data <- if (is.character(data)) normalizePath(data, mustWork = FALSE) else as.data.frame(data)
  given <- without_formulas(data, list(...))
  fit <- analyse(given$data, given$options)
  if (is.data.frame(data)) {
    read <- attr(fit, "trial")$columns
    fit <- with_own_columns(fit, data, data, list(whole = lapply(read[intersect(c("time", "event", "censored", "start"), names(read))], as.name)))
  }
  structure(fit, call = match.call())
}

analyse <- function(data, options) if (isTRUE(options[["prior_only"]])) draw_prior(data, options) else fit_by("analyze", data, options)

fit_by <- function(command, data, options) {
  with_folder(function(folder) {
    document <- run_on(command, data, c(options, save_fit = folder))
    results <- document$results
    kept <- read_fit(folder)
    fit <- structure(
      as_rows(results, c("method", "status", "hr", "hr_lower", "hr_upper", "p_value", "log_hr", "se")),
      details = stats::setNames(lapply(results, `[[`, "details"), vapply(results, `[[`, "", "method")),
      draws = kept$draws, kept = kept[names(kept) != "draws"], provenance = document$provenance, trial = document$data,
      source = list(command = command, data = data, options = options), class = c("bimm_fit", "data.frame")
    )
    with_warnings(fit, c(
      unlist(document$warnings),
      unlist(lapply(results, function(r) if (length(r$warnings)) paste0(r$method, ": ", r$warnings))),
      unlist(lapply(results, function(r) if (!is.null(r$reason)) paste0(r$method, " is not estimable: ", r$reason)))
    ))
  })
}

# Raises warnings, and keeps them ahead of the earlier ones.
with_warnings <- function(fit, warnings) {
  tell(warnings)
  structure(fit, warnings = c(in_r_terms(as.character(warnings)), attr(fit, "warnings")))
}

source_of <- function(fit) {
  if (is.null(attr(fit, "source"))) fail("This needs a whole fit, as bimm() or bimm_analyze() returned it.")
  attr(fit, "source")
}

# Runs the same analysis with the same seed, for what a fit does not keep. It writes only where it is now told to.
rerun <- function(fit, ...) {
  source <- source_of(fit)
  more <- list(...)
  again <- run_on(source$command, source$data, c(source$options[!names(source$options) %in% c("out", "save_draws", names(more))], more))
  hashes <- function(provenance) vapply(provenance$inputs, `[[`, "", "sha256")
  if (!identical(hashes(again$provenance), hashes(attr(fit, "provenance")))) fail("An input file has changed since this fit: fit it again.")
}

bimm_report <- function(fit, folder = tempfile("bimm-report"), browse = interactive()) {
  folder <- path.expand(folder)
  rerun(fit, out = folder)
  page <- file.path(folder, "report.html")
  if (browse) utils::browseURL(page)
  page
}
