# Writes the files in this folder: Rscript make_files.R. It needs R's haven, LibreOffice Calc
# and the program readstat.
library(haven)

people <- data.frame(
  who = c("Zoë", "a \"b\"", "<c> & d", "e", "f"),
  exact = c(pi, 1 / 3, -1e-20 / 7, 123456789.123456789, NA),
  agree = c(1, 2, 9, 5, NA),
  score = c(1.234, 950, -99, -91, NA),
  code = c("007", "12", "3", "", "5"),
  born = as.Date(c("1990-02-28", "2024-02-29", NA, "1959-12-31", "2000-01-01")),
  seen = as.POSIXct("2024-03-01 13:05:09", tz = "UTC") + 3600 * (0:4),
  took = hms::hms(c(61, 3600, 45296, 5, 0)))

spss <- people
spss$agree <- labelled_spss(people$agree, c(never = 1, always = 5, refused = 9), na_values = 9)
spss$score <- labelled_spss(people$score, na_range = c(-99, -90))
write_sav(spss, "people.sav")
write_sav(spss, "people.zsav", compress = "zsav")
portable <- tempfile(fileext = ".sav")
write_sav(setNames(spss[c("agree", "score")], c("AGREE", "SCORE")), portable)
unlink("people.por")
system2("readstat", c(portable, "people.por"))

tagged <- people[names(people) != "took"]
tagged$agree <- labelled(c(1, 2, tagged_na("a"), 5, NA), c(never = 1, always = 5))
tagged$score[3:4] <- tagged_na("a", "z")
write_dta(tagged, "people.dta")
tagged$who[1] <- "Zoe"
write_dta(tagged, "people_12.dta", version = 12)

sas <- people
sas$agree[3] <- NA
sas$score[3:4] <- NA
write_sas(sas, "people.sas7bdat")
write_xpt(sas, "people.xpt")

# A workbook, as flat XML that LibreOffice saves in each format.
cell <- function(type, value, style = NULL, attribute = paste0(type, "-value")) {
  sprintf('<table:table-cell%s office:value-type="%s" office:%s="%s"/>',
          if (is.null(style)) "" else sprintf(' table:style-name="%s"', style), type, attribute, value)
}
empty <- "<table:table-cell/>"
number <- function(x, style = NULL) ifelse(is.na(x), empty, cell("float", x, style, "value"))
words <- function(x) {
  sprintf('<table:table-cell office:value-type="string"><text:p>%s</text:p></table:table-cell>',
          gsub("<", "&lt;", gsub("&", "&amp;", x)))
}
rows <- function(...) paste0("<table:table-row>", paste0(...), "</table:table-row>", collapse = "\n")
header <- function(...) rows(paste(words(c(...)), collapse = ""))
sheet <- function(name, ...) paste0('<table:table table:name="', name, '">', ..., "</table:table>")
style <- function(name, kind, ...) {
  paste0(sprintf('<number:%s-style style:name="n%s">', kind, name), ..., sprintf("</number:%s-style>", kind),
         sprintf('<style:style style:name="%s" style:family="table-cell" style:data-style-name="n%s"/>',
                 name, name))
}
spaces <- c(office = "office", table = "table", text = "text", style = "style", number = "datastyle")
writeLines(c(
  '<?xml version="1.0" encoding="UTF-8"?><office:document office:version="1.2"',
  sprintf(' xmlns:%s="urn:oasis:names:tc:opendocument:xmlns:%s:1.0"', names(spaces), spaces),
  ' office:mimetype="application/vnd.oasis.opendocument.spreadsheet"><office:automatic-styles>',
  style("year", "date", '<number:year number:style="long"/>'),
  style("clock", "time", "<number:hours/><number:text>:</number:text><number:minutes/>"),
  style("days", "number", '<number:number number:min-integer-digits="1"/><number:text> days</number:text>'),
  "</office:automatic-styles><office:body><office:spreadsheet>",
  sheet("People", header("who", "exact", "born", "took", "stay"),
        rows(words(people$who), number(c(3.14159265358979, 0.1, -1e-20, 1.234, NA)),
             cell("date", as.Date("2024-02-28") + 0:4, "year"),
             cell("time", sprintf("PT%02dH05M00S", 9:13), "clock"), number(c(3, 950, 4, -99, 2), "days"))),
  sheet("Q &amp; Ä", rows(empty), rows(empty), rows(empty, words("born"), words("x"), words("y")),
        rows(empty, cell("date", as.Date("2024-02-28") + c(0, 1, 1, 1), "year"),
             number(c(7, 2, 2, 2)), number(c(0.5, 2, 2, 2)))),
  sheet("Nothing", rows(empty)),
  "</office:spreadsheet></office:body></office:document>"), "book.fods")
for (type in c("xlsx", "ods", "xls")) {
  system2("soffice", c("--headless", "--convert-to", type, "book.fods"), env = "LD_LIBRARY_PATH=")
}
unlink("book.fods")
