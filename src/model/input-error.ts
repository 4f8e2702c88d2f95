/** The user's input is at fault, and the message alone tells them why. Anything else thrown is a bug. */
export class InputError extends Error {
  override readonly name = 'InputError';
}
