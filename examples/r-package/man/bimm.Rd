\name{bimm}
\alias{bimm_analyze}
\alias{bimm_draws}
\alias{bimm_study}
\title{Adjust a Survival Trial for Treatment Switching}
\description{
  Runs \code{bimm analyze} or \code{bimm study}. The jar is found through the option \code{bimm.jar}, or else the
  environment variable \code{BIMM_JAR}. Its warnings and errors become R's.
}
\usage{
bimm_analyze(data, ...)
bimm_draws(fit, method = NULL)
bimm_study(scenarios, ...)
}
\arguments{
  \item{data}{A data frame with a row per patient, or the name of a file.}
  \item{fit}{A result of \code{bimm_analyze}.}
  \item{method}{A BIMM method of that fit; by default the last.}
  \item{scenarios}{Built-in names, or TOML files.}
  \item{...}{The command's flags, with underscores for hyphens: \code{methods = c("itt", "bimm")},
    \code{recensor = TRUE}, \code{column = c(time = "OS")}. \code{visits} and \code{subjects} may be data frames.}
}
\value{
  \code{bimm_analyze} returns a data frame with a row per method, and the attributes \code{details} and
  \code{provenance}. A limit that is unbounded or unknown is \code{NA}. \code{bimm_draws} returns a data frame that
  \code{posterior::as_draws_df} accepts. \code{bimm_study} returns a row per scenario, rate of switching and method.
}
\examples{
\dontrun{
fit <- bimm_analyze(read.csv("trial.csv"), methods = c("itt", "bimm-calibrated"))
posterior::summarise_draws(posterior::as_draws_df(bimm_draws(fit)))
}
}
