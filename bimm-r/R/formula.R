# The formula interface.

# Arguments of coxph that do not apply. They are refused before they are evaluated, since they may name columns of the data.
not_from_coxph <- c(
  weights = "Patients cannot be weighted: leave out `weights`.",
  cluster = "Patients are taken to be independent: leave out `cluster`. To link a patient's rows, give `id`.",
  robust = "Each method has its own standard error: leave out `robust`. For an interval by resampling, give `bootstrap`."
)

bimm <- function(formula, data, progression = NULL, switch = NULL, cutoff = NULL, id = NULL, ..., subset = NULL, na.action = NULL) {
  if (missing(formula) || !inherits(formula, "formula")) {
    fail("The first argument must be a formula, such as Surv(time, event) ~ arm. bimm_analyze() takes a table without one.")
  }
  if (missing(data) || !is.data.frame(data)) fail("`data` must be a data frame. bimm_analyze() takes the name of a file.")
  refuse_arguments(not_from_coxph, ...names())
  caller <- parent.frame()
  original <- as.data.frame(data)
  given <- without_formulas(original, list(...))
  options <- given$options
  data <- list2DF(lapply(given$data, plain_numbers), nrow(original))
  look_up <- function(expression, place = environment(formula), table = data) {
    value <- eval(expression, table, place)
    if (is.character(value) && length(value) == 1 && value %in% names(table)) table[[value]] else value
  }

  model <- right_side(formula, data, look_up)
  response <- outcome(formula, look_up)
  times <- list(progression_time = substitute(progression), switch_time = substitute(switch), cutoff_time = substitute(cutoff))
  # An id may have more digits than a double holds.
  others <- c(lapply(times, look_up, caller), list(id = look_up(substitute(id), caller, original)))
  # Visits name their patients, so they must not be matched to row numbers when the data have ids.
  if (is.null(others$id) && !is.null(options[["visits"]])) others$id <- as.list(original)[[match("id", tolower(names(original)))]]
  own <- c(list(arm = model$arm), response$columns, Filter(Negate(is.null), others))
  confounders <- intersect(term_columns(options[["switch_covariates"]], names(data)), names(data))
  named <- c(confounders, intersect(c(options[["origin"]], names(options[["where"]])), names(data)))
  columns <- c(own, model$columns, as.list(data)[setdiff(named, c(names(own), names(model$columns)))])
  if (any(lengths(columns) != nrow(data))) {
    fail(toString(names(columns)[lengths(columns) != nrow(data)]), " must have one value for each row of data.")
  }
  table <- list2DF(columns)

  # A missing time of progression or of the switch means that it did not happen. A later row may leave a confounder unchanged.
  needed <- c("arm", names(response$columns), names(model$columns), if (is.null(own$start)) confounders)
  chosen <- chosen_rows(table, row.names(original), eval(substitute(subset), data, environment(formula)), na.action, unique(needed))
  # Without ids, a patient keeps the number of their row in the whole data, by which messages and visits know them.
  numbered <- is.null(own$id) && is.null(own$start) && !anyDuplicated(chosen$rows)
  if (numbered) table$id <- seq_len(nrow(table))
  everyone <- table[["id"]]
  table <- table[chosen$rows, , drop = FALSE]
  if (is.data.frame(options[["visits"]]) && !is.null(everyone)) options$visits <- without_patients(options$visits, everyone, table$id)

  by_level <- is.factor(table$arm) && is.null(options[["control"]])
  if (by_level) options$control <- setdiff(levels(droplevels(table$arm)), options[["experimental"]])[1]
  if (!is.null(own$start)) options$column <- c(start = "start")
  for (part in c("covariates", "strata")) {
    if (!is.null(options[[part]])) fail("Put the ", part, " in the formula, as in Surv(time, event) ~ arm + age + strata(site).")
    options[[part]] <- model[[part]]
  }
  fit <- analyse(table, options)
  if (by_level) fit <- with_warnings(fit, reversed_arms(attr(fit, "trial")))
  fit <- with_own_columns(fit, table, original[chosen$rows, , drop = FALSE], response$sources, !is.null(own$id))
  structure(fit, call = match.call(), formula = formula, na.action = chosen$omitted)
}

refuse_arguments <- function(reasons, given) {
  found <- intersect(names(reasons), given)
  if (length(found)) fail(reasons[[found[1]]])
}

