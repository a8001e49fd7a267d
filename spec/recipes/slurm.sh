#!/bin/bash
# One shard of `trigsat batch` for each task of a job array, written to FOLDER/I. Always submit the whole array:
#
#     sbatch --array=1-N slurm.sh FOLDER PATH... [OPTIONS OF trigsat batch]
#
# Each CPU runs one problem at a time. It has 4096 MiB by default, and some room to notice that limit.
#SBATCH --job-name=trigsat
#SBATCH --cpus-per-task=4
#SBATCH --mem-per-cpu=6500M
#SBATCH --time=04:00:00
#SBATCH --requeue
set -euo pipefail

index=${SLURM_ARRAY_TASK_ID:?submit this with sbatch --array=1-N}
exec trigsat batch --out "${1:?name a folder for the shards}/$index" --shard "$index/$SLURM_ARRAY_TASK_COUNT" \
  --jobs "$SLURM_CPUS_PER_TASK" "${@:2}"
