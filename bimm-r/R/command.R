# From R's arguments to a command line, and from its JSON to data frames.

repeatable <- c("column", "plugin", "sbatch", "variant", "vary", "where", "categorical", "missing", "prior", "hazard_draws",
                "external_where", "bridge_sd", "reference", "rival")

# Runs a command, and returns its JSON.
run <- function(command, inputs, options) {
  text <- call_java(c(command, "--format=json", flags(options), "--", path.expand(as.character(inputs))))
  jsonlite::fromJSON(text, simplifyVector = TRUE, simplifyDataFrame = FALSE)
}

# Turns switch_covariates = c("a", "b") into --switch-covariates=a,b, and prior = list(lambda2 = 1:2) into --prior=lambda2=1,2.
flags <- function(options) {
  if (length(options) && (is.null(names(options)) || !all(nzchar(names(options))))) {
    fail("Name each option after its flag, as in methods = \"bimm\".")
  }
  dotted <- grep(".", names(options), fixed = TRUE, value = TRUE)
  if (length(dotted)) {
    fail("There is no argument `", dotted[1], "`. ", if (startsWith(dotted[1], "conf.")) "Give the confidence level as `level`." else "Our arguments have underscores, and no dots.")
  }
  joined <- function(value) paste(if (is.numeric(value)) exact(value) else as.character(value), collapse = ",")
  unlist(Map(function(name, value) {
    flag <- paste0("--", gsub("_", "-", name))
    if (is.null(value) || isFALSE(value)) return(NULL)
    if (isTRUE(value)) return(flag)
    if (is.language(value) || is.function(value)) fail("`", name, "` cannot be a formula or a function: give a number or text.")
    if (!name %in% repeatable || is.numeric(value)) return(paste0(flag, "=", joined(value)))
    keys <- if (is.null(names(value))) "" else ifelse(nzchar(names(value)), paste0(names(value), "="), "")
    paste0(flag, "=", keys, vapply(value, joined, ""))
  }, names(options), options), use.names = FALSE)
}

# Returns numbers as the shortest text that reads back exactly. A whole number has no exponent, since a seed or a count may not.
exact <- function(numbers) {
  if (inherits(numbers, "integer64")) return(from_integer64(numbers, as.character))
  numbers <- as.double(numbers)
  text <- rep(NA_character_, length(numbers))
  known <- numbers[!is.na(numbers)]
  short <- sprintf(c("%.15g", "%.0f")[1 + (known == round(known) & abs(known) < 1e21)], known)
  text[!is.na(numbers)] <- ifelse(as.double(short) == known, short, sprintf("%.17g", known))
  text
}

# Calls a function with a folder that is removed afterwards.
with_folder <- function(use) {
  folder <- tempfile("bimm")
  dir.create(folder)
  on.exit(unlink(folder, recursive = TRUE))
  use(folder)
}

tell <- function(warnings) {
  for (text in warnings) warning(in_r_terms(text), call. = FALSE)
}

# By default, the keys are those of single values.
as_rows <- function(records, keys = NULL) {
  if (is.null(keys)) {
    keys <- unique(unlist(lapply(records, names)))
    single <- function(key) all(vapply(records, function(r) !is.list(r[[key]]) && length(r[[key]]) <= 1, TRUE))
    keys <- setdiff(Filter(single, keys), "warnings")
  }
  column <- function(key) {
    values <- lapply(records, `[[`, key)
    absent <- lengths(values) == 0
    unlist(replace(values, absent, if (all(absent)) NA_real_ else NA))
  }
  as.data.frame(sapply(keys, column, simplify = FALSE), check.names = FALSE)
}

read_table <- function(file) utils::read.csv(file, check.names = FALSE, encoding = "UTF-8", na.strings = "")

# A method of a generic must not pass over an argument that it does not know.
refuse_extras <- function(what, ...) {
  if (...length()) {
    given <- ...names()
    given <- given[!is.na(given) & nzchar(given)]
    fail(what, " does not take ", if (length(given)) toString(paste0("`", given, "`")) else "so many arguments", ": see ?bimm_fit.")
  }
}

need <- function(package, purpose) {
  if (!requireNamespace(package, quietly = TRUE)) fail("Install the ", package, " package ", purpose, ".")
}

with_progress <- function(count, step) {
  bar <- if (isTRUE(getOption("bimm.progress", interactive()))) utils::txtProgressBar(0, count, style = 3)
  on.exit(if (!is.null(bar)) close(bar))
  lapply(seq_len(count), function(k) {
    if (!is.null(bar)) utils::setTxtProgressBar(bar, k)
    step(k)
  })
}
