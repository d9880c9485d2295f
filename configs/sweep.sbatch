#!/usr/bin/env bash
#SBATCH --job-name=sisr
#SBATCH --ntasks=1
#
# Runs a sweep as a job array, and merges it in a job that depends on the array. Start it on the login node:
#   configs/sweep.sbatch CONFIG OUT SHARDS [sbatch options, such as --cpus-per-task=8 --time=2:00:00]
# Set SISR if the tool is not on the PATH. After a failure or a time-out, run it again: finished points are kept.
set -euo pipefail
sisr=${SISR:-sisr}

case ${1:-} in
  --shard)
    exec "$sisr" sweep --config "$2" --out "$3/shard-$SLURM_ARRAY_TASK_ID" --shard "$SLURM_ARRAY_TASK_ID/$4" --threads "${SLURM_CPUS_PER_TASK:-1}"
    ;;
  --merge)
    exec "$sisr" merge "$2"/shard-*/ --out "$2"
    ;;
esac

if (($# < 3)) || [[ ! -f $1 || ! $3 =~ ^[1-9][0-9]*$ ]]; then
  echo "usage: sweep.sbatch CONFIG OUT SHARDS [sbatch options]" >&2
  exit 2
fi
mkdir -p "$2/logs"
config=$(realpath "$1") out=$(realpath "$2") shards=$3
shift 3
array=$(sbatch --parsable "$@" --array="0-$((shards - 1))" --output="$out/logs/shard-%a.log" "$0" --shard "$config" "$out" "$shards")
# The merge also runs after a failure, and then names the shards that are missing.
sbatch "$@" --cpus-per-task=1 --dependency="afterany:${array%%;*}" --output="$out/logs/merge.log" "$0" --merge "$out"
