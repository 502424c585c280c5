# See ../support/client-suite.ts. The further command `eval CODE` runs R with the connection `db`, and prints a frame that results.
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
    DATETIME = as.POSIXct(cells, zone, format = "%Y-%m-%d %H:%M:%OS"),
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

last_name <- function(name) sub(".*[.]", "", name)
table_id <- function(name) Id(catalog = sub("[.][^.]*$", "", name), table = last_name(name))

db <- dbConnect(odbc::odbc(), .connection_string = arguments[2], timezone = zone, timezone_out = zone)
result <- switch(command,
  tables = odbc:::connection_sql_tables(db@ptr, catalog_name = argument)[c("table_catalog", "table_name", "table_type")],
  read = dbGetQuery(db, argument),
  filter = dbGetQuery(db, argument, params = unname(as.list(read_input()))),
  write = dbExecute(db, argument, params = unname(as.list(read_input()))),
  dbAppendTable = dbAppendTable(db, table_id(argument), read_input()),
  dbWriteTable = dbWriteTable(db, last_name(argument), read_input()),
  eval = eval(parse(text = argument)),
  stop(command)
)
if (is.data.frame(result)) show(result)
dbDisconnect(db)
