import type { Library } from '../../library/library.ts';
import type { CheckOptions } from '../../study/check.ts';
import type { ValuesOf } from '../command.ts';

export const verifyOptions = {
  exhaustive: { type: 'boolean', describe: 'Try every valid input, however long that takes' },
} as const;

export async function verifySettings(
  values: Partial<ValuesOf<typeof verifyOptions>>,
  _library: Library,
): Promise<CheckOptions> {
  return { exhaustive: values.exhaustive };
}