# Returns the rows that subset and na.action leave, and those that na.action took out.
chosen_rows <- function(table, labels, subset, na.action, needed) {
  rows <- seq_len(nrow(table))
  if (!is.null(subset)) {
    if (is.logical(subset) && length(subset) != length(rows)) fail("`subset` must have one value for each row of data.")
    rows <- if (is.logical(subset)) which(subset) else unname(stats::setNames(rows, labels)[subset])
    if (anyNA(rows)) fail("`subset` names rows that the data do not have.")
    if (!length(rows)) fail("`subset` leaves no patients.")
  }
  if (is.null(na.action)) return(list(rows = rows))
  frame <- structure(table[rows, needed, drop = FALSE], row.names = make.unique(labels[rows]))
  # Blank text is missing to the analysis, as it is in SAS.
  frame[] <- lapply(frame, function(column) if (is.character(column) || is.factor(column)) replace(column, trimws(column) %in% "", NA) else column)
  left <- tryCatch(match.fun(na.action)(frame), error = function(error) {
    gaps <- needed[vapply(frame, anyNA, TRUE)]
    fail("`na.action` failed: ", conditionMessage(error), ".", if (length(gaps)) c(" Values are missing in ", toString(gaps), "."))
  })
  kept <- row.names(frame) %in% row.names(left)
  if (!identical(lapply(left, is.na), lapply(frame[kept, , drop = FALSE], is.na))) {
    fail("`na.action` may leave out rows, but not fill them in: do that in `data`.")
  }
  # A patient's follow-up cannot have a gap, so one incomplete row takes the others with it.
  if (!is.null(table[["start"]]) && !is.null(table[["id"]])) {
    ids <- as_cells(table$id[rows], "days")
    kept <- !ids %in% ids[!kept]
  }
  omitted <- if (!all(kept)) structure(which(!kept), names = row.names(frame)[!kept], class = "omit")
  list(rows = rows[kept], omitted = omitted)
}

# Drops the visits of the patients who were left out. A visit of nobody in the data is still the user's error.
without_patients <- function(visits, before, after) {
  column <- match("id", tolower(names(visits)))
  if (is.na(column)) return(visits)
  gone <- setdiff(as_cells(before, "days"), as_cells(after, "days"))
  as.data.frame(visits)[!as_cells(visits[[column]], "days") %in% gone, , drop = FALSE]
}

# The first level is the control arm, as in coxph. R sorts levels by the alphabet, which puts "Drug" before "Placebo".
reversed_arms <- function(trial) {
  words <- "\\b(placebo|pbo|control|ctrl|comparator|sham|standard|soc|bsc|usual care|supportive care|observation|untreated|no treatment)\\b"
  labels <- c(trial$control$label, trial$experimental$label)
  if (identical(grepl(words, gsub("_", " ", labels), ignore.case = TRUE), c(FALSE, TRUE))) {
    sprintf(paste(
      "\"%2$s\" is taken as the experimental arm, because the factor's first level, \"%1$s\", is the control.",
      "If that is the wrong way round, give control = \"%2$s\". If it is right, control = \"%1$s\" ends this warning."
    ), labels[1], labels[2])
  }
}

# Returns the columns of the response, and the expressions that they came from. Surv would drop a time's unit, so its arguments
# are read here, and it is asked only what the codes of the event mean.
outcome <- function(formula, look_up) {
  if (length(formula) < 3) fail("The formula needs Surv(time, event) on its left.")
  left <- formula[[2]]
  named <- function(parts) stats::setNames(parts, utils::tail(c("start", "time", "event"), length(parts)))
  if (!is.call(left) || !deparse(left[[1]]) %in% c("Surv", "survival::Surv")) {
    made <- look_up(left)
    if (!inherits(made, "Surv")) fail("The formula needs Surv(time, event) on its left.")
    event <- status(made)
    return(list(columns = named(c(lapply(seq_len(ncol(made) - 1), function(j) made[, j]), list(event))), sources = list(whole = left)))
  }
  arguments <- as.list(match.call(survival::Surv, left))[-1]
  sources <- arguments[names(arguments) != "type"]
  type <- if (!is.null(arguments[["type"]])) look_up(arguments[["type"]])
  if (length(type) && is.na(pmatch(type, c("right", "counting", "mstate")))) fail(only_right_censored)
  if (!length(sources) %in% 2:3 || !all(names(sources) %in% c("time", "time2", "event")) ||
        length(type) && startsWith(if (length(sources) == 2) "counting" else "right", type)) {
    fail("Use Surv(time, event) or Surv(start, time, event).")
  }
  parts <- named(lapply(sources, look_up))
  if (is.character(parts$event)) fail("The status is text: say which value is the event, as in Surv(time, status == \"dead\").")
  if (is.factor(parts$event)) check_levels(levels(parts$event))
  parts$event <- status(survival::Surv(seq_along(parts$event), if (is.factor(parts$event)) parts$event else as.vector(unclass(parts$event))))
  list(columns = parts, sources = named(sources))
}

