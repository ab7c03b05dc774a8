# Starting Java.

fail <- function(...) stop(..., call. = FALSE)

find_jar <- function() {
  jar <- getOption("bimm.jar", Sys.getenv("BIMM_JAR"))
  if (!nzchar(jar)) jar <- system.file("java", "bimm.jar", package = "bimm")
  if (!file.exists(jar)) {
    fail("bimm.jar was not found: install the tarball that bimm-r/make-tarball makes, or set options(bimm.jar = \"PATH\").")
  }
  normalizePath(jar)
}

find_java <- function() {
  home <- Sys.getenv("JAVA_HOME")
  java <- Sys.which(if (nzchar(home)) file.path(home, "bin", "java") else "java")
  if (!nzchar(java)) fail("Java was not found: install JDK 17 or later, or set JAVA_HOME to it.")
  normalizePath(java)
}

# Runs the jar, and returns what it printed, with its other messages as an attribute. Exit code 3 means that some method gave no estimate.
call_java <- function(words) {
  java <- find_java()
  jar <- find_jar()
  own <- scan(text = Sys.getenv("BIMM_JAVA_OPTS"), what = "", quiet = TRUE)
  watched <- isTRUE(getOption("bimm.progress", interactive()))
  has_collector <- any(grepl("-XX:\\+Use\\w+GC", c(own, Sys.getenv(c("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS")))))
  printed <- tempfile()
  on.exit(unlink(printed))
  done <- processx::run(
    java,
    c(
      "-Xlog:disable", "-XX:-UsePerfData", if (!has_collector) "-XX:+UseSerialGC",
      # Should Java crash, its log stays out of the user's folder.
      paste0("-XX:ErrorFile=", file.path(tempdir(), "hs_err_pid%p.log")),
      paste0("-Dbimm.terminal=", tolower(watched)), own, "-jar", jar, words
    ),
    error_on_status = FALSE, stdout = printed, encoding = "UTF-8",
    stderr_callback = function(text, process) {
      if (grepl("\r", text)) message(gsub("bimm: .*", "", text), appendLF = FALSE)
    }
  )
  text <- paste(readLines(printed, encoding = "UTF-8", warn = FALSE), collapse = "\n")
  if (!done$status %in% c(0, 3) || !nzchar(text)) fail(explain(paste(done$stderr, text)))
  structure(text, remarks = sub("^bimm: ", "", grep("^bimm: ", strsplit(done$stderr, "[\r\n]")[[1]], value = TRUE)))
}

explain <- function(complaint) {
  complaint <- trimws(sub("(?s).*\r(?!\n)", "", complaint, perl = TRUE))
  if (grepl("UnsupportedClassVersionError|Unrecognized option: -Xlog", complaint)) {
    "This Java is too old: install JDK 17 or later, and set JAVA_HOME to it."
  } else if (grepl("Could not create the Java Virtual Machine|initialization of VM", complaint)) {
    paste0("Java did not start (", gsub("\\s*\n\\s*", "; ", sub("\\s*Error: Could not create.*", "", complaint)), "): check BIMM_JAVA_OPTS.")
  } else {
    in_r_terms(gsub("(^|\n)bimm: ", "\\1", sub("\nRun 'bimm.*", "", complaint)))
  }
}

# Turns --switch-covariates into `switch_covariates`. Quoted text and lists of labels are the user's own, and stay as they are.
in_r_terms <- function(text) {
  # An R object reached Java as a temporary file, which is named after its argument.
  text <- gsub(paste0("\\Q", tempdir(), "\\E[/\\\\]+bimm[0-9a-f]+[/\\\\](\\w+)\\.csv"), "`\\1`", text, perl = TRUE)
  found <- gregexpr("(?:\"[^\"]*\"|has the labels .*?(?:: |, but ))(*SKIP)(*FAIL)|(?<![\\w-])--[a-z][a-z0-9-]*", text, perl = TRUE)
  regmatches(text, found) <- lapply(regmatches(text, found), function(flags) {
    sprintf("`%s`", gsub("-", "_", substring(flags, 3)))
  })
  text
}
