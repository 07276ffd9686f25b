# Stores lmerTest's tests of tables with shared stimuli: Rscript make_mixed_fixtures.R, in this folder.
suppressMessages(library(lmerTest))
set.seed(7)
options(contrasts = c("contr.sum", "contr.poly"))
exact <- lmerControl(optimizer = "bobyqa", optCtrl = list(rhoend = 1e-10, maxfun = 1e5))

fit <- function(d, measure, factors, terms) {
  random <- paste0("(1|", terms, ")")
  suppressMessages(lmer(reformulate(c(paste(factors, collapse = "*"), random), measure), d,
                        control = exact))
}

# `models` gives the random terms for each effect.
tests <- function(d, measure, factors, models) {
  do.call(rbind, lapply(unique(models), function(terms) {
    effects <- names(Filter(function(each) identical(each, terms), models))
    a <- anova(fit(d, measure, factors, terms))[effects, ]
    data.frame(measure, effect = effects, F_mixed = a$`F value`, df2_mixed = a$DenDF,
               p_mixed = a$`Pr(>F)`, random_terms = paste0("(1|", terms, ")", collapse = " + "))
  }))
}

# Study 1's shared pool, where each stimulus keeps its distortion and inspection.
d <- read.csv("../cases/null-stimulus.csv", stringsAsFactors = TRUE)
factors <- c("technique", "distortion", "inspection")
own <- c("participant", paste0("participant:", factors))
models <- list(
  technique = c(own, "stimulus"), distortion = c(own, "stimulus"), inspection = c(own, "stimulus"),
  `technique:distortion` = c(own, "participant:technique:distortion", "stimulus"))
pool <- do.call(rbind, lapply(c("f1", "time_s"), function(m) tests(d, m, factors, models)))

# Two groups of unequal size meet the same 12 stimuli with each tool, and a tenth is missing.
d <- expand.grid(participant = 1:11, tool = c("a", "b", "c"), stimulus = 1:12)
d$group <- ifelse(d$participant <= 4, "new", "old")
noise <- function(sd, ...) { unit <- as.integer(interaction(...)); rnorm(max(unit), 0, sd)[unit] }
d$score <- with(d, round(0.5 * (tool == "b") + noise(0.7, participant) + noise(1, stimulus) +
  noise(0.4, participant, tool) + noise(0.4, stimulus, tool) + noise(0.3, stimulus, group) +
  rnorm(nrow(d)), 3))
d <- d[runif(nrow(d)) > 0.1, ]
write.csv(d, "crossed.csv", row.names = FALSE, quote = FALSE)
d[1:4] <- lapply(d[1:4], factor)
base <- c("participant", "participant:tool", "stimulus")
crossed <- tests(d, "score", c("group", "tool"), list(
  group = c(base, "stimulus:group"), tool = c(base, "stimulus:tool"),
  `group:tool` = c(base, "stimulus:group", "stimulus:tool", "stimulus:group:tool")))

pairs <- do.call(rbind, combn(levels(d$tool), 2, simplify = FALSE, function(pair) {
  part <- droplevels(d[d$tool %in% pair, ])
  test <- coef(summary(fit(part, "score", c("group", "tool"), c(base, "stimulus:tool"))))["tool1", ]
  data.frame(a = pair[1], b = pair[2], mean_difference = 2 * test[[1]], df = test[["df"]],
             t = test[["t value"]], p = test[["Pr(>|t|)"]])
}))

jsonlite::write_json(list(pool = pool, crossed = crossed, pairs = pairs), "lmertest.json",
                     digits = I(8), dataframe = "columns")
