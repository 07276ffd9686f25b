# Makes up trial tables and stores what R says about them: Rscript make_fixtures.R, in this folder.
suppressMessages(library(afex))
set.seed(20220117)

four <- c("data_driven", "m_ball", "similarity", "distortion_aware")
distortions <- c("low", "high_mn", "high_fn")
designs <- list(
  one_factor = list(n = 10, levels = list(technique = c(four, "lasso"))),
  two_by_two = list(n = 6, levels = list(technique = four[3:4], inspection = c("none", "both"))),
  pilot = list(n = 4, levels = list(technique = four, distortion = distortions)),
  two_people = list(n = 2, levels = list(technique = four[1:3], points = c(50, 100))),
  three_factors = list(n = 14, levels = list(
    technique = four[2:4], distortion = distortions, points = c(50, 100))),
  repeats = list(n = 5, repeats = 3, levels = list(
    technique = four[2:4], inspection = c("none", "both")))
)

make_trials <- function(design) {
  cells <- expand.grid(design$levels)
  cells <- cells[rep(seq_len(nrow(cells)), max(1, design$repeats)), , drop = FALSE]
  techniques <- length(design$levels$technique)
  per_block <- nrow(cells) / techniques
  effect <- rnorm(nrow(cells), 0, 0.12)
  spread <- runif(nrow(cells), 0.03, 0.15)  # unequal, so that sphericity fails
  do.call(rbind, lapply(seq_len(design$n), function(i) {
    block <- (as.integer(cells$technique) + i) %% techniques + 1
    trial <- (block - 1) * per_block + ave(runif(nrow(cells)), block, FUN = rank)
    f1 <- 0.75 + effect + rnorm(1, 0, 0.04) + rnorm(nrow(cells), 0, spread)
    time_s <- exp(3 - effect - 0.03 * trial + rnorm(1, 0, 0.2) + rnorm(nrow(cells), 0, 0.15))
    # One decimal of F1 gives Friedman's test ties where there is one factor.
    data.frame(participant = sprintf("P%02d", i), cells, block, trial,
               f1 = round(pmin(1, pmax(0, f1)), if (per_block == 1) 1 else 3),
               time_s = round(time_s, 2))
  }))
}

rm_anova <- function(d, measure, factors) {
  fit <- aov_ez("participant", measure, d, within = factors, fun_aggregate = mean)
  plain <- suppressWarnings(anova(fit, correction = "none", es = c("pes", "ges")))
  s <- suppressWarnings(summary(fit))
  pick <- function(table, column) {
    if (length(table) == 0) return(NA)
    unname(unclass(table)[match(rownames(plain), rownames(table)), column])
  }
  eps_gg <- pick(s$pval.adjustments, 1)
  # Where no effect has an epsilon, the summary gives 0 for each corrected p, not NA.
  p_gg <- ifelse(is.na(eps_gg), NA, pick(s$pval.adjustments, 2))
  # afex needs an inverse for epsilon. Where it has none, take it from the contrasts' traces.
  cells <- fit$data$wide[-1]
  for (i in which(is.na(eps_gg) & plain$`num Df` > 1)) {
    model <- model.matrix(reformulate(paste(factors, collapse = "*")), fit$data$idata,
                          contrasts.arg = sapply(factors, function(x) "contr.poly", simplify = FALSE))
    v <- cov(as.matrix(cells) %*% model[, attr(model, "assign") == i])
    eps_gg[i] <- sum(diag(v))^2 / (ncol(v) * sum(v^2))
    p_gg[i] <- pf(plain$F[i], eps_gg[i] * plain$`num Df`[i], eps_gg[i] * plain$`den Df`[i],
                  lower.tail = FALSE)
  }
  data.frame(measure, effect = rownames(plain), df1 = plain$`num Df`, df2 = plain$`den Df`,
             F = plain$F, p = plain$`Pr(>F)`, eta2_p = plain$pes, eta2_g = plain$ges, eps_gg, p_gg,
             mauchly_w = pick(s$sphericity.tests, 1), mauchly_p = pick(s$sphericity.tests, 2))
}

person_means <- function(d, measure, factor) tapply(d[[measure]], d[c("participant", factor)], mean)

each <- function(values, f) do.call(rbind, lapply(values, f))

pairs_of <- function(d, measure, factor) {
  m <- person_means(d, measure, factor)
  pairs <- combn(colnames(m), 2, simplify = FALSE)
  out <- each(pairs, function(pair) {
    x <- m[, pair[1]]; y <- m[, pair[2]]
    test <- t.test(x, y, paired = TRUE)
    wide <- t.test(x, y, paired = TRUE, conf.level = 1 - 0.05 / length(pairs))$conf.int
    data.frame(measure, factor, a = pair[1], b = pair[2], t = test$statistic, df = test$parameter,
               p = test$p.value, mean_difference = test$estimate, ci_low = test$conf.int[1],
               ci_high = test$conf.int[2], ci_low_bonferroni = wide[1],
               ci_high_bonferroni = wide[2], cohens_dz = mean(x - y) / sd(x - y))
  })
  cbind(out, p_bonferroni = p.adjust(out$p, "bonferroni"))
}

