# Writing R's objects as the files that the command line reads, so that each type means what it means in R.

time_fields <- c("time", "progression_time", "switch_time", "cutoff_time", "start")

is_date <- function(column) inherits(column, c("Date", "POSIXt"))

# An integer64 is stored in the bits of a double, which only bit64's methods can read.
from_integer64 <- function(column, convert) {
  need("bit64", "to use an integer64 column")
  convert(column)
}

# bit64 warns of lost digits, which matter only in an id, and that never comes this way.
plain_numbers <- function(column) if (inherits(column, "integer64")) suppressWarnings(from_integer64(column, as.double)) else column

as_cells <- function(column, unit, dates_as_numbers = FALSE) {
  if (inherits(column, "integer64")) return(exact(column))
  absent <- is.na(column)
  cells <- if (inherits(column, "difftime")) {
    exact(as.numeric(column, units = unit))
  } else if (is_date(column)) {
    if (dates_as_numbers) exact(as.numeric(column)) else format(column, "%Y-%m-%d")
  } else if (is.factor(column)) {
    as.character(column)
  } else {
    # This drops haven's labels, as coxph does.
    plain <- as.vector(unclass(column))
    if (is.character(plain)) plain else exact(plain)
  }
  replace(enc2utf8(cells), absent, NA)
}

quoted <- function(cells) ifelse(is.na(cells), "", paste0("\"", gsub("\"", "\"\"", cells, fixed = TRUE), "\""))

write_cells <- function(columns, file) {
  header <- paste(quoted(enc2utf8(names(columns))), collapse = ",")
  writeLines(c(header, do.call(paste, c(unname(columns), sep = ","))), file, useBytes = TRUE)
  file
}

write_table <- function(data, file, unit = "days", covariates = NULL) {
  if (any(vapply(data, function(column) length(dim(column)) > 1 || is.list(column) && !is_date(column), TRUE))) {
    fail("A column is a matrix or a list: give each row one value in each column.")
  }
  write_cells(Map(function(column, name) quoted(as_cells(column, unit, name %in% covariates)), data, names(data)), file)
}

# Takes files, or anything that the posterior package can read as draws. Returns files.
as_draws_files <- function(draws, file, weights_allowed = FALSE) {
  if (is.character(draws)) return(path.expand(draws))
  if (inherits(draws, c("bimm_fit", "bimm_prior"))) draws <- bimm_draws(draws)
  if (inherits(draws, "stanfit")) draws <- as.array(draws)
  if (inherits(draws, "CmdStanFit")) draws <- draws$draws()
  if (!is.data.frame(draws)) {
    need("posterior", "to read these draws, or give them as a data frame")
    draws <- posterior::as_draws_df(draws)
  }
  if (!weights_allowed && ".log_weight" %in% names(draws)) {
    fail("These draws have weights, which cannot be applied here: give posterior::resample_draws() of them.")
  }
  draws <- as.data.frame(draws)
  if (!all(vapply(draws, function(column) is.numeric(column) && is.vector(column), TRUE))) return(write_table(draws, file))
  # Calibration writes hundreds of these files, so no time goes on quotes or on the shortest digits.
  write_cells(lapply(draws, function(column) sprintf("%.17g", as.double(column))), file)
}

# Every difftime is put in the unit of follow-up, or in days where there are dates.
time_unit <- function(data, options) {
  sources <- replace(stats::setNames(time_fields, time_fields), names(options[["column"]]), unlist(options[["column"]]))
  times <- data[intersect(sources[time_fields], names(data))]
  has_unit <- vapply(times, inherits, TRUE, "difftime")
  plain <- vapply(times, function(column) is.numeric(column) && !all(is.na(plain_numbers(column))), TRUE)
  unit <- if (any(has_unit) && !any(vapply(times, is_date, TRUE))) units(times[has_unit][[1]]) else "days"
  if (any(has_unit) && any(plain)) {
    fail("Of the times, ", toString(names(times)[has_unit]), " has a unit and ", toString(names(times)[plain]),
         " has none: make all difftimes, or all numbers.")
  }
  unit
}

# Returns the input and the options with files in place of R objects, and with what a file cannot say of its columns.
as_files <- function(data, options, folder) {
  given <- without_formulas(data, options)
  data <- given$data
  options <- given$options
  unit <- if (is.data.frame(data)) time_unit(data, options) else "days"
  tables <- Filter(is.data.frame, c(list(data), options[intersect(c("visits", "subjects"), names(options))]))
  columns <- unlist(lapply(unname(tables), as.list), recursive = FALSE)
  listed <- Filter(is.character, options[intersect(term_options, names(options))])
  used <- term_columns(unlist(listed), names(columns))
  options[names(listed)] <- lapply(listed, keep_commas, names(columns))
  text <- Filter(function(column) is.factor(column) || is.character(column), columns[tolower(names(columns)) %in% tolower(used)])
  given <- sub("=.*", "", c(names(options[["categorical"]]), unlist(options[["categorical"]])))
  for (name in setdiff(names(text), given)) {
    first <- if (is.factor(text[[name]])) trimws(levels(droplevels(text[[name]]))[1]) else ""
    options[["categorical"]] <- c(options[["categorical"]], paste0(name, "=", first))
  }
  if (any(grepl("^(\\..?|#?n/?a|nan|<na>|null)$", unlist(lapply(text, as.character)), ignore.case = TRUE))) {
    options[["missing"]] <- c(options[["missing"]], "")
  }
  for (name in names(options)) {
    value <- options[[name]]
    if (name %in% c("hazard_draws", "reference", "truths") && !is.null(value)) {
      options[[name]] <- as_draws_files(value, file.path(folder, paste0(name, ".csv")))
    } else if (is.data.frame(value)) {
      options[[name]] <- write_table(value, file.path(folder, paste0(name, ".csv")), unit, used)
    } else if (inherits(value, "difftime")) {
      options[[name]] <- as.numeric(value, units = unit)
    }
  }
  list(input = if (is.data.frame(data)) write_table(data, file.path(folder, "data.csv"), unit, used) else data, options = options)
}

# Runs a command on R's objects.
run_on <- function(command, data, options) {
  with_folder(function(folder) {
    given <- as_files(data, options, folder)
    run(command, given$input, given$options)
  })
}
