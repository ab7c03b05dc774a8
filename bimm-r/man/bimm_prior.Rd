\name{bimm_prior}
\alias{bimm_prior}
\alias{print.bimm_prior}
\alias{plot.bimm_prior}
\title{What a prior implies}
\description{
With \code{prior_only = TRUE}, \code{\link{bimm}} estimates nothing. It draws from the prior, and gives a data frame that sets each hazard's mean rate beside the
observed one. \code{plot} does the same for the survival curves. \code{\link{bimm_draws}}, \code{\link{bimm_curves}} and \code{\link{bimm_report}} take it as they take a fit.

To see how far the prior moves the answer, fit with \code{power_scale = TRUE}, and read \code{summary}.
}
\usage{
\method{print}{bimm_prior}(x, digits = 3, ...)
\method{plot}{bimm_prior}(x, method = NULL, ...)
}
\arguments{
\item{x}{What \code{bimm} returned.}
\item{digits}{Significant digits.}
\item{method}{Whose prior; by default the last method's.}
\item{...}{For \code{plot}, graphical parameters.}
}
\value{\code{x}, invisibly.}
\examples{
prior <- bimm_analyze(switching, methods = "bimm", prior = c(1, 10), prior_only = TRUE, draws = 200)
prior
plot(prior)
}
