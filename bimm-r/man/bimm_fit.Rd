\name{bimm_fit}
\alias{bimm_fit}
\alias{print.bimm_fit}
\alias{summary.bimm_fit}
\alias{coef.bimm_fit}
\alias{confint.bimm_fit}
\alias{vcov.bimm_fit}
\alias{nobs.bimm_fit}
\alias{formula.bimm_fit}
\alias{update.bimm_fit}
\alias{predict.bimm_fit}
\alias{plot.bimm_fit}
\alias{autoplot.bimm_fit}
\alias{tidy}
\alias{tidy.bimm_fit}
\alias{glance}
\alias{glance.bimm_fit}
\title{A fit as a model}
\description{
A fit is a data frame with a row for each method, and answers R's usual functions for models. It does so from what it kept, without Java,
and also after \code{saveRDS} and \code{readRDS}. See \code{\link{bimm_draws}} for its draws, and \code{\link{bimm_mids}} for its imputed trials.
}
\usage{
\method{print}{bimm_fit}(x, digits = 3, ...)
\method{summary}{bimm_fit}(object, ...)
\method{coef}{bimm_fit}(object, ..., method = NULL)
\method{confint}{bimm_fit}(object, parm = method,
        level = attr(object, "provenance")$settings$level, ..., method = NULL)
\method{vcov}{bimm_fit}(object, ..., method = NULL)
\method{nobs}{bimm_fit}(object, ...)
\method{formula}{bimm_fit}(x, ...)
\method{update}{bimm_fit}(object, formula., ..., evaluate = TRUE)
\method{tidy}{bimm_fit}(x, exponentiate = FALSE,
     conf.level = attr(x, "provenance")$settings$level, ..., method = NULL)
\method{glance}{bimm_fit}(x, method = NULL, ...)
\method{predict}{bimm_fit}(object, times = attr(object, "provenance")$settings$times,
        method = NULL, type = "survival", ...)
\method{plot}{bimm_fit}(x, type = c("forest", "survival"),
     method = utils::tail(x$method[x$status == "ok"], 1), ...)
}
\arguments{
\item{x, object}{What \code{\link{bimm}} returned.}
\item{digits}{Significant digits.}
\item{parm}{Which methods.}
\item{level, conf.level}{It must be the fit's own.}
\item{formula., evaluate}{As in \code{\link[stats]{update}}.}
\item{exponentiate}{Whether to give hazard ratios, not their logarithms.}
\item{method}{Which method; by default the last that gave an estimate. \code{predict} takes several. So do \code{coef},
  \code{confint}, \code{vcov} and \code{tidy}, which by default give all.}
\item{times}{When to give survival, in the unit of follow-up.}
\item{type}{For \code{plot}: all methods' estimates, or one's adjusted curves. \code{predict} gives only survival.}
\item{...}{For \code{plot}, graphical parameters such as \code{xlim} and \code{col}. For \code{update}, the arguments to change;
  \code{NULL} removes one.}
}
\details{
\code{summary} gives each BIMM method's posterior probability of a hazard ratio below \code{threshold}, which is 1 by default, and the worst R-hat
and effective sample sizes of any variable. If the fit had \code{times}, it gives survival, restricted means and their differences at those.

The curves are those of the two arms, whatever the covariates. \code{predict} gives \code{NA} past the end of a curve that has not reached 0.
An arm that BIMM imputed has its curve at 200 even times and at the fit's \code{times}, and is interpolated linearly between them.
The methods \code{rpsft}, \code{ipe} and \code{ipcw} have limits only when they are bootstrapped.

The survival plot has the adjusted curves with their pointwise bands, the observed curves, and the observed numbers at risk.
\code{ggplot2::autoplot(fit, type, method, xlim = )} gives either figure as a ggplot.
}
\value{
\code{coef}, \code{confint} and \code{vcov} are of the log hazard ratio, by method. The covariances between methods are unknown, so they are \code{NA}.
\code{nobs} counts patients, where that of \code{coxph} counts events. \code{tidy} has a row for each method, \code{glance} one row, and
\code{predict} one for each method, arm and time. \code{summary} is a list of the tables that it prints.
}
\examples{
fit <- bimm_analyze(switching, methods = c("itt", "bimm-robust"), chains = 2, draws = 500,
                    times = 12, time_unit = "months")
summary(fit)
exp(cbind(coef(fit), confint(fit)))
glance(fit)
predict(fit, times = c(6, 18), method = c("itt", "bimm-robust"))
plot(fit, "survival")
}
