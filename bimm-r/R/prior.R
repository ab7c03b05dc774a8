# What a prior implies, from prior_only = TRUE.

draw_prior <- function(data, options) {
  with_folder(function(folder) {
    if (!is.null(options[["save_draws"]])) folder <- options[["save_draws"]]
    document <- run_on("analyze", data, replace(options, "save_draws", folder))
    drawn <- Filter(function(prior) prior$status == "ok", document$priors)
    failures <- unlist(lapply(document$priors, function(prior) if (prior$status != "ok") paste0("The prior of ", prior$method, " cannot be drawn: ", prior$reason)))
    if (!length(drawn)) fail(paste(in_r_terms(failures), collapse = "\n"))
    methods <- vapply(drawn, `[[`, "", "method")
    stacked <- function(part) {
      rows <- lapply(drawn, function(prior) lapply(prior$arms, function(arm) lapply(arm[[part]], function(row) c(list(method = prior$method, arm = arm$arm), row))))
      as_rows(unlist(unlist(rows, recursive = FALSE), recursive = FALSE))
    }
    prior <- structure(
      stacked("hazards"),
      curves = stacked("survival"), details = stats::setNames(drawn, methods), level = document$level, provenance = document$provenance,
      draws = stats::setNames(lapply(file.path(folder, paste0("draws-", methods, ".csv")), read_table), methods), trial = document$data,
      source = list(command = "analyze", data = data, options = options), class = c("bimm_prior", "data.frame")
    )
    with_warnings(prior, c(unlist(document$warnings), failures))
  })
}

print.bimm_prior <- function(x, digits = 3, ...) {
  if (is.null(attr(x, "details"))) return(NextMethod())
  cat("Each hazard's mean rate, as observed and under the prior, with ", 100 * attr(x, "level"), "% intervals\n\n", sep = "")
  shown <- c("method", if (length(unique(x$arm)) > 1) "arm", "hazard", "observed", "prior_median", "prior_lower", "prior_upper", "predictive_p")
  print(as.data.frame(x)[shown], digits = digits, row.names = FALSE)
  notes <- c(
    if (any(x$centred_on_data)) paste0("The prior of ", toString(unique(x$hazard[x$centred_on_data])), " is centred on the data, so agreement in level is no test."),
    unique(unlist(lapply(attr(x, "details"), `[[`, "notes"))), if (length(attr(x, "warnings"))) paste("Warning:", attr(x, "warnings"))
  )
  if (length(notes)) writeLines(c("", strwrap(in_r_terms(notes), exdent = 2)))
  invisible(x)
}

curve_titles <- c(
  lambda1 = "Death before progression\n(lambda1)", lambda3 = "Progression\n(lambda3)", overall = "Overall survival",
  lambda2 = "Death after progression,\nno switch (lambda2)", lambda2_star = "Death after progression,\nswitched (lambda2_star)"
)

plot.bimm_prior <- function(x, method = NULL, ...) {
  curves <- attr(x, "curves")
  curves <- curves[curves$method == sampled_method(x, method), ]
  titles <- ifelse(curves$curve %in% names(curve_titles), curve_titles[curves$curve], curves$curve)
  if (length(unique(curves$arm)) > 1) titles <- paste0(titles, ", ", curves$arm)
  panels <- split(curves, factor(titles, unique(titles)))
  before <- graphics::par(mfrow = rev(grDevices::n2mfrow(length(panels) + 1)), mar = c(4, 4, 3.5, 1))
  on.exit(graphics::par(before))
  for (title in names(panels)) {
    own <- panels[[title]]
    plot(range(own$time), 0:1, type = "n", xlab = "Time", ylab = "Survival", main = title, ...)
    draw_band(own$time, own$prior_lower, own$prior_upper, arm_colours[2])
    graphics::lines(own$time, own$prior_median, col = arm_colours[2], lwd = 2)
    graphics::lines(own$time, own$observed, type = "s")
  }
  graphics::plot.new()
  graphics::legend("center", c(sprintf("prior, with %s%% band", 100 * attr(x, "level")), "observed"), title = curves$method[1],
                   col = c(arm_colours[2], "black"), lwd = 2:1, bty = "n", xpd = NA)
  invisible(x)
}
