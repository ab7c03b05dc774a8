\name{bimm_mids}
\alias{bimm_mids}
\alias{bimm_imputations}
\title{Imputed trials, for a model of your own}
\description{
Gives whole trials in which each switcher's follow-up is imputed as it would have been without the switch. Rubin's rules on their Cox fits give the
method's answer, within Monte Carlo error, and there is a warning where they cannot. See \code{vignette("imputations")}.
}
\usage{
bimm_mids(fit, m = NULL, method = NULL)
bimm_imputations(fit, m = 20, method = NULL)
}
\arguments{
\item{fit}{What \code{\link{bimm}} returned.}
\item{m}{How many trials; \code{NULL} for all that the fit kept. It keeps 100, or its own \code{imputations}, and is run again if you ask for more.}
\item{method}{Which BIMM method; by default the last.}
}
\details{
The trials have \code{id}, \code{arm}, \code{time}, \code{event} (1 or 0), \code{switched}, and the data's other columns that are constant within a patient.
\code{time} and \code{event} are imputed. If the formula was \code{Surv(os, dead)}, so are \code{os} and \code{dead}. The variables of an
expression such as \code{Surv(days / 30, status == 2)} are left out. All other columns, including the time of progression, stay as they were observed.

The trials are not in random order: the first can have the lowest hazard ratios. So choose fewer with \code{m}, and not by taking the first.
}
\value{
\code{bimm_mids} gives a \code{mids} object for mice's \code{with}, \code{pool} and \code{complete}. Its \code{arm} is a factor with the control
first, unless the labels are 0 and 1. \code{bimm_imputations} gives a data frame with the trials stacked under \code{.imp}; its \code{arm} is always 0 or 1.
}
\examples{
fit <- bimm_analyze(switching, methods = "bimm-calibrated", chains = 2, draws = 500)
head(bimm_imputations(fit, 5))
if (requireNamespace("mice", quietly = TRUE)) {
  fits <- with(bimm_mids(fit, 20), survival::coxph(survival::Surv(time, event) ~ arm))
  summary(mice::pool(fits), conf.int = TRUE, exponentiate = TRUE)
}
}
