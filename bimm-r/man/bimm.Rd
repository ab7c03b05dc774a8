\name{bimm}
\alias{bimm}
\alias{bimm_analyze}
\title{Estimate the hazard ratio without switching}
\description{
Analyses a two-arm trial by BIMM and the classical methods. \code{bimm} takes a formula, and \code{bimm_analyze} a table or
file with the columns \code{arm}, \code{time} and \code{event}, and optionally \code{id}, \code{progression_time},
\code{switch_time} and \code{cutoff_time}.
}
\usage{
bimm(formula, data, progression = NULL, switch = NULL, cutoff = NULL, id = NULL, ...,
     subset = NULL, na.action = NULL)
bimm_analyze(data, ...)
}
\arguments{
\item{formula}{\code{Surv(time, event) ~ arm + covariates + strata(site)}. The first term is the arm. The event may be a factor of
  two levels, of which the first means censoring.}
\item{data}{A data frame; for \code{bimm_analyze}, or the name of a file.}
\item{progression, switch}{The times of progression and of the switch, \code{NA} where they did not happen. They are looked
  up in \code{data}.}
\item{cutoff}{The longest follow-up that each patient could have had.}
\item{id}{What links a patient's rows, and their \code{visits}. With visits, it is by default any column \code{id} of the data.}
\item{subset}{Which rows to use, as in \code{subset = age > 55}.}
\item{na.action}{Such as \code{na.omit}. It sees the formula's variables and \code{switch_covariates}, and not the times of progression
  and of the switch. A patient with several rows is left out whole. By default a missing value is refused.}
\item{...}{The command line's flags, with underscores for hyphens: \code{methods}, \code{times}, \code{seed}, \code{power_scale} and so
  on. \code{switch_covariates} may be a formula, such as \code{~ log(age) + sex}, and so may the \code{covariates} and \code{strata} of
  \code{bimm_analyze}. \code{visits} and \code{external} may be data frames, and \code{hazard_draws} any draws that the posterior
  package reads. A flag that repeats takes a named list, as in \code{prior = list(lambda2 = c(6, 20))},
  \code{bridge_sd = c(control = 0.3)} or \code{external_where = c(arm = "placebo")}.}
}
\details{
In \code{bimm}, a factor's first level is the control arm, as in \code{coxph}. There is a warning if that makes a level such as
\code{"Placebo"} the experimental arm. \code{bimm_analyze} goes by the labels, and not by their order: it recognises 0, \code{FALSE},
control, ctrl, placebo and pbo. In both, \code{control = "LABEL"} settles it.

Types mean what they do in \code{\link[survival]{coxph}}: factors and text are categories, and haven's labelled numbers and
bit64's integers are numbers. All \code{difftime}s are put in the unit of follow-up. Dates need \code{origin}, the name of the column of randomisation.
Interactions are coded as in \code{\link[stats]{model.matrix}}, and may hold \code{strata()}.

Java is found by \env{JAVA_HOME} or the path, and gets the options in \env{BIMM_JAVA_OPTS}. The option \code{bimm.progress} turns
progress on or off, and \code{bimm.jar} names another jar.
}
\value{A \code{\link{bimm_fit}}: a data frame with a row for each method, and the attributes \code{details} and \code{provenance}.
With \code{prior_only = TRUE}, a \code{\link{bimm_prior}}.}
\examples{
fit <- bimm(Surv(time, event) ~ arm, switching, progression = progression_time, switch = switch_time,
            cutoff = cutoff_time, methods = c("itt", "bimm-robust"), horizon = 24)
fit
update(fit, methods = "itt", subset = cutoff_time > 30)
bimm_analyze(switching, methods = "rpsft", recensor = TRUE, horizon = 12)
}
