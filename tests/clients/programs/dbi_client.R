# See ../support/client-suite.ts. The command `eval CODE` runs R with the connection `db`, and prints the frame that results.
library(DBI)
options(warn = 2)

arguments <- commandArgs(trailingOnly = TRUE)
command <- arguments[1]
argument <- arguments[3]
zone <- "Asia/Shanghai"

# R's own format cuts a fraction that a double holds as a little less.
moment_text <- function(column) {
  milliseconds <- round(as.numeric(column) * 1000)
  paste0(format(.POSIXct(milliseconds %/% 1000, zone), "%Y-%m-%d %H:%M:%S"), sprintf(".%03d", milliseconds %% 1000))
}

as_text <- function(column) {
  text <- if (is.list(column)) vapply(column, paste, "", collapse = "")
    else if (inherits(column, "POSIXct")) moment_text(column)
    else if (is.logical(column)) as.character(as.integer(column))
    else if (is.double(column) && !is.object(column)) sprintf("%.17g", column)
    else as.character(column)
  ifelse(is.na(column), "\\N", text)
}

show <- function(frame) writeLines(do.call(paste, c(unname(lapply(frame, as_text)), sep = "\t")))

parse_column <- function(cells, type) {
  bytes <- function(hex) if (!is.na(hex)) as.raw(strtoi(regmatches(hex, gregexpr("..", hex))[[1]], 16))
  switch(type,
    BLOB = blob::new_blob(lapply(unname(cells), bytes)),
    BOOLEAN = cells == "1",
    DATE = as.Date(cells),
    # odbc cuts the fraction, which a double may hold as a little less.
    DATETIME = as.POSIXct(cells, zone, format = "%Y-%m-%d %H:%M:%OS") + 0.0005,
    DOUBLE = , FLOAT = as.double(cells),
    INT32 = as.integer(cells),
    INT64 = , TIMESTAMP = bit64::as.integer64(cells),
    cells
  )
}

read_input <- function() {
  frame <- read.delim(file("stdin"), colClasses = "character", quote = "", na.strings = "\\N", check.names = FALSE)
  types <- names(frame)
  names(frame) <- c("time", paste0("c_", tolower(sub("DATETIME", "TIMESTAMP", types[-1]))))
  for (i in seq_along(types)) frame[[i]] <- parse_column(frame[[i]], types[i])
  frame
}

# As a parameter, an integer64 would be sent as the double that has its bits.
read_parameters <- function() unname(lapply(read_input(), function(cells) if (bit64::is.integer64(cells)) as.character(cells) else cells))

db <- dbConnect(odbc::odbc(), .connection_string = arguments[2], timezone = zone, timezone_out = zone)
result <- switch(command,
  read = dbGetQuery(db, argument),
  write = dbExecute(db, argument, params = read_parameters()),
  dbAppendTable = dbAppendTable(db, Id(sub("[.][^.]*$", "", argument), sub(".*[.]", "", argument)), read_input()),
  eval = eval(parse(text = argument)),
  stop(command)
)
if (is.data.frame(result)) show(result)
dbDisconnect(db)
