# The other commands. Each returns its main table, with the rest of its JSON as attributes.

as_table <- function(document, key = "rows") {
  tell(document$warnings)
  do.call(structure, c(list(as_rows(document[[key]])), Filter(Negate(is.null), document[setdiff(names(document), key)])))
}

# A fit stands for its data, and for those of its settings that are not about its own results.
trial_of <- function(data, options, classical = FALSE) {
  if (!inherits(data, c("bimm_fit", "bimm_prior"))) return(list(data = data, options = options))
  source <- source_of(data)
  if (source$command != "analyze") fail("Give this replicate's trial, from bimm_simulate(), in place of its fit.")
  own <- c("methods", "variant", "out", "save_draws", "horizon", "times", "time_unit", "threshold", "imputations", "loo", "power_scale",
           "prior_only", "bootstrap", if (!classical) c("recensor", "offset", "weight_cap", "weight_quantile", "switch_model", "aft", "psi_test"))
  list(data = source$data, options = c(options, source$options[!names(source$options) %in% c(own, names(options))]))
}

bimm_sensitivity <- function(data, ...) {
  trial <- trial_of(data, list(...))
  as_table(run_on("sensitivity", trial$data, trial$options))
}

bimm_diagnose <- function(draws, ...) {
  with_folder(function(folder) {
    files <- as_draws_files(draws, file.path(folder, "draws.csv"), weights_allowed = TRUE)
    as_table(run_on("diagnose", files, list(...)), "variables")
  })
}

# The argument `curve` is the data, so the flag --curve is called `label`.
bimm_reconstruct <- function(curve, at_risk = NULL, ..., label = NULL) {
  document <- tryCatch(run_on("reconstruct", curve, list(at_risk = at_risk, curve = label, ...)),
                       error = function(e) fail(gsub("`curve`", "`label`", conditionMessage(e), fixed = TRUE)))
  as_table(document)
}

bimm_scenario <- function(data, ..., file = file.path(tempfile("scenario"), "fitted.toml")) {
  if (file.exists(file)) fail(file, " exists, and is left untouched: move it, or choose another `file`.")
  trial <- trial_of(data, list(...), classical = "method" %in% ...names())
  text <- with_folder(function(folder) {
    given <- as_files(trial$data, trial$options, folder)
    call_java(c("scenarios", flags(c(given$options, from = path.expand(given$input)))))
  })
  remarks <- attr(text, "remarks")
  is_warning <- startsWith(remarks, "warning: ")
  tell(sub("^warning: ", "", remarks[is_warning]))
  for (note in remarks[!is_warning]) message(in_r_terms(note))
  dir.create(dirname(file), showWarnings = FALSE, recursive = TRUE)
  writeLines(text, file, useBytes = TRUE)
  file
}

bimm_truth <- function(scenario) as_table(run("scenarios", scenario, list(truth = TRUE)))

bimm_simulate <- function(scenario, ...) {
  options <- list(...)
  with_folder(function(folder) {
    if (!is.null(options[["out"]])) folder <- options[["out"]] else options$out <- folder
    trials <- read_table(textConnection(call_java(c("simulate", flags(options), "--", path.expand(scenario)))))
    for (name in intersect(time_fields, names(trials))) trials[[name]] <- as.double(trials[[name]])
    visits <- file.path(folder, "visits.csv")
    structure(trials, visits = if (file.exists(visits)) read_table(visits))
  })
}