# Calls f(place, rows of one level, remaining factors) for each split of a significant interaction.
follow <- function(d, tests, f) {
  p <- ifelse(is.na(tests$p_gg), tests$p, tests$p_gg)
  each(which(p < 0.05 & grepl(":", tests$effect)), function(i) {
    factors <- strsplit(tests$effect[i], ":")[[1]]
    each(factors, function(within) each(levels(d[[within]]), function(level) {
      place <- data.frame(measure = tests$measure[i], interaction = tests$effect[i], within, level)
      f(place, droplevels(d[d[[within]] == level, ]), setdiff(factors, within))
    }))
  })
}

answers <- function(d, factors) {
  d[factors] <- lapply(d[factors], factor)
  d$log_time <- log(d$time_s)
  measures <- c("f1", "time_s")
  by_factor <- function(f) each(measures, function(m) each(factors, function(x) f(d, m, x)))
  tests <- each(measures, function(m) rm_anova(d, m, factors))
  list(
    anova = tests,
    anova_log_time = rm_anova(d, "log_time", factors),
    posthoc = by_factor(pairs_of),
    ratios = each(factors, function(x) with(pairs_of(d, "log_time", x), data.frame(
      factor, a, b, p_bonferroni, ratio = exp(mean_difference),
      ci_low_bonferroni = exp(ci_low_bonferroni), ci_high_bonferroni = exp(ci_high_bonferroni)))),
    followups = follow(d, tests, function(place, part, rest) {
      test <- tail(rm_anova(part, place$measure, rest), 1)
      between <- anova(lm(reformulate(paste(rest, collapse = "*"), place$measure), part))
      cbind(place, test[c("effect", "df1", "df2", "F", "p", "eps_gg", "p_gg", "eta2_p")],
            trial_level_df2 = between["Residuals", "Df"],
            trial_level_F = between[test$effect, "F value"],
            trial_level_p = between[test$effect, "Pr(>F)"])
    }),
    followup_posthoc = follow(d, tests, function(place, part, rest) {
      if (length(rest) == 1) cbind(place, pairs_of(part, place$measure, rest)[-1], row.names = NULL)
    }),
    friedman = by_factor(function(d, measure, factor) {
      test <- friedman.test(round(person_means(d, measure, factor), 10))
      data.frame(measure, factor, chi2 = test$statistic, df = test$parameter, p = test$p.value)
    }),
    means = each(measures, function(measure) {
      m <- person_means(d, measure, "technique")
      normed <- (m - rowMeans(m)) * sqrt(ncol(m) / (ncol(m) - 1))
      margin <- apply(normed, 2, function(x) diff(t.test(x)$conf.int) / 2)
      data.frame(measure, factor = "technique", level = colnames(m), mean = colMeans(m),
                 sd = apply(m, 2, sd), ci_low = pmax(0, colMeans(m) - margin),
                 ci_high = pmin(if (measure == "f1") 1 else Inf, colMeans(m) + margin),
                 median = tapply(d[[measure]], d$technique, median))
    }),
    order = if (nrow(d) > 12) each(measures, function(measure) {
      blocks <- aggregate(list(y = d[[measure]]), d[c("participant", "technique", "block")], mean)
      a <- anova(lm(y ~ participant + technique + factor(block), blocks))
      data.frame(measure, df1 = a$Df[3], df2 = a$Df[4], F = a$`F value`[3], p = a$`Pr(>F)`[3])
    }),
    learning = if (nrow(d) > 12 && length(factors) > 1) each(measures, function(measure) {
      cell <- interaction(d[factors])
      place <- ave(d$trial, d$participant, d$block, FUN = rank)
      fit <- lm(d[[measure]] ~ interaction(d$participant, d$block) + cell + place)
      test <- coef(summary(fit))["place", ]
      data.frame(measure, slope = test[1], t = test[3], p = test[4], df = fit$df.residual,
                 ci_low = confint(fit)["place", 1], ci_high = confint(fit)["place", 2])
    })
  )
}

for (name in names(designs)) {
  trials <- make_trials(designs[[name]])
  write.csv(trials, paste0(name, ".csv"), row.names = FALSE, quote = FALSE)
  tables <- Filter(Negate(is.null), answers(read.csv(paste0(name, ".csv")), names(designs[[name]]$levels)))
  tables <- lapply(tables, function(table) `rownames<-`(table, NULL))
  jsonlite::write_json(tables, paste0(name, ".json"), digits = I(10), na = "null", dataframe = "columns")
}
