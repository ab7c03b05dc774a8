# What a fit does in R's generic functions.

# Returns the numbers of these methods' rows, or of all rows.
rows_of <- function(fit, method) {
  rows <- if (is.null(method)) seq_len(nrow(fit)) else if (is.character(method)) match(method, fit$method) else seq_len(nrow(fit))[method]
  if (anyNA(rows)) fail("A fit has one estimate for each method: choose among ", toString(fit$method), ".")
  rows
}

coef.bimm_fit <- function(object, ..., method = NULL) stats::setNames(object$log_hr, object$method)[rows_of(object, method)]

confint.bimm_fit <- function(object, parm = method, level = attr(object, "provenance")$settings$level, ..., method = NULL) {
  if (!isTRUE(all.equal(level, attr(object, "provenance")$settings$level))) {
    fail("These intervals are not all Wald's, so another level needs another fit: give it level = ", level, ".")
  }
  limits <- log(cbind(object$hr_lower, object$hr_upper))
  # Rows that were cut from fits no longer know their level.
  dimnames(limits) <- list(object$method, if (is.null(level)) c("lower", "upper") else paste(format(50 * (1 + c(-level, level)), trim = TRUE), "%"))
  limits[rows_of(object, parm), , drop = FALSE]
}

# The methods share the data, so their estimates are correlated, by an amount that is not known.
vcov.bimm_fit <- function(object, ..., method = NULL) {
  variances <- matrix(NA_real_, nrow(object), nrow(object), dimnames = list(object$method, object$method))
  diag(variances) <- object$se^2
  rows <- rows_of(object, method)
  variances[rows, rows, drop = FALSE]
}

# What the first fit kept is not true of the others' rows, so only the table remains.
rbind.bimm_fit <- function(..., deparse.level = 1) {
  rows <- do.call(rbind, lapply(list(...), function(fit) if (inherits(fit, "bimm_fit")) list2DF(c(fit)) else fit))
  structure(rows, class = c("bimm_fit", "data.frame"))
}

both_arms <- function(fit, count) attr(fit, "trial")$control[[count]] + attr(fit, "trial")$experimental[[count]]

arm_labels <- function(fit) c(attr(fit, "trial")$control$label, attr(fit, "trial")$experimental$label)

as_arm <- function(fit, indicator) factor(indicator, 0:1, arm_labels(fit))

nobs.bimm_fit <- function(object, ...) both_arms(object, "patients")

formula.bimm_fit <- function(x, ...) {
  if (!is.null(attr(x, "formula"))) return(attr(x, "formula"))
  source_of(x)
  settings <- attr(x, "provenance")$settings
  backticked <- function(terms) gsub("([^*:]+)", "`\\1`", unlist(terms))
  strata <- if (length(settings$strata)) paste0("strata(", toString(backticked(settings$strata)), ")")
  stats::reformulate(c("arm", backticked(settings$covariates), strata), quote(Surv(time, event)), env = globalenv())
}

getCall.bimm_fit <- function(x, ...) attr(x, "call")

update.bimm_fit <- function(object, formula., ..., evaluate = TRUE) {
  call <- attr(object, "call")
  if (is.null(call)) fail("Only a fit that this release's bimm() or bimm_analyze() returned can be updated.")
  if (!missing(formula.)) {
    if (is.null(attr(object, "formula"))) fail("This fit is from bimm_analyze(), which has no formula: change `covariates` or `strata`.")
    call$formula <- stats::update.formula(attr(object, "formula"), formula.)
  }
  changes <- match.call(expand.dots = FALSE)$...
  if (length(changes) && (is.null(names(changes)) || !all(nzchar(names(changes))))) fail("Name each argument that is to change.")
  words <- as.list(call)
  call <- as.call(c(words[!names(words) %in% names(changes)], Filter(Negate(is.null), changes)))
  if (evaluate) eval(call, parent.frame()) else call
}

tidy.bimm_fit <- function(x, exponentiate = FALSE, conf.level = attr(x, "provenance")$settings$level, ..., method = NULL) {
  confint(x, level = conf.level)
  x <- list2DF(c(x))[rows_of(x, method), ]
  scale <- if (exponentiate) identity else log
  data.frame(
    term = x$method, estimate = scale(x$hr), std.error = x$se, p.value = x$p_value,
    conf.low = scale(x$hr_lower), conf.high = scale(x$hr_upper)
  )
}

