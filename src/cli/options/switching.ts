import { oneOf, text } from './kinds.ts';

export const switchingOptions = {
  vectors: text('Simulate the vectors in this CSV file'),
  'delay-mode': oneOf('delay-mode', 'Whether cells swallow short pulses', ['inertial', 'transport']),
} as const;
