# Runs a command of the jar, and returns its JSON. Exit code 3 means that some method gave no estimate.
run <- function(command, inputs, options) {
  jar <- getOption("bimm.jar", Sys.getenv("BIMM_JAR"))
  if (!file.exists(jar)) {
    stop("bimm.jar was not found: set options(bimm.jar = \"PATH\"), or the variable BIMM_JAR.", call. = FALSE)
  }
  java <- if (nzchar(Sys.getenv("JAVA_HOME"))) file.path(Sys.getenv("JAVA_HOME"), "bin", "java") else "java"
  out <- tempfile()
  err <- tempfile()
  on.exit(unlink(c(out, err)))
  words <- c(
    "-XX:+UseSerialGC", scan(text = Sys.getenv("BIMM_JAVA_OPTS"), what = "", quiet = TRUE), "-jar", path.expand(jar),
    command, "--format=json", flags(options), "--", path.expand(inputs)
  )
  status <- suppressWarnings(system2(java, shQuote(words), stdout = out, stderr = err))
  if (!status %in% c(0, 3) || file.size(out) == 0) {
    stop(paste(readLines(err, encoding = "UTF-8"), collapse = "\n"), call. = FALSE)
  }
  jsonlite::fromJSON(out, simplifyVector = TRUE, simplifyDataFrame = FALSE)
}

# Turns switch_covariates = c("a", "b") into --switch-covariates=a,b.
flags <- function(options) {
  if (length(options) && (is.null(names(options)) || !all(nzchar(names(options))))) {
    stop("Name each option after its flag, as in methods = \"bimm\".", call. = FALSE)
  }
  unlist(Map(function(name, value) {
    flag <- paste0("--", gsub("_", "-", name))
    if (is.null(value) || isFALSE(value)) return(NULL)
    if (isTRUE(value)) return(flag)
    text <- if (is.numeric(value)) exact(value) else as.character(value)
    if (name == "column" && !is.null(names(value))) text <- paste0(names(value), "=", text)
    paste0(flag, "=", if (name %in% c("column", "plugin", "sbatch")) text else paste(text, collapse = ","))
  }, names(options), options), use.names = FALSE)
}

exact <- function(numbers) ifelse(is.na(numbers), NA, sprintf("%.17g", as.double(numbers)))

# Returns the name of a file as it is, and writes a data frame to one with every digit.
as_file <- function(data, folder, name) {
  if (!is.data.frame(data)) return(data)
  data[] <- lapply(data, function(column) if (is.numeric(column)) exact(column) else as.character(column))
  file <- file.path(folder, paste0(name, ".csv"))
  utils::write.csv(data, file, row.names = FALSE, na = "", fileEncoding = "UTF-8")
  file
}
