# The defaults. Lay your own over them with --configfile FILE or --config KEY=VALUE.

# Every path, sample and start of a fit draws its own stream from this.
seed: 2021

# Stop with an error, instead of marking results not_run, when a data file cannot be had.
require_data: false

# How much is computed: sized for a laptop. full.yaml has the papers' own counts.
budgets:
  ndovie:
    starts: 40 # of the refit
    prcc_samples: 1000
    paths: 10000 # for each row of Tables 7 and 8
    sampled_parameters: 200 # sets on which the theorems are checked
