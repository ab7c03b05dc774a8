# The figures of a fit, in base graphics and in ggplot2.

# These can be told apart with any kind of colour vision.
arm_colours <- c("#D55E00", "#0072B2")

plot.bimm_fit <- function(x, type = c("forest", "survival"), method = utils::tail(x$method[x$status == "ok"], 1), ...) {
  if (!any(x$status == "ok")) fail("No method gave an estimate, so there is nothing to plot.")
  if (plot_type(type, !missing(type), !missing(method)) == "forest") plot_forest(x, ...) else plot_survival(x, estimated_method(x, method), ...)
  invisible(x)
}

# Only the survival plot is of one method, so naming a method asks for it.
plot_type <- function(type, type_given, method_given) {
  if (!type_given) return(if (method_given) "survival" else "forest")
  types <- c("forest", "survival")
  if (length(type) != 1 || is.na(pmatch(type, types))) fail("`type` must be \"forest\" or \"survival\".")
  types[pmatch(type, types)]
}

forest_span <- function(fit) {
  span <- c(1, fit$hr, fit$hr_lower, fit$hr_upper)
  range(span[is.finite(log(span))])
}

# A limit that the data do not bound is missing or infinite, and its line runs to the edge.
forest_rows <- function(fit, edges) {
  bounded <- function(limits, edge) ifelse(is.finite(log(limits)) | is.na(fit$hr), limits, edge)
  data.frame(method = factor(fit$method, rev(fit$method)), hr = fit$hr, lower = bounded(fit$hr_lower, edges[1]), upper = bounded(fit$hr_upper, edges[2]))
}

forest_label <- function(fit) sprintf("Hazard ratio (%s%% interval)", 100 * attr(fit, "provenance")$settings$level)

plot_forest <- function(fit, xlab = forest_label(fit), ylab = "", xlim = forest_span(fit), pch = 19, ...) {
  places <- rev(seq_len(nrow(fit)))
  before <- graphics::par(mar = c(4, 2 + max(nchar(fit$method)) / 2, 2, 1))
  on.exit(graphics::par(before))
  plot(fit$hr, places, log = "x", xlim = xlim, ylim = range(places) + c(-0.5, 0.5), yaxt = "n", xlab = xlab, ylab = ylab, pch = pch, ...)
  rows <- forest_rows(fit, 10^graphics::par("usr")[1:2])
  graphics::segments(rows$lower, places, rows$upper, places)
  graphics::axis(2, places, fit$method, las = 1, tick = FALSE)
  graphics::abline(v = 1, lty = 2)
}

# Returns the corners of a curve, up to its end.
corners <- function(curve, end, on_grid = FALSE) {
  last <- if (on_grid) read_curve(curve, end) else replace(curve[findInterval(end, curve$time), ], "time", end)
  curve <- rbind(curve[curve$time <= end, ], last)
  if (on_grid) return(curve)
  doubled <- rep(seq_len(nrow(curve)), each = 2)
  cbind(time = curve$time[doubled[-1]], curve[utils::head(doubled, -1), -1, drop = FALSE], row.names = NULL)
}

# Returns all that a survival plot shows. The numbers at risk are those of the trial as it was observed.
survival_layers <- function(fit, method, xlim = NULL) {
  patients <- kept(fit, "patients")
  steps <- kept(fit, "observed")
  if (is.null(xlim)) xlim <- c(0, max(patients$time))
  ticks <- pretty(xlim, 6)
  ticks <- ticks[ticks >= xlim[1] & ticks <= xlim[2]]
  each_arm <- function(rows) do.call(rbind, lapply(0:1, function(arm) cbind(arm = as_arm(fit, arm), rows(arm), row.names = NULL)))
  adjusted <- each_arm(function(arm) {
    curve <- adjusted_curve(fit, method, arm)
    corners(curve, attr(curve, "end"), attr(curve, "on_grid"))
  })
  unit <- source_of(fit)$options[["time_unit"]]
  list(
    adjusted = adjusted, bands = adjusted[!is.na(adjusted$lower), ],
    observed = each_arm(function(arm) corners(rbind(data.frame(time = 0, survival = 1), steps[steps$arm == arm, -1]), max(patients$time[patients$arm == arm]))),
    at_risk = each_arm(function(arm) data.frame(time = ticks, count = vapply(ticks, function(tick) sum(patients$time[patients$arm == arm] >= tick), 0L))),
    xlim = xlim, ticks = ticks, xlab = if (is.null(unit)) "Time" else paste0("Time (", unit, ")"),
    lines = c(if (all(is.na(adjusted$lower))) method else sprintf("%s, with %s%% band", method, 100 * attr(fit, "provenance")$settings$level), "observed")
  )
}

draw_band <- function(time, lower, upper, colour) {
  graphics::polygon(c(time, rev(time)), c(lower, rev(upper)), col = grDevices::adjustcolor(colour, 0.2), border = NA)
}

