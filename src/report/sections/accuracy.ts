import type { Accuracy } from '../../study/measure/accuracy.ts';
import type { Fact } from '../document.ts';
import { plural } from '../figures.ts';

export function accuracyFact({ mean, rms, least, most, vectors }: Accuracy): Fact {
  const [average, spread, low, high] = [mean, rms, least, most].map((error) => error.toFixed(2));
  return [
    'Error',
    `against the ideal value: mean ${average}, RMS ${spread}, from ${low} to ${high} (${plural(vectors, 'random input')})`,
  ];
}
