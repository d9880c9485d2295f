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
    # Slurm sets the first only for --cpus-per-task, and not for --exclusive.
    threads=${SLURM_CPUS_PER_TASK:-${SLURM_CPUS_ON_NODE:-1}}
    exec "$sisr" sweep --config "$2" --out "$3/shard-$SLURM_ARRAY_TASK_ID" --shard "$SLURM_ARRAY_TASK_ID/$4" --threads "$threads"
    ;;
  --merge)
    exec "$sisr" merge "$3"/shard-*/ --config "$2" --shards "$4" --out "$3"
    ;;
esac

if (($# < 3)) || [[ ! -f $1 || ! $3 =~ ^[1-9][0-9]*$ ]]; then
  echo "usage: sweep.sbatch CONFIG OUT SHARDS [sbatch options]" >&2
  exit 2
fi

# The jobs read a checked copy, so that a later edit of the config cannot reach them.
settings=$("$sisr" sweep --config "$1" --check)
mkdir -p "$2/logs"
out=$(realpath "$2") shards=$3
config=$out/logs/submitted-$(sha256sum <<<"$settings" | cut -c1-12).json
[[ -s $config ]] || printf '%s\n' "$settings" >"$config"
shift 3

# Slurm reads % in a log's name as a pattern.
logs=${out//%/%%}/logs
array=$(sbatch --parsable "$@" --array="0-$((shards - 1))" --output="$logs/shard-%a.log" "$0" --shard "$config" "$out" "$shards")
# The merge also runs after a failure, and then names the shards that are missing.
sbatch "$@" --cpus-per-task=1 --dependency="afterany:${array%%;*}" --output="$logs/merge.log" "$0" --merge "$config" "$out" "$shards"
