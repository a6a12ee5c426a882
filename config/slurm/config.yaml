# A Snakemake profile:  ./run -- --profile config/slurm
# It needs `pip install snakemake-executor-plugin-slurm`, and a checkout that the nodes share.
# It has not been tried on a SLURM cluster.
executor: slurm
jobs: 6
cores: 48
latency-wait: 60
default-resources:
  runtime: 30 # minutes
  mem_mb: 2000
  # slurm_account: ...
  # slurm_partition: ...