fit_as_draws <- function(x, method = NULL, ...) posterior::as_draws_df(bimm_draws(x, method))

glance.bimm_fit <- function(x, method = NULL, ...) {
  method <- estimated_method(x, method)
  details <- attr(x, "details")[[method]]
  cbind(
    data.frame(method, nobs = nobs.bimm_fit(x), nevent = both_arms(x, "events"), nswitch = both_arms(x, "switches")),
    as_rows(list(details$survival), c("horizon", "rmst_difference")),
    as_rows(list(sampling(details)), c("draws", "rhat", "ess_bulk", "ess_tail", "converged", "probability"))
  )
}

predict.bimm_fit <- function(object, times = attr(object, "provenance")$settings$times, method = NULL, type = "survival", ...) {
  if (is.data.frame(times) || "newdata" %in% ...names()) {
    fail("The curves are those of the two arms, and do not depend on covariates: give `times`, and no new data.")
  }
  if (!identical(type, "survival")) {
    fail("Only type = \"survival\" is predicted. For differences and restricted means, fit with `times` and see summary().")
  }
  refuse_extras("predict", ...)
  if (!is.numeric(times) || !length(times) || !all(is.finite(times) & times >= 0)) {
    fail("Give `times` as numbers from 0, in the unit of follow-up, as in predict(fit, times = c(12, 24)).")
  }
  rows <- do.call(rbind, lapply(estimated_method(object, method, several = TRUE), function(method) {
    do.call(rbind, lapply(0:1, function(arm) cbind(method, arm = as_arm(object, arm), read_curve(adjusted_curve(object, method, arm), times))))
  }))
  late <- unique(rows$time[is.na(rows$survival)])
  if (length(late)) warning("Survival is missing at ", toString(late), ", because a curve ends before then.", call. = FALSE)
  rows
}

# Returns an arm's curve from time 0. Its attributes say where it ends, and whether its rows are a grid and not its own steps.
adjusted_curve <- function(fit, method, arm) {
  curves <- kept(fit, "curves")[[method]]
  if (is.null(curves)) fail(method, " gives no survival curves.")
  sure <- if (all(is.na(curves$lower))) NA else 1
  patients <- kept(fit, "patients")
  structure(
    rbind(data.frame(time = 0, survival = 1, lower = sure, upper = sure), curves[curves$arm == arm, c("time", "survival", "lower", "upper")]),
    end = attr(fit, "details")[[method]]$survival[[c("control_curve_end", "experimental_curve_end")[arm + 1]]],
    on_grid = arm %in% kept(fit, "adjusted_arms")[[method]] && any(patients$switched[patients$arm == arm] == 1)
  )
}

# Past its end a curve is known only if it has reached 0.
read_curve <- function(curve, times) {
  at <- function(times) {
    step <- findInterval(times * (1 + 1e-9), curve$time)
    values <- curve[step, -1]
    if (!attr(curve, "on_grid")) return(values)
    following <- pmin(step + 1, nrow(curve))
    share <- ifelse(following > step, pmax(0, times - curve$time[step]) / (curve$time[following] - curve$time[step]), 0)
    values + share * (curve[following, -1] - values)
  }
  values <- at(times)
  values[times > attr(curve, "end") * (1 + 1e-9) & at(attr(curve, "end"))$survival > 0, ] <- NA
  data.frame(time = times, values, row.names = NULL)
}

no_likelihood <- function(object, ...) {
  fail("An adjusted estimate does not maximise a likelihood, so there is no logLik, AIC or anova. loo() compares the BIMM methods' hazard models.")
}

no_residuals <- function(object, ...) {
  fail("A fit has no residuals or fitted values for each patient. bimm_mids() gives imputed trials, to which you can fit coxph.")
}

no_frame <- function(formula, ...) fail("A fit has no model frame. bimm_imputations() gives its patients, with the imputed times.")

no_survfit <- function(formula, ...) fail("Use predict(fit, times), bimm_curves(fit) or plot(fit, \"survival\") for the adjusted curves.")
