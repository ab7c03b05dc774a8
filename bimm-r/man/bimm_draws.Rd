\name{bimm_draws}
\alias{bimm_draws}
\alias{bimm_curves}
\alias{bimm_curve_draws}
\alias{bimm_log_lik}
\alias{loo.bimm_fit}
\alias{bimm_data}
\alias{bimm_report}
\title{A fit's draws, curves and report}
\description{
These give what a fit kept, without Java. Only \code{bimm_report} runs the analysis again, with the same seed.
\code{posterior::as_draws_df(fit)} and \code{loo::loo(fit)} work too, and also take \code{method}.
}
\usage{
bimm_draws(fit, method = NULL)
bimm_curves(fit)
bimm_curve_draws(fit, method = NULL)
bimm_log_lik(fit, method = NULL)
bimm_data(fit, method = NULL)
bimm_report(fit, folder = tempfile("bimm-report"), browse = interactive())
}
\arguments{
\item{fit}{What \code{\link{bimm}} returned.}
\item{method}{Which method; by default the last that applies.}
\item{folder}{Where to write the report and its files.}
\item{browse}{Whether to open it.}
}
\value{
\item{bimm_draws}{A data frame with a row for each draw. \code{log_hr_posterior} is the posterior of the log hazard ratio.}
\item{bimm_curves}{A data frame of every method's adjusted curves, with their bands. \code{arm} is 0 for control.}
\item{bimm_curve_draws}{A data frame with a row for each arm and time, and a column for each joint draw of both curves.}
\item{bimm_log_lik}{The hazard model's log-likelihood, as a matrix of draws by patients with the attribute \code{chain_id}. Where that would be over
  4 million numbers it has evenly spaced draws, unless the fit had \code{loo = TRUE}.}
\item{bimm_data}{The model's data and prior, as the list that a sampler of \code{\link{bimm_sbc}} takes.}
\item{bimm_report}{The name of the page.}
}
\examples{
fit <- bimm_analyze(switching, methods = "bimm-calibrated", chains = 2, draws = 500)
quantile(exp(bimm_draws(fit)$log_hr_posterior))
head(bimm_curves(fit))
dim(bimm_log_lik(fit))

# The relative risk of death by month 12
at12 <- as.matrix(subset(bimm_curve_draws(fit), time == 12)[-(1:2)])
quantile((1 - at12[2, ]) / (1 - at12[1, ]), c(0.025, 0.5, 0.975))
\donttest{
bimm_report(fit)
}
}
