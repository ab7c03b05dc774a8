\name{bimm_sbc}
\alias{bimm_sbc}
\alias{plot.bimm_sbc}
\alias{bimm_bench}
\title{Calibrate and race samplers}
\description{
\code{bimm_sbc} tests a sampler by simulation-based calibration: ours, or an R function, which may call Stan or JAGS. \code{bimm_bench} times our samplers
on a trial beside such functions, and tests whether their posteriors agree. Without data it times the whole \code{jobs} named. Each starts Java at most twice.
}
\usage{
bimm_sbc(..., sampler = NULL)
bimm_bench(data = NULL, ..., samplers = NULL)
\method{plot}{bimm_sbc}(x, variables = utils::head(x$name[order(x$passed)], 16), ...)
}
\arguments{
\item{sampler}{A function from a list of data to draws.}
\item{samplers}{A named list of such functions.}
\item{data}{A fit, whose data and settings are used; or a trial, as for \code{\link{bimm_analyze}}.}
\item{...}{The command's flags, as in \code{\link{bimm}}. \code{methods} (by default \code{"bimm"}) and \code{model} choose the model.
  For \code{bimm_sbc}, \code{truths} takes draws from your own prior, and \code{export} and \code{import} name a folder of simulations.
  For \code{bimm_bench}, \code{rival = list(NAME = list(seconds = , draws = ))} enters a run that you have made already.}
\item{x}{What \code{bimm_sbc} returned.}
\item{variables}{Which to plot; by default those that failed come first.}
}
\details{
The list of data has the keys of the command line's \file{sim-N.json}, and \code{\link{bimm_data}} gives a real trial's. Among them are \code{pieces} and,
for each hazard such as \code{lambda2}, \code{lambda2_events}, \code{lambda2_exposure}, \code{lambda2_prior_shape} and \code{lambda2_prior_rate}.

A sampler returns anything that \code{posterior::as_draws_df} converts, a fit of rstan or cmdstanr, or the names of files of draws. Only Stan's own files
show its divergences. Name the variables as ours are named, such as \code{lambda2[1]}; those that it lacks are not tested. Give at least 100 effective draws.
Its random numbers are R's own, so call \code{set.seed} first. In \code{bimm_sbc}, an error is that simulation's failure, and the run then does not pass.

\code{bimm_bench} calls each sampler twice and times the second call, so that loading and compiling do not count. If the draws have the attribute
\code{seconds}, that time is used and there is no second call.
}
\value{
A data frame, with a row for each variable or for each sampler. Its attribute \code{passed} is the verdict: that every variable was calibrated, or that every
sampler agreed with ours. Compare speeds by \code{sampler_ess_per_second}. The attribute \code{errors} has the simulations in which a sampler failed.
}
\examples{
conjugate <- function(data) {
  draws <- with(data, mapply(rgamma, 400, lambda2_prior_shape + lambda2_events,
                             lambda2_prior_rate + lambda2_exposure))
  setNames(as.data.frame(draws), sprintf("lambda2[\%d]", seq_len(data$pieces)))
}
set.seed(1)
calibration <- bimm_sbc(sampler = conjugate, simulations = 50)
attr(calibration, "passed")
plot(calibration)
\donttest{
race <- bimm_bench(switching, samplers = list(mine = conjugate), model = "independent",
                   draws = 100, seconds = 0, threads = 1)
race[c("model", "sampler_ess_per_second", "agrees")]
}
}
