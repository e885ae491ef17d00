// Functions cannot cross to another thread, so a worker loads specs and libraries again from their sources.

import type { Spec } from '../circuit/spec.ts';
import { type Design, loadDesign } from '../design/design.ts';
import { loadLibraries } from '../design/libraries.ts';
import type { Perform } from '../support/threads.ts';
import { prepareReferenceCheck, type ReferenceSetup } from '../verify/by-reference.ts';
import { type MeasureJob, prepareMeasuring } from './measure-all.ts';

export async function prepareCheckFromOrigin(
  setup: ReferenceSetup & { readonly origin: NonNullable<Design['origin']> },
): Promise<Perform<unknown>> {
  const { spec } = await loadDesign(setup.origin.text, setup.origin.options);
  return prepareReferenceCheck(spec as Spec, setup);
}

export async function prepareMeasuringFromSources(setup: {
  readonly sources: readonly string[];
  readonly jobs: readonly MeasureJob[];
}): Promise<Perform<unknown>> {
  return prepareMeasuring(await loadLibraries(setup.sources), setup.jobs);
}