only_right_censored <- "Only right-censored times with one kind of event are supported."

status <- function(made) {
  if (!attr(made, "type") %in% c("right", "counting", "mright", "mcounting")) fail(only_right_censored)
  if (length(attr(made, "states")) > 1) {
    fail(only_right_censored, " Say which level it is, as in Surv(time, status == \"", utils::tail(attr(made, "states"), 1), "\").")
  }
  made[, "status"]
}

# Surv takes a factor's first level for censoring, which for c("Dead", "Living") would swap the deaths and the survivors.
check_levels <- function(levels) {
  is_event <- grepl("^(dead|deaths?|died|deceased|event|yes|true)$", levels, ignore.case = TRUE)
  is_censoring <- grepl("^(alive|living|surviv|censor|no\\b|none|false$|0$)", levels, ignore.case = TRUE)
  if (length(levels) == 1 || length(levels) == 2 && (is_event[1] || is_censoring[2])) {
    fail("A factor's first level means censoring, but here it is \"", levels[1], "\". Say which level is the event, as in ",
         "Surv(time, status == \"", levels[1], "\").")
  }
}

# Returns the variables of a call of strata(). Two of its options only label the strata, and so change nothing here.
in_strata <- function(call) {
  arguments <- as.list(call)[-1]
  if (!is.null(arguments[["na.group"]])) fail("strata() cannot take `na.group` here: give the missing values a level of their own in `data`.")
  arguments[c("shortlabel", "sep")] <- NULL
  arguments
}

# Returns the arm, the other columns under plain names, and the terms and strata that are made of them.
right_side <- function(formula, data, look_up) {
  terms <- stats::delete.response(stats::terms(formula, data = data, keep.order = TRUE))
  variables <- as.list(attr(terms, "variables"))[-1]
  parts <- lapply(seq_along(attr(terms, "term.labels")), function(k) which(attr(terms, "factors")[, k] > 0))
  special <- vapply(variables, function(v) if (is.call(v)) sub("^survival::", "", deparse(v[[1]])) else "", "")
  if (!length(parts) || length(parts[[1]]) > 1 || parts[[1]] %in% unlist(parts[-1]) || special[parts[[1]]] == "strata") {
    fail("The formula's first term must be the arm, and no other term may hold it.")
  }
  if (any(special %in% c("offset", "cluster", "frailty", "tt", "pspline", "ridge"))) {
    fail("The formula may hold covariates, their interactions and strata(), and no other special term.")
  }
  columns <- list()
  keep <- function(expression, value = look_up(expression)) {
    new <- as_columns(value)
    names(new) <- plain_names(expression, length(new), names(columns))
    columns <<- c(columns, new)
    names(new)
  }
  names_of <- lapply(seq_along(variables), function(v) {
    if (v != parts[[1]]) unlist(lapply(if (special[v] == "strata") in_strata(variables[[v]]) else variables[v], keep))
  })
  stratifies <- vapply(parts[-1], function(part) length(part) == 1 && special[part] == "strata", TRUE)
  # A term with strata() has an effect in each stratum, so the strata enter it as one factor.
  in_terms <- names_of
  for (v in intersect(which(special == "strata"), unlist(parts[-1][!stratifies]))) {
    in_terms[[v]] <- keep(variables[[v]], factor(as.integer(interaction(columns[names_of[[v]]], drop = TRUE))))
  }
  products <- function(part) do.call(paste, c(expand.grid(in_terms[part]), sep = ":"))
  list(
    arm = look_up(variables[[parts[[1]]]]), columns = columns,
    covariates = unlist(lapply(parts[-1][!stratifies], products)), strata = unlist(names_of[special == "strata"])
  )
}
