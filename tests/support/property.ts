/** fast-check parameters: seeded and quick, or as FUZZ (a multiplier) and SEED ask. */
export function seeded(numRuns = 100) {
  return {
    seed: Number(process.env.SEED ?? 1),
    numRuns: numRuns * Number(process.env.FUZZ ?? 1)
  };
}
