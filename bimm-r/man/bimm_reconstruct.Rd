\name{bimm_reconstruct}
\alias{bimm_reconstruct}
\title{Patients from a published curve}
\description{Gives patients whose Kaplan-Meier curve is a digitised one. They can be the \code{external} cohort of \code{\link{bimm}}.}
\usage{bimm_reconstruct(curve, at_risk = NULL, ..., label = NULL)}
\arguments{
\item{curve}{A data frame or file with \code{time} and \code{survival}. The headers of survHE, IPDfromKM and WebPlotDigitizer are understood too.}
\item{at_risk}{One with \code{time} and \code{at_risk}.}
\item{...}{The totals \code{patients} and \code{events}; \code{incidence = TRUE} for a curve that rises from 0;
\code{points = "steps"} or \code{"readings"} to say whether deaths are at the points or between them;
and other headers, as in \code{column = c(survival = "OS")}.}
\item{label}{The arm to use, where the curves or the numbers at risk have several.}
}
\value{A data frame of \code{time} and \code{event}, with the attribute \code{fit}.}
\examples{
bimm_reconstruct(data.frame(time = c(1, 3, 5, 6), survival = c(80, 53, 27, 27)),
                 data.frame(time = c(0, 4), at_risk = c(5, 2)), events = 3)
}