plot_survival <- function(fit, method, xlab = layers$xlab, ylab = "Survival", main = method, xlim = NULL, ylim = 0:1, col = arm_colours,
                          lty = "solid", lwd = 2, las = 1, ...) {
  layers <- survival_layers(fit, method, xlim)
  labels <- arm_labels(fit)
  col <- rep_len(col, 2)
  lty <- rep_len(if (is.numeric(lty)) c("blank", "solid", "dashed", "dotted", "dotdash", "longdash", "twodash")[lty + 1] else lty, 2)
  lwd <- rep_len(lwd, 2)
  before <- graphics::par(mar = c(7.5, max(4.5, 2.5 + max(nchar(labels)) / 2), 2.5, 1))
  on.exit(graphics::par(before))
  plot(layers$xlim, ylim, type = "n", xlim = layers$xlim, ylim = ylim, xaxt = "n", xlab = "", ylab = ylab, main = main, las = las, ...)
  graphics::axis(1, layers$ticks)
  graphics::title(xlab = xlab, line = 2.3)
  left <- graphics::par("usr")[1]
  below <- function(text, line, ...) graphics::mtext(text, 1, line, cex = 0.9 * graphics::par("cex"), ...)
  below("At risk, as observed", 3.7, at = left, adj = 0)
  for (k in 1:2) {
    own <- lapply(layers[c("adjusted", "bands", "observed", "at_risk")], function(rows) rows[as.integer(rows$arm) == k, ])
    draw_band(own$bands$time, own$bands$lower, own$bands$upper, col[k])
    graphics::lines(own$observed$time, own$observed$survival, col = col[k], lty = "22")
    graphics::lines(own$adjusted$time, own$adjusted$survival, col = col[k], lty = lty[k], lwd = lwd[k])
    below(own$at_risk$count, 3.8 + k, at = own$at_risk$time, col = col[k])
    below(paste0(labels[k], "   "), 3.8 + k, at = left, adj = 1, col = col[k])
  }
  graphics::legend("topright", c(arm_names(fit), layers$lines), col = c(col, "grey30", "grey30"), lty = c(lty, lty[1], "22"),
                   lwd = c(lwd, lwd[1], 1), bty = "n", cex = 0.9)
}

arm_names <- function(fit) paste0(c("control", "experimental"), " (", arm_labels(fit), ")")

utils::globalVariables(".data")

autoplot_fit <- function(object, type = c("forest", "survival"), method = NULL, ..., xlim = NULL) {
  refuse_extras("autoplot", ...)
  chosen <- estimated_method(object, method)
  if (plot_type(type, !missing(type), !is.null(method)) == "forest") gg_forest(object, xlim) else gg_survival(object, chosen, xlim)
}

gg_forest <- function(fit, xlim) {
  span <- if (is.null(xlim)) forest_span(fit) else xlim
  ggplot2::ggplot(forest_rows(fit, span * c(1e-3, 1e3)), ggplot2::aes(.data$hr, .data$method)) +
    ggplot2::geom_vline(xintercept = 1, linetype = 2) +
    ggplot2::geom_pointrange(ggplot2::aes(xmin = .data$lower, xmax = .data$upper), na.rm = TRUE) +
    ggplot2::scale_x_log10() +
    ggplot2::coord_cartesian(xlim = span) +
    ggplot2::labs(x = forest_label(fit), y = NULL)
}

# The numbers at risk are inside the panel, so that the result is one ggplot to which themes and layers can be added.
gg_survival <- function(fit, method, xlim) {
  layers <- survival_layers(fit, method, xlim)
  curves <- rbind(cbind(layers$adjusted[names(layers$observed)], curve = layers$lines[1]), cbind(layers$observed, curve = layers$lines[2]))
  curves$curve <- factor(curves$curve, layers$lines)
  places <- c(-0.15, -0.22)
  ggplot2::ggplot(curves, ggplot2::aes(.data$time)) +
    ggplot2::geom_ribbon(ggplot2::aes(ymin = .data$lower, ymax = .data$upper, fill = .data$arm), layers$bands, alpha = 0.2, show.legend = FALSE) +
    ggplot2::geom_path(ggplot2::aes(y = .data$survival, colour = .data$arm, linetype = .data$curve)) +
    ggplot2::geom_text(ggplot2::aes(y = places[as.integer(.data$arm)], label = .data$count, colour = .data$arm), layers$at_risk, size = 3.2, show.legend = FALSE) +
    ggplot2::annotate("text", layers$xlim[1], -0.08, label = paste("At risk, as observed:", paste(arm_names(fit), collapse = " above ")), hjust = 0, size = 3.2) +
    ggplot2::scale_colour_manual(values = arm_colours, labels = arm_names(fit), aesthetics = c("colour", "fill")) +
    ggplot2::scale_linetype_manual(values = c("solid", "22")) +
    ggplot2::scale_x_continuous(breaks = layers$ticks) +
    ggplot2::scale_y_continuous(breaks = 0:4 / 4, minor_breaks = NULL) +
    ggplot2::coord_cartesian(xlim = layers$xlim) +
    ggplot2::labs(x = layers$xlab, y = "Survival", colour = NULL, fill = NULL, linetype = NULL)
}
