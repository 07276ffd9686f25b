# Writes afex's data sets as they are, each with afex's tests of it.
# Rscript export_afex_data.R, in this folder, remakes the five small ones in afex/.
# Rscript export_afex_data.R FOLDER writes all eleven there; see README.md.
source("afex_table.R")

designs <- list(
  md_12.1 = list("id", "rt", NULL, c("angle", "noise")),
  md_15.1 = list("id", "iq", NULL, "timecat"),
  md_16.1 = list("id", "severity", "sex", NULL),
  md_16.4 = list("obs", "induct", "cond", NULL),
  obk.long = list("id", "value", c("treatment", "gender"), c("phase", "hour")),
  fhch2010 = list("id", "log_rt", "task", c("density", "frequency", "length", "stimulus")),
  ks2013.3 = list("id", "response", "condition", c("believability", "validity")),
  laptop_urry = list("pid", "overall", c("condition", "talk"), NULL),
  sk2011.1 = list("id", "response", "instruction", c("inference", "plausibility")),
  sk2011.2 = list("id", "response", "instruction", c("validity", "what", "type")),
  stroop = list("pno", "rt", "study", c("condition", "congruency"))
)
folder <- commandArgs(TRUE)[1]
if (is.na(folder)) {
  folder <- "afex"
  designs <- designs[1:5]
}
dir.create(folder, showWarnings = FALSE)

for (name in names(designs)) {
  d <- get(data(list = name, package = "afex"))
  write.csv(d, file.path(folder, paste0(name, ".csv")))
  # Each sex numbers its own therapists, which dbstudy works out and afex must be told.
  if (name == "md_16.1") d$id <- interaction(d$id, d$sex)
  do.call(store, c(list(file.path(folder, paste0(name, ".json")), d), designs[[name]]))
}
