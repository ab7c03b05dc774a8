# What a fit keeps: reading it from the folder of --save-fit, and handing it out.

read_fit <- function(folder) {
  index <- jsonlite::read_json(file.path(folder, "fit.json"))
  numbers <- function(table) {
    values <- readBin(file.path(folder, table$file), "double", table$rows * length(table$columns), endian = "little")
    if (anyNA(values)) values[is.na(values)] <- NA
    structure(values, dim = c(table$rows, length(table$columns)), dimnames = list(NULL, unlist(table$columns)))
  }
  frame <- function(table) {
    columns <- as.data.frame(numbers(table), optional = TRUE)
    counts <- intersect(c("arm", "event", ".imp", ".id"), names(columns))
    replace(columns, counts, lapply(columns[counts], as.integer))
  }
  chain_of <- function(table) rep(seq_len(table$chains), each = table$rows / table$chains)
  draws <- function(table) {
    cbind(frame(table), .chain = chain_of(table), .iteration = seq_len(table$rows / table$chains), .draw = seq_len(table$rows))
  }
  # Empty results are left out, so that the names are those of the methods that have the part.
  each <- function(part, read) lapply(Filter(Negate(is.null), lapply(index$methods, `[[`, part)), read)
  list(
    patients = as_patients(index), observed = frame(index$observed),
    draws = each("draws", draws), curves = each("survival", frame), curve_draws = each("survival_draws", numbers),
    log_lik = each("log_lik", function(table) structure(numbers(table), chain_id = chain_of(table))),
    data = each("statistics", as_sampler_data), adjusted_arms = each("adjusted_arms", unlist),
    imputations = each("imputations", function(table) structure(frame(table), trials = table$trials)),
    imputation_warnings = each("imputation_warnings", unlist)
  )
}

# Text stays text. An id becomes a number only if that loses nothing, so "0001" does not.
as_patients <- function(index) {
  columns <- c(index$patients, index$covariates[setdiff(names(index$covariates), c(".imp", ".id", names(index$patients)))])
  patients <- list2DF(lapply(columns, function(values) unlist(replace(values, lengths(values) == 0, NA))))
  if (all(grepl("^(0|[1-9][0-9]{0,8})$", patients$id))) patients$id <- as.integer(patients$id)
  patients
}

kept <- function(fit, part) {
  if (!inherits(fit, "bimm_fit")) fail("This needs a fit, as bimm() or bimm_analyze() returns one.")
  if (!is.null(attr(fit, "kept"))) return(attr(fit, "kept")[[part]])
  source_of(fit)
  message("This fit is from an earlier release, and did not keep what is needed. Running it again.")
  refitted(fit)[[part]]
}

refitted <- function(fit, ...) {
  with_folder(function(folder) {
    rerun(fit, save_fit = folder, ...)
    read_fit(folder)
  })
}

sampled_method <- function(fit, method) {
  sampled <- intersect(names(attr(fit, "draws")), fit$method)
  if (is.null(method)) method <- utils::tail(sampled, 1)
  if (!isTRUE(method %in% sampled)) {
    fail(if (length(sampled)) c("This fit has draws only for: ", toString(sampled)) else "This fit has no draws: only the BIMM methods give them.")
  }
  method
}

# By default, this is the last method that gave an estimate.
estimated_method <- function(fit, method, several = FALSE) {
  estimated <- fit$method[fit$status == "ok"]
  if (!length(estimated)) fail("No method gave an estimate.")
  if (is.null(method)) return(utils::tail(estimated, 1))
  found <- estimated[pmatch(method, estimated, duplicates.ok = TRUE)]
  if (anyNA(found) || !several && length(found) != 1) fail("`method` must be one of those that gave an estimate: ", toString(estimated), ".")
  found
}

bimm_draws <- function(fit, method = NULL) attr(fit, "draws")[[sampled_method(fit, method)]]

bimm_data <- function(fit, method = NULL) kept(fit, "data")[[sampled_method(fit, method)]]

bimm_curves <- function(fit) {
  if (inherits(fit, "bimm_prior")) return(attr(fit, "curves"))
  curves <- kept(fit, "curves")
  methods <- intersect(fit$method, names(curves))
  do.call(rbind, unname(Map(function(method, curve) cbind(method, curve), methods, curves[methods])))
}

bimm_curve_draws <- function(fit, method = NULL) {
  method <- estimated_method(fit, method)
  draws <- kept(fit, "curve_draws")[[method]]
  if (is.null(draws)) fail("The curves of ", method, " have no draws: fit it with `bootstrap`.")
  as.data.frame(draws)
}

bimm_log_lik <- function(fit, method = NULL) {
  values <- kept(fit, "log_lik")[[sampled_method(fit, method)]]
  all <- nrow(bimm_draws(fit, method))
  if (nrow(values) < all) {
    message("To stay small, this fit kept the log-likelihood of ", nrow(values), " of its ", all, " draws. With loo = TRUE it keeps all.")
  }
  values
}

loo_fit <- function(x, method = NULL, ...) {
  values <- bimm_log_lik(x, method)
  # Each column is shifted first, so that no likelihood underflows. That does not change its ESS.
  likelihood <- exp(sweep(values, 2, apply(values, 2, max)))
  loo::loo(values, r_eff = loo::relative_eff(likelihood, attr(values, "chain_id")), ...)
}
