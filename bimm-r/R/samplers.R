# Calibrating and racing samplers. The user's own is a function from a list of data to draws.

# Takes parsed JSON. An array of one number keeps its dimension, since Stan tells it from a number.
as_sampler_data <- function(parsed) {
  lapply(parsed, function(value) {
    if (!is.list(value)) return(value)
    if (is.list(value[[1]])) return(do.call(rbind, lapply(value, unlist)))
    if (length(value) == 1) array(value[[1]], 1) else unlist(value)
  })
}

bimm_sbc <- function(..., sampler = NULL) {
  options <- list(...)
  if (length(options) && is.function(options[[1]])) fail("Name the function, as in bimm_sbc(sampler = function(data) ...).")
  if (is.null(sampler)) {
    document <- run_on("sbc", NULL, options)
    if (is.null(options[["export"]])) return(as_calibration(document))
    tell(document$warnings)
    return(structure(as_rows(list(document), c("folder", "simulations")), variables = document$variables))
  }
  if (!is.function(sampler)) fail("`sampler` must be a function that takes a list of data and returns draws.")
  if (!is.null(options[["import"]])) fail("Give either `sampler` or `import`.")
  with_folder(function(folder) {
    if (is.null(options[["export"]])) options$export <- folder else folder <- options[["export"]]
    exported <- run_on("sbc", NULL, options[names(options) != "out"])
    tell(exported$warnings)
    errors <- sample_all(sampler, folder, exported$simulations)
    if (length(errors)) {
      warning("The sampler failed in ", length(errors), " of ", exported$simulations, " simulations. In simulation ", names(errors)[1], ": ", errors[[1]], call. = FALSE)
    }
    structure(as_calibration(run("sbc", NULL, c(list(import = folder), options[intersect(c("out", "threads"), names(options))]))), errors = errors)
  })
}

as_calibration <- function(document) structure(as_table(document, "variables"), class = c("bimm_sbc", "data.frame"))

# Saves each simulation's draws beside its data. Returns the errors, named by simulation.
sample_all <- function(sampler, folder, count) {
  if (length(list.files(folder, "^draws-"))) fail(folder, " already holds draws, which are left untouched: give it as `import`, or choose another folder.")
  errors <- character()
  with_progress(count, function(n) {
    data <- as_sampler_data(jsonlite::read_json(file.path(folder, sprintf("sim-%d.json", n))))
    file <- file.path(folder, sprintf("draws-%d.csv", n))
    tryCatch({
      files <- sampler_files(sampler(data), file)
      if (!identical(files, file)) file.copy(files, file.path(folder, sprintf("draws-%d-%d.csv", n, seq_along(files))))
    }, error = function(error) errors[[as.character(n)]] <<- conditionMessage(error))
    if (length(errors) == n && n == 5) fail("The sampler failed in each of the first 5 simulations: ", errors[[1]])
  })
  errors
}

sampler_files <- function(draws, file) {
  if (is.null(draws) || is.character(draws) && !all(file.exists(draws))) fail("it returned neither draws nor the names of their files")
  as_draws_files(draws, file)
}

print.bimm_sbc <- function(x, digits = 3, ...) {
  print(as.data.frame(x), digits = digits, row.names = FALSE)
  if (!is.null(attr(x, "verdict"))) writeLines(c("", strwrap(in_r_terms(attr(x, "verdict")))))
  invisible(x)
}

plot.bimm_sbc <- function(x, variables = utils::head(x$name[order(x$passed)], 16), ...) {
  ecdf <- attr(x, "ecdf")
  if (!length(variables) || !all(variables %in% names(ecdf$differences))) fail("`variables` must be among those that were ranked: ", toString(x$name), ".")
  rank <- seq_along(ecdf$lower) / (attr(x, "simulations")$draws + 1)
  before <- graphics::par(mfrow = grDevices::n2mfrow(length(variables)), mar = c(2.5, 2.5, 2, 0.5), oma = c(1.5, 1.5, 0, 0))
  on.exit(graphics::par(before))
  for (name in variables) {
    passed <- x$passed[x$name == name]
    plot(0:1, range(ecdf$lower, ecdf$upper, ecdf$differences[[name]]), type = "n", xlab = "", ylab = "", main = paste0(name, if (!passed) " fails"), ...)
    draw_band(rank, ecdf$lower, ecdf$upper, "grey40")
    graphics::lines(rank, ecdf$differences[[name]], col = arm_colours[1 + passed], lwd = 1.5)
  }
  graphics::mtext(c("Fractional rank of the truth", "ECDF less the uniform one"), 1:2, 0.2, outer = TRUE, cex = 0.8)
  invisible(x)
}

bimm_bench <- function(data = NULL, ..., samplers = NULL) {
  if (is.null(data) && is.null(samplers)) return(as_table(run("bench", NULL, list(...))))
  if (is.null(data)) fail("`samplers` need a trial: give it, or its fit, first.")
  trial <- trial_of(data, list(...))
  options <- trial$options
  rivals <- c(options[["rival"]], if (!is.null(samplers)) time_samplers(samplers, trial$data, options))
  with_folder(function(folder) {
    if (length(rivals)) options$rival <- rival_flags(rivals, folder)
    rows <- as_table(run_on("bench", trial$data, options))
    if (length(rivals)) structure(rows, passed = all(vapply(attr(rows, "rivals"), function(rival) rival$agreement$passed, TRUE))) else rows
  })
}

# Runs each sampler on the data of our own fit. The first call would also time R's compiler and the loading of packages, so
# the time is that of a second call, unless the draws state their own.
time_samplers <- function(samplers, data, options) {
  if (!is.list(samplers) || is.null(names(samplers)) || !all(nzchar(names(samplers))) || !all(vapply(samplers, is.function, TRUE))) {
    fail("`samplers` must be a named list of functions, each of which takes a list of data and returns draws.")
  }
  if (is.null(options[["methods"]])) options$methods <- "bimm"
  ours <- suppressWarnings(fit_by("analyze", data, options[!names(options) %in% c("seconds", "rival", "out")]))
  if (!any(ours$status == "ok")) fail(utils::tail(attr(ours, "warnings"), 1))
  given <- bimm_data(ours)
  Map(function(label, sampler) {
    once <- function() tryCatch(sampler(given), error = function(error) fail("The sampler \"", label, "\" failed: ", conditionMessage(error)))
    draws <- once()
    if (!is.null(attr(draws, "seconds"))) return(list(seconds = attr(draws, "seconds"), draws = draws))
    gc(FALSE)
    start <- Sys.time()
    draws <- once()
    list(seconds = as.numeric(Sys.time() - start, units = "secs"), draws = draws)
  }, names(samplers), samplers)
}

# A rival is the flag's own text, or list(seconds = , draws = ).
rival_flags <- function(rivals, folder) {
  if (any(grepl("=", names(rivals), fixed = TRUE))) fail("A sampler's name cannot hold \"=\".")
  stats::setNames(Map(function(rival, k) {
    if (!is.list(rival)) return(rival)
    if (!setequal(names(rival), c("seconds", "draws"))) fail("Give each rival as in rival = list(stan = list(seconds = 12, draws = draws)).")
    seconds <- if (inherits(rival$seconds, "difftime")) as.numeric(rival$seconds, units = "secs") else rival$seconds
    c(exact(seconds), tryCatch(sampler_files(rival$draws, file.path(folder, paste0("rival-", k, ".csv"))),
                               error = function(error) fail("The draws of \"", names(rivals)[k], "\" cannot be read: ", conditionMessage(error))))
  }, rivals, seq_along(rivals)), names(rivals))
}
