# Imputed trials, with the user's own columns beside them.

# Gives the fit's patients the columns of the user's data, in their own types.
#   table: what Java read; data: the user's rows, in the same order; sources: the expressions that the response came from;
#   has_ids: whether the table's ids are the user's.
with_own_columns <- function(fit, table, data, sources, has_ids = TRUE) {
  patients <- attr(fit, "kept")$patients
  if (is.null(patients)) return(fit)
  id <- attr(fit, "trial")$columns[["id"]]
  id <- if (!is.null(id)) table[[match(tolower(id), tolower(trimws(names(table))))]]
  keys <- if (is.null(id)) seq_len(nrow(table)) else trimws(as_cells(id, "days"))
  rows <- match(patients$id, keys)
  if (anyNA(rows)) return(fit)
  patients$id <- without_integer64(if (!has_ids && !is.null(data[["id"]])) data[["id"]] else if (is.null(id)) keys else id)[rows]

  # A column that changes within a patient has no one value. One that holds the observed outcome would undo the adjustment.
  first <- match(keys, keys)
  is_baseline <- function(column) is.atomic(column) && is.null(dim(column)) && identical(as.vector(column), as.vector(column[first]))
  outcome <- unlist(lapply(unlist(sources), all.vars))
  ours <- c(".imp", ".id", "id", "arm", "time", "event", "switched")
  patients <- patients[names(patients) %in% ours | !names(patients) %in% outcome]
  for (name in setdiff(names(data), c(ours, outcome, ""))) {
    column <- without_integer64(data[[name]])
    if (is_baseline(column)) patients[[name]] <- column[rows]
  }
  attr(fit, "kept")$patients <- patients
  differs <- function(name) !identical(data[[name]], table[[name]]) && !isTRUE(all.equal(suppressWarnings(as.double(plain_numbers(data[[name]]))), as.double(table[[name]])))
  attr(fit, "kept")$recoded <- Filter(differs, intersect(c("time", "event"), intersect(outcome, intersect(names(data), names(table)))))
  attr(fit, "kept")$aliases <- aliases(table, data, sources, ours)
  fit
}

# A saved fit may be read where bit64 is not loaded. Numbers that a double cannot hold, as ids can be, become text.
without_integer64 <- function(column) {
  if (!inherits(column, "integer64")) return(column)
  numbers <- plain_numbers(column)
  if (all(abs(numbers) < 2^53, na.rm = TRUE)) numbers else exact(column)
}

# With Surv(os, dead), the imputed outcome also goes by those names. Returns the time's name, and the event's with its two codes.
aliases <- function(table, data, sources, ours) {
  name_of <- function(source) if (is.name(source)) intersect(as.character(source), setdiff(names(data), ours))
  time <- name_of(sources[["time"]])
  event <- name_of(sources[["event"]])
  codes <- if (length(event)) plain_numbers(data[[event]])[match(0:1, table$event)]
  list(time = if (length(time) && !is_date(data[[time]])) time, event = if (length(event) && !anyNA(codes)) event, codes = codes)
}

bimm_imputations <- function(fit, m = 20, method = NULL) {
  if (!is.numeric(m) || length(m) != 1 || !isTRUE(m >= 1 && m == round(m))) fail("`m` must be a whole number of imputed trials, from 1.")
  method <- sampled_method(fit, method)
  imputed <- kept(fit, "imputations")[[method]]
  if (is.null(imputed)) fail(method, " gives no imputed trials.")
  if (m > attr(imputed, "trials")) {
    message("This fit kept ", attr(imputed, "trials"), " imputed trials, so it is run again. Fit it with imputations = ", m, " to keep them.")
    imputed <- refitted(fit, imputations = m)$imputations[[method]]
  }
  tell(kept(fit, "imputation_warnings")[[method]])
  for (name in kept(fit, "recoded")) {
    warning("In the imputed trials, `", name, "` is what the formula made of your column, and not the column itself. Fit them with Surv(time, event).", call. = FALSE)
  }

  # The trials are in the order of the hazard ratio that each was imputed with, so a few of them must be evenly spaced.
  chosen <- ceiling((seq_len(m) - 0.5) * attr(imputed, "trials") / m)
  imputed <- imputed[imputed$.imp %in% chosen, ]
  patients <- kept(fit, "patients")
  size <- nrow(patients)
  trials <- list2DF(c(list(.imp = rep(seq_len(m), each = size), .id = rep(seq_len(size), m)), lapply(patients, `[`, rep(seq_len(size), m))))
  rows <- (match(imputed$.imp, chosen) - 1) * size + imputed$.id
  trials$time[rows] <- imputed$time
  trials$event[rows] <- imputed$event
  also <- kept(fit, "aliases")
  if (!is.null(also$time)) trials[[also$time]] <- trials$time
  if (!is.null(also$event)) trials[[also$event]] <- also$codes[trials$event + 1]
  trials
}

bimm_mids <- function(fit, m = NULL, method = NULL) {
  need("mice", "to make a mids object")
  method <- sampled_method(fit, method)
  if (is.null(m)) m <- attr(kept(fit, "imputations")[[method]], "trials")
  trials <- bimm_imputations(fit, m, method)
  if (!identical(arm_labels(fit), c("0", "1"))) trials$arm <- as_arm(fit, trials$arm)
  also <- kept(fit, "aliases")
  outcome <- c("time", "event", also$time, also$event)
  first <- trials[trials$.imp == 1, !names(trials) %in% c(".imp", ".id")]
  incomplete <- first
  incomplete[first$switched == 1, outcome] <- NA

  # mice sets up a model of every column that it is given, which an odd name or type would stop. It gets plain stand-ins for
  # the columns, and the real ones take their places afterwards.
  stand_ins <- list2DF(stats::setNames(lapply(names(first), function(name) {
    replace(as.double(seq_len(nrow(first))), name %in% outcome & first$switched == 1, NA)
  }), paste0("x", seq_along(first))))
  made <- keeping_seed(mice::mice(stand_ins, m = m, maxit = 0, remove.collinear = FALSE, remove.constant = FALSE, allow.na = TRUE, printFlag = FALSE))
  made <- renamed(made, names(first))
  made$data <- incomplete
  made$nmis[] <- vapply(incomplete, function(column) sum(is.na(column)), 0L)
  made$method[outcome] <- method
  made$predictorMatrix[] <- 0
  for (name in outcome) made$imp[[name]][] <- split(trials[[name]][trials$switched == 1], factor(trials$.imp[trials$switched == 1], seq_len(m)))
  made$call <- match.call()
  made
}

renamed <- function(made, columns) {
  for (part in c("imp", "nmis", "method", "post", "blots", "formulas")) names(made[[part]]) <- columns
  made$blocks[] <- as.list(columns)
  names(made$blocks) <- made$visitSequence <- colnames(made$where) <- columns
  dimnames(made$predictorMatrix) <- list(columns, columns)
  made
}

# mice draws starting values, which must not move the user's random numbers.
keeping_seed <- function(value) {
  before <- globalenv()$.Random.seed
  on.exit(if (!is.null(before)) assign(".Random.seed", before, globalenv()))
  value
}
