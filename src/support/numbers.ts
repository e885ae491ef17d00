/** Drops the noise that binary floating point leaves in sums of decimals. */
export function tidy(value: number): number {
  return Number(value.toPrecision(12));
}
