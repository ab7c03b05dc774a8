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
bimm(formula, data, progression = NULL, switch = NULL, cutoff = NULL, id = NULL, ...)
bimm_analyze(data, ...)
}
\arguments{
\item{formula}{\code{Surv(time, event) ~ arm + covariates + strata(site)}. The first term is the arm. If that is a factor, its
  first level is the control arm.}
\item{data}{A data frame; for \code{bimm_analyze}, or the name of a file.}
\item{progression, switch}{The times of progression and of the switch, \code{NA} where they did not happen. They are looked
  up in \code{data}.}
\item{cutoff}{The longest follow-up that each patient could have had.}
\item{id}{What links a patient's rows, and their \code{visits}.}
\item{...}{The command line's flags, with underscores for hyphens: \code{methods}, \code{switch_covariates}, \code{seed} and so
  on. \code{visits} and \code{external} may be data frames, and \code{hazard_draws} any draws that the posterior package reads.
  A flag that repeats takes a named list, as in \code{prior = list(lambda2 = c(6, 20))}.}
}
\details{
Types mean what they do in \code{\link[survival]{coxph}}: factors and text are categories, and haven's labelled numbers are
numbers. All \code{difftime}s are put in the unit of follow-up. Dates need \code{origin}, the name of the column of randomisation.
A missing covariate is refused, unless \code{complete_cases = TRUE}. Interactions are coded as in \code{\link[stats]{model.matrix}}, and may hold \code{strata()}.

Java is found by \env{JAVA_HOME} or the path, and gets the options in \env{BIMM_JAVA_OPTS}. The option \code{bimm.progress} turns
progress on or off, and \code{bimm.jar} names another jar.
}
\value{A \code{\link{bimm_fit}}: a data frame with a row for each method, and the attributes \code{details} and \code{provenance}.}
\examples{
fit <- bimm(Surv(time, event) ~ arm, switching, progression = progression_time, switch = switch_time,
            cutoff = cutoff_time, methods = c("itt", "bimm-robust"), horizon = 24)
fit
bimm_analyze(switching, methods = "rpsft", recensor = TRUE, horizon = 12)
}
