/** A study to be run as a Slurm job array. */
export interface Batch {
  /** The program, and the arguments of a plain run. */
  readonly program: readonly string[];
  readonly args: readonly string[];
  /** The arguments of `merge` that say where its result goes, and how. */
  readonly mergeArgs: readonly string[];
  readonly shards: number;
  readonly workingFolder: string;
  readonly shardFolder: string;
}

/** Any text as one word of a shell. */
const quote = (text: string): string =>
  /^[\w@%+:,./-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;
const words = (list: readonly string[]): string => list.map(quote).join(' ');

/** One script is all three: it submits itself, runs a shard as each task of the array, and then merges. */
export function slurmScript({ program, args, mergeArgs, shards, workingFolder, shardFolder }: Batch): string {
  return `#!/usr/bin/env bash
#SBATCH --job-name=rnsgate
#SBATCH --array=1-${shards}
# Submit this with sbatch. If it is interrupted, submit it again: finished work is kept.
set -euo pipefail
if [ -z "\${SLURM_ARRAY_TASK_ID:-}" ] && [ "\${1:-}" != merge ]; then exec sbatch "$@" "$0"; fi

script=$(realpath "$0")
cd ${quote(workingFolder)}
rnsgate=(${words(program)})
shards=${quote(shardFolder)}

if [ "\${1:-}" = merge ]; then
  exec "\${rnsgate[@]}" merge "$shards"/*-of-${shards}.json ${words(mergeArgs)}
fi

if [ "$SLURM_ARRAY_TASK_ID" = "$SLURM_ARRAY_TASK_MIN" ]; then
  # sbatch takes none of these from the job that calls it.
  sbatch --job-name=rnsgate-merge --array=0 --dependency="afterany:$SLURM_ARRAY_JOB_ID" \\
    \${SLURM_JOB_ACCOUNT:+"--account=$SLURM_JOB_ACCOUNT"} \${SLURM_JOB_PARTITION:+"--partition=$SLURM_JOB_PARTITION"} \\
    \${SLURM_JOB_QOS:+"--qos=$SLURM_JOB_QOS"} \${SLURM_JOB_RESERVATION:+"--reservation=$SLURM_JOB_RESERVATION"} \\
    "$script" merge || echo "The merge was not submitted. When the array has ended, run: bash SCRIPT merge" >&2
fi
mkdir -p -- "$shards"
exec "\${rnsgate[@]}" ${words(args)} \\
  --threads "\${SLURM_CPUS_PER_TASK:-1}" --shard "$SLURM_ARRAY_TASK_ID/${shards}" \\
  --output="$shards/$SLURM_ARRAY_TASK_ID-of-${shards}.json"
`;
}
