\name{bimm_sensitivity}
\alias{bimm_sensitivity}
\alias{bimm_bench}
\alias{bimm_diagnose}
\alias{bimm_sbc}
\title{Check assumptions and samplers}
\description{
\code{bimm_sensitivity} varies one assumption at a time. \code{bimm_diagnose} judges anyone's chains. \code{bimm_sbc} tests a
sampler by simulation-based calibration, and \code{bimm_bench} times it, or without data the whole \code{jobs} named.
}
\usage{
bimm_sensitivity(data, ...)
bimm_bench(data = NULL, ...)
bimm_diagnose(draws, ...)
bimm_sbc(...)
}
\arguments{
\item{data}{A fit, whose data and settings are used; or a trial, as for \code{\link{bimm_analyze}}.}
\item{draws}{A fit, files, a data frame, or any draws that the posterior package reads.}
\item{...}{The command's flags, as in \code{\link{bimm}}.}
}
\value{The command's table as a data frame. The rest, such as \code{tipping_points}, \code{passed} and \code{loo}, are its attributes.}
\examples{
attr(bimm_diagnose(data.frame(x = rnorm(2000), .chain = rep(1:2, each = 1000))), "verdict")
bimm_bench(jobs = "reconstruct", seconds = 0)
attr(bimm_sbc(simulations = 50), "passed")
\donttest{
varied <- bimm_sensitivity(switching, methods = "bimm-robust", chains = 1, draws = 300)
attr(varied, "tipping_points")
bimm_bench(switching, seconds = 0, model = "independent", threads = 1)
}
}
