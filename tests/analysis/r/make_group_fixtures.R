# Makes up tables with between-subject factors, and stores afex's tests of them:
# Rscript make_group_fixtures.R, in this folder.
source("afex_table.R")
set.seed(12)

designs <- list(
  between_only = list(sizes = c(5, 9, 7, 4, 6, 8), within = list(),
                      between = list(hand = c("left", "right"), tool = c("a", "b", "c"))),
  mixed = list(sizes = c(4, 7, 5), between = list(group = c("a", "b", "c")),
               within = list(task = c("w", "x", "y", "z"))),
  mixed_four_way = list(sizes = c(6, 4, 5, 8), repeats = TRUE,
                        between = list(group = c("a", "b"), hand = c("left", "right")),
                        within = list(task = c("x", "y", "z"), size = c("s", "m", "l")))
)

for (name in names(designs)) {
  design <- designs[[name]]
  groups <- expand.grid(design$between)
  people <- groups[rep(seq_len(nrow(groups)), design$sizes), , drop = FALSE]
  people$participant <- seq_len(nrow(people))
  d <- if (length(design$within)) merge(people, expand.grid(design$within)) else people
  if (isTRUE(design$repeats)) d <- d[rep(seq_len(nrow(d)), sample(1:3, nrow(d), TRUE)), ]
  factors <- c(names(design$between), names(design$within))
  cell <- as.integer(interaction(d[factors]))
  spread <- runif(max(cell), 0.5, 2)  # unequal, so that sphericity fails
  d$score <- round(rnorm(max(cell))[cell] + rnorm(nrow(people))[d$participant] +
                     rnorm(nrow(d), 0, spread[cell]), 4)
  write.csv(d, paste0(name, ".csv"), row.names = FALSE, quote = FALSE)
  store(paste0(name, ".json"), d, "participant", "score", names(design$between), names(design$within))
}
