# Lists of covariates, which may be given as text or as one-sided formulas.

term_options <- c("covariates", "strata", "switch_covariates")

# Returns the columns that terms are made of. The name of a column is never split.
term_columns <- function(terms, columns) {
  split <- function(texts, at) unlist(lapply(texts, function(text) if (text %in% columns) text else trimws(strsplit(text, at)[[1]])))
  as.character(split(split(gsub("^\"|\"$", "", terms), "[*:]"), ","))
}

# The command line splits a list at every comma that is not within quotes.
keep_commas <- function(terms, columns) {
  whole <- vapply(terms, function(term) !startsWith(term, "\"") && any(grepl(",", term_columns(term, columns), fixed = TRUE)), TRUE)
  ifelse(whole, paste0("\"", terms, "\""), terms)
}

as_columns <- function(value) {
  # model.matrix takes a logical for a factor, which matters in an interaction without its margins.
  if (is.logical(value) && !is.matrix(value)) value <- factor(value)
  if (is.matrix(value)) lapply(seq_len(ncol(value)), function(j) as.vector(value[, j])) else list(value)
}

# Names the columns of an expression, so that no name is taken already or could be read as a term.
plain_names <- function(expression, count, taken) {
  label <- rep(gsub("[^[:alnum:]_.]+", "_", deparse1(expression)), count)
  utils::tail(make.unique(c("arm", "event", "id", time_fields, taken, label), sep = "_"), count)
}

# Turns switch_covariates = ~ log(age) * sex into text. An expression becomes a new column of each table that has its variables.
without_formulas <- function(data, options) {
  tables <- c(list(data = data), options[intersect(c("visits", "subjects"), names(options))])
  names_of <- function(variable, option, place) {
    if (is.name(variable)) return(as.character(variable))
    frames <- Filter(is.data.frame, tables)
    known <- unlist(lapply(frames, names))
    inputs <- intersect(all.vars(variable), known)
    holders <- names(Filter(function(table) length(inputs) && all(inputs %in% names(table)), frames))
    if (!length(holders)) fail("In `", option, "`, ", deparse1(variable), " needs a data frame that has all its variables.")
    for (holder in holders) {
      new <- as_columns(eval(variable, lapply(tables[[holder]], plain_numbers), place))
      if (any(lengths(new) != nrow(tables[[holder]]))) fail("In `", option, "`, ", deparse1(variable), " must have one value for each row.")
      names(new) <- plain_names(variable, length(new), known)
      tables[[holder]] <<- list2DF(c(as.list(tables[[holder]]), new))
    }
    names(new)
  }
  for (option in intersect(term_options, names(options))) {
    formula <- options[[option]]
    if (!inherits(formula, "formula")) next
    if (length(formula) != 2 || "." %in% all.vars(formula)) fail("`", option, "` must name its terms after a ~, as in ~ age + sex.")
    terms <- stats::terms(formula, keep.order = TRUE)
    if (length(attr(terms, "offset"))) fail("`", option, "` cannot hold an offset.")
    variables <- lapply(as.list(attr(terms, "variables"))[-1], names_of, option, environment(formula))
    products <- unlist(lapply(seq_along(attr(terms, "term.labels")), function(k) {
      do.call(paste, c(expand.grid(variables[attr(terms, "factors")[, k] > 0]), sep = ":"))
    }))
    options[[option]] <- if (length(products)) keep_commas(products, unlist(variables))
  }
  options[names(tables)[-1]] <- tables[-1]
  list(data = tables$data, options = options)
}
