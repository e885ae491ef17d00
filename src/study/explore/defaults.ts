export const EXPLORE_DEFAULTS = { workload: 'mac', maxModuli: 6, keep: 12 } as const;
