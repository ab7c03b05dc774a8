\name{bimm_study}
\alias{bimm_study}
\alias{bimm_simulate}
\alias{bimm_truth}
\alias{bimm_scenario}
\title{Simulation studies}
\description{Scores methods, your own among them, on the same simulated trials; or gives those trials, or their true values.
\code{bimm_scenario} fits a scenario to your own trial, so that a study shows how the methods do on trials like it.}
\usage{
bimm_study(scenarios = NULL, ..., estimators = NULL)
bimm_simulate(scenario, ...)
bimm_truth(scenario)
bimm_scenario(data, ..., file = file.path(tempfile("scenario"), "fitted.toml"))
}
\arguments{
\item{scenarios, scenario}{Built-in names, such as \code{"paper-moderate"} or \code{"rising"}, or TOML files.}
\item{data}{A fit, whose data and settings are used; or a trial, as for \code{\link{bimm_analyze}}.}
\item{file}{Where to write the scenario. It must not exist.}
\item{...}{The command's flags, as in \code{\link{bimm}}: \code{replicates}, \code{pi2}, \code{methods},
  \code{vary = list(trial.patients = c(200, 400))} and so on. With \code{horizon}, a study scores the survival curves too.}
\item{estimators}{A named list of functions. Each takes a trial, whose attribute \code{visits} holds any visits, and returns
  \code{c(log_hr = , se = )}, and for \code{horizon} perhaps \code{control_rmst}, \code{rmst_difference}, \code{control_survival} and
  \code{median_difference}; the limits of the last three end in \code{_lower} and \code{_upper}. The limits \code{hr_lower} and \code{hr_upper}, or
  \code{log_hr_lower} and \code{log_hr_upper}, may be given with \code{se} or in its place. An estimate with neither counts
  towards bias, but not towards coverage, rejection or width. An error is that replicate's failure.}
}
\value{
\code{bimm_scenario} gives the name of its file, and the others a data frame. A study's has a row for each setting and method, and the reasons for failures in its attribute \code{failures}.
\code{with_interval} counts the replicates that gave an interval. One nearly unbounded interval can dominate the mean \code{width},
so read \code{median_width} and the share \code{unbounded} too. An infinite measure is \code{NA}. With
\code{shard} or \code{slurm} it says what was done or submitted, and with \code{replay} it is a \code{\link{bimm_fit}}.
}
\examples{
naive <- function(trial) {
  fit <- survival::coxph(survival::Surv(time, event) ~ arm, trial)
  c(log_hr = coef(fit), se = sqrt(vcov(fit)))
}
rows <- bimm_study("paper-moderate", pi2 = 0.75, replicates = 20, methods = "rpsft",
                   estimators = list(naive = naive))
rows[c("method", "bias", "coverage")]
head(bimm_simulate("rising", pi2 = 0.9))
bimm_truth("no-effect")
}
