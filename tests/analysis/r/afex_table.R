# Stores a design and afex's type III tests of it.
suppressMessages(library(afex))

store <- function(path, d, id, measure, between = NULL, within = NULL) {
  fit <- suppressMessages(suppressWarnings(aov_ez(
    id, measure, d, between = between, within = within, fun_aggregate = mean, na.rm = TRUE)))
  plain <- suppressWarnings(anova(fit, correction = "none", es = c("pes", "ges")))
  corrected <- suppressWarnings(anova(fit, correction = "GG"))
  tests <- data.frame(
    effect = rownames(plain), df1 = plain$`num Df`, df2 = plain$`den Df`, F = plain$F,
    p = plain$`Pr(>F)`, eta2_p = plain$pes, eta2_g = plain$ges, df1_reported = corrected$`num Df`,
    df2_reported = corrected$`den Df`, p_reported = corrected$`Pr(>F)`)
  design <- list(participant = jsonlite::unbox(id), measure = jsonlite::unbox(measure),
                 between = as.character(between), factors = as.character(within))
  jsonlite::write_json(list(design = design, anova = tests), path, digits = I(10),
                       dataframe = "columns")
}
