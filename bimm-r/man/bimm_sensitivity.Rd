\name{bimm_sensitivity}
\alias{bimm_sensitivity}
\alias{bimm_diagnose}
\title{Check assumptions and chains}
\description{\code{bimm_sensitivity} varies one assumption at a time. \code{bimm_diagnose} judges anyone's chains.}
\usage{
bimm_sensitivity(data, ...)
bimm_diagnose(draws, ...)
}
\arguments{
\item{data}{A fit, whose data and settings are used; or a trial, as for \code{\link{bimm_analyze}}.}
\item{draws}{A fit, files, a data frame, or any draws that the posterior package reads. Their weights, if any, are left out with a
  warning. Give Stan's own CSV files to have its divergences counted too.}
\item{...}{The command's flags, as in \code{\link{bimm}}. For \code{bimm_diagnose} they include \code{superchains}, \code{seconds},
  \code{power_scale}, \code{loo}, and \code{reference}, which takes other draws of the same kinds and tests whether the two agree.}
}
\value{The command's table as a data frame. The rest, such as \code{tipping_points}, \code{passed}, \code{agreement} and \code{loo}, are its attributes.}
\examples{
chains <- function() data.frame(x = rnorm(2000), .chain = rep(1:2, each = 1000))
attr(bimm_diagnose(chains(), reference = chains()), "verdict")
\donttest{
varied <- bimm_sensitivity(switching, methods = "bimm-calibrated", chains = 1, draws = 100)
attr(varied, "tipping_points")
}
}
