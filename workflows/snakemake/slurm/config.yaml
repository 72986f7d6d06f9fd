# Add --partition or --account here if your cluster needs them.
cluster: >-
  sbatch --parsable --job-name multipfa-{rule} --cpus-per-task {threads} --mem {resources.mem_mb}
  --time {resources.minutes} --output .snakemake/slurm-%j.out
cluster-cancel: scancel
default-resources: [mem_mb=2000, minutes=120]
jobs: 100
keep-going: true
latency-wait: 60
