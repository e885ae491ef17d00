import type { Spec } from '../circuit/spec.ts';
import { type Design, loadDesign } from '../design/design.ts';
import type { Perform } from '../support/threads.ts';
import { prepareReferenceCheck, type ReferenceSetup } from '../verify/by-reference.ts';

/** Functions cannot cross to another thread, so a worker loads the design again for its spec. */
export async function prepareCheckFromOrigin(
  setup: ReferenceSetup & { readonly origin: NonNullable<Design['origin']> },
): Promise<Perform<unknown>> {
  const { spec } = await loadDesign(setup.origin.text, setup.origin.options);
  return prepareReferenceCheck(spec as Spec, setup);
}
