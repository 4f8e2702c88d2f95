/** A result type with two valid rows of eight, and its users. */
export function reply(name = 'Reply'): string {
  return `export interface ${name} {
  ok: boolean;
  body?: string;
  error?: string;
}

export function ask${name}(question: string): ${name} {
  if (question === '') return { ok: false, error: 'no question' };
  return { ok: true, body: question };
}
`;
}

export const REPLY_USER = `import { askReply } from './reply';

const reply = askReply('why');
export const size = reply.ok ? reply.body!.length : reply.error!.length;
`;

/** A state in which `fail` forgets to reset `isLoading`. */
export const LEAKY = `export interface Orders {
  isLoading: boolean;
  isError: boolean;
  orders?: string[];
}

export const none: Orders = { isLoading: false, isError: false };
export const request = (): Orders => ({ isLoading: true, isError: false });
export const receive = (orders: string[]): Orders => ({ isLoading: false, isError: false, orders });
export const giveUp = (): Orders => ({ isLoading: false, isError: true });

export function fail(state: Orders): Orders {
  return state.isLoading ? { ...state, isError: true } : state;
}
`;
