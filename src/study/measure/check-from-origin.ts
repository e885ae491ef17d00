import { type Design, loadDesign } from '../../load/design.ts';
import type { Spec } from '../../spec/spec.ts';
import type { Perform } from '../../support/threads.ts';
import { prepareReferenceCheck, type ReferenceSetup } from '../../verify/by-reference.ts';

/** Functions cannot cross to another thread, so a worker loads the design again for its spec. */
export async function prepareCheckFromOrigin(
  setup: ReferenceSetup & { readonly origin: NonNullable<Design['origin']> },
): Promise<Perform<unknown>> {
  const { spec } = await loadDesign(setup.origin.text, setup.origin.options);
  return prepareReferenceCheck(spec as Spec, setup);
}
