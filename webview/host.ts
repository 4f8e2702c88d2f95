import { useState } from 'react';
import type { FromView, Spot, ToView, ViewCommand } from '../src/extension/shared/protocol';
import { Transport } from '../src/extension/shared/transport';

const api = acquireVsCodeApi<Record<string, unknown>>();

export const host = new Transport<ToView, FromView>(
  {
    post: (message) => api.postMessage(message),
    listen(listener) {
      const receive = (event: MessageEvent<unknown>): void => {
        if (event.origin === window.origin) listener(event.data);
      };
      window.addEventListener('message', receive);
      return () => window.removeEventListener('message', receive);
    },
  },
  // Only the extension of the same build can post from this origin, so the envelope is all there is to check.
  (message) =>
    typeof message === 'object' && message && 'type' in message ? (message as ToView) : undefined,
);

export function run(command: ViewCommand): void {
  host.send({ type: 'command', command });
}

export function spotOf({ file, line, column }: Spot): Spot {
  return { file, line, column };
}

/** A switch that outlives the page, which the editor discards whenever the view is hidden. */
export function useRemembered(key: string, initial: boolean): [boolean, (value: boolean) => void] {
  const [value, setValue] = useState(() => {
    const stored = api.getState()?.[key];
    return typeof stored === 'boolean' ? stored : initial;
  });
  const remember = (next: boolean): void => {
    api.setState({ ...api.getState(), [key]: next });
    setValue(next);
  };
  return [value, remember];
}
