# snakemake --workflow-profile slurm; see docs/cluster.md.
executor: slurm
jobs: 100
rerun-incomplete: true
scheduler: greedy
latency-wait: 60
quiet: [reason]
