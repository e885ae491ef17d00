import { blameUserModule } from '../load/modules/user-module.ts';
import { InputError } from '../support/errors.ts';

export { OscillationError } from '../sim/events/event-driven.ts';

/** What was thrown as bad input, if it is that. A fault in a user's circuit module is. */
export const asInputError = (thrown: unknown): InputError | undefined =>
  thrown instanceof InputError ? thrown : blameUserModule(thrown);
