# The other commands. Each returns its main table, with the rest of its JSON as attributes.

as_table <- function(document, key = "rows") {
  tell(document$warnings)
  do.call(structure, c(list(as_rows(document[[key]])), Filter(Negate(is.null), document[setdiff(names(document), key)])))
}

# A fit stands for its data and settings.
trial_command <- function(command, data, options) {
  source <- attr(data, "source")
  if (inherits(data, "bimm_fit")) {
    own <- c("methods", "variant", "out", "horizon", "threshold", "imputations", "loo", "power_scale", "bootstrap", "recensor", "offset",
             "weight_cap", "weight_quantile", "switch_model", "aft", "psi_test")
    options <- c(options, source$options[!names(source$options) %in% c(own, names(options))])
    data <- source$data
  }
  as_table(run_on(command, data, options))
}

bimm_sensitivity <- function(data, ...) trial_command("sensitivity", data, list(...))

bimm_bench <- function(data = NULL, ...) {
  if (is.null(data)) as_table(run("bench", NULL, list(...))) else trial_command("bench", data, list(...))
}

bimm_diagnose <- function(draws, ...) {
  with_folder(function(folder) as_table(run("diagnose", as_draws_files(draws, folder), list(...)), "variables"))
}

bimm_sbc <- function(...) as_table(run("sbc", NULL, list(...)), "variables")

# The argument `curve` is the data, so the flag --curve is called `label`.
bimm_reconstruct <- function(curve, at_risk = NULL, ..., label = NULL) {
  document <- tryCatch(run_on("reconstruct", curve, list(at_risk = at_risk, curve = label, ...)),
                       error = function(e) fail(gsub("`curve`", "`label`", conditionMessage(e), fixed = TRUE)))
  as_table(document)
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
