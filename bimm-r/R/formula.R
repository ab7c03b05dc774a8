# The formula interface.

bimm <- function(formula, data, progression = NULL, switch = NULL, cutoff = NULL, id = NULL, ...) {
  look_up <- function(expression, place = environment(formula)) {
    value <- eval(expression, data, place)
    if (is.character(value) && length(value) == 1 && value %in% names(data)) data[[value]] else value
  }
  options <- list(...)
  model <- right_side(formula, data, look_up)
  caller <- parent.frame()
  others <- list(
    progression_time = substitute(progression), switch_time = substitute(switch),
    cutoff_time = substitute(cutoff), id = substitute(id)
  )
  own <- c(list(arm = model$arm), outcome(formula, look_up), Filter(Negate(is.null), lapply(others, look_up, caller)))
  named <- unlist(strsplit(as.character(c(options[["switch_covariates"]], options[["origin"]], names(options[["where"]]))), "[*:]"))
  columns <- c(own, model$columns, as.list(data)[setdiff(intersect(named, names(data)), c(names(own), names(model$columns)))])
  if (any(lengths(columns) != nrow(data))) {
    fail(toString(names(columns)[lengths(columns) != nrow(data)]), " must have one value for each row of data.")
  }
  if (is.factor(model$arm) && is.null(options[["control"]])) options$control <- levels(droplevels(model$arm))[1]
  if (!is.null(own$start)) options$column <- c(start = "start")
  do.call(bimm_analyze, c(list(list2DF(columns)), options, Filter(length, model[c("covariates", "strata")])))
}

# Surv would drop a time's unit, so its arguments are read here, and it is asked only what the codes of the event mean.
outcome <- function(formula, look_up) {
  if (length(formula) < 3) fail("The formula needs Surv(time, event) on its left.")
  left <- formula[[2]]
  if (is.call(left) && deparse(left[[1]]) %in% c("Surv", "survival::Surv")) {
    parts <- lapply(as.list(match.call(survival::Surv, left))[-1], look_up)
    if (!length(parts) %in% 2:3 || !all(names(parts) %in% c("time", "time2", "event"))) {
      fail("Use Surv(time, event) or Surv(start, time, event).")
    }
    event <- parts[[length(parts)]]
    parts[[length(parts)]] <- status(survival::Surv(seq_along(event), if (is.factor(event)) event else as.vector(unclass(event))))
  } else {
    made <- look_up(left)
    if (!inherits(made, "Surv")) fail("The formula needs Surv(time, event) on its left.")
    parts <- c(lapply(seq_len(ncol(made) - 1), function(j) made[, j]), list(status(made)))
  }
  stats::setNames(parts, utils::tail(c("start", "time", "event"), length(parts)))
}

status <- function(made) {
  if (!attr(made, "type") %in% c("right", "counting")) fail("Only right-censored times with one kind of event are supported.")
  made[, "status"]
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
    # model.matrix takes a logical for a factor, which matters in an interaction without its margins.
    if (is.logical(value) && !is.matrix(value)) value <- factor(value)
    new <- if (is.matrix(value)) lapply(seq_len(ncol(value)), function(j) as.vector(value[, j])) else list(value)
    label <- rep(gsub("[^[:alnum:]_.]+", "_", deparse1(expression)), length(new))
    names(new) <- utils::tail(make.unique(c("arm", "event", "id", time_fields, names(columns), label), sep = "_"), length(new))
    columns <<- c(columns, new)
    names(new)
  }
  names_of <- lapply(seq_along(variables), function(v) {
    if (v != parts[[1]]) unlist(lapply(if (special[v] == "strata") as.list(variables[[v]])[-1] else variables[v], keep))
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
