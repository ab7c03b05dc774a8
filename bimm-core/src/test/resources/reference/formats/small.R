# Writes the small.* files: the same four patients with dates, by haven and openxlsx.
day <- function(x) as.Date(x)
d <- data.frame(
  id = c("Zoë", "b", "c", "d"), arm = c(0, 1, 0, 1), event = c(1, 0, 0, 1),
  randomisation = day(c("2024-01-31", "2024-02-01", "1959-12-30", "2024-03-01")),
  time = day(c("2024-03-01", "2024-02-01", "1960-01-09", "2025-03-01")),
  switch_time = day(c("2024-02-10", NA, NA, NA)),
  dose = c(0, -0.1, 1234.5, haven::tagged_na("A")))
haven::write_xpt(d, "small8.xpt", version = 8, name = "small")
haven::write_sas(d, "small.sas7bdat")
openxlsx::write.xlsx(list(Notes = data.frame(note = c("Final cut", "Not for release")), Trial = d), "small.xlsx", startRow = 3)
