# See ../support/client-suite.ts.
library(RODBC)
options(warn = 2)

arguments <- commandArgs(trailingOnly = TRUE)
command <- arguments[1]
argument <- arguments[3]

as_text <- function(column) {
  if (is.list(column)) return(vapply(column, paste, "", collapse = ""))
  text <- if (is.double(column) && !is.object(column)) sprintf("%.17g", column) else as.character(column)
  ifelse(is.na(column), "\\N", text)
}

show <- function(frame) {
  if (!is.data.frame(frame)) stop(paste(frame, collapse = "\n"))
  writeLines(do.call(paste, c(unname(lapply(frame, as_text)), sep = "\t")))
}

read_input <- function() {
  frame <- read.delim(file("stdin"), colClasses = "character", quote = "", na.strings = "\\N", check.names = FALSE)
  types <- names(frame)
  names(frame) <- c("time", paste0("c_", tolower(sub("DATETIME", "TIMESTAMP", types[-1]))))
  for (i in which(types %in% c("DOUBLE", "FLOAT"))) frame[[i]] <- as.double(frame[[i]])
  for (i in which(types %in% c("BOOLEAN", "INT32"))) frame[[i]] <- as.integer(frame[[i]])
  frame
}

channel <- odbcDriverConnect(arguments[2])
switch(command,
  tables = show(sqlTables(channel, catalog = argument)[c("TABLE_CAT", "TABLE_NAME", "TABLE_TYPE")]),
  # Without as.is, R guesses each column's type from its text, and rounds large integers.
  read = show(sqlQuery(channel, argument, as.is = TRUE)),
  sqlSave = invisible(sqlSave(channel, read_input(), sub(".*[.]", "", argument), append = TRUE, rownames = FALSE)),
  stop(command)
)
close(channel)
