import { expect, test } from 'vitest';
import type { FromEngine, ToEngine } from '../../src/engine/protocol';
import { Server } from '../../src/engine/server';
import { InputError } from '../../src/model/input-error';

const scan = (id: number, path: string): ToEngine => ({
  kind: 'request',
  id,
  call: { method: 'scan', params: { paths: [path] } },
});

/** Each scan takes three steps of 40 ms. `during` gives the messages that arrive in a step. */
function run(first: ToEngine, during: (step: string) => ToEngine[], swallows = false) {
  const events: string[] = [];
  const inbox: ToEngine[] = [];
  let time = 0;
  const send = (message: FromEngine) => {
    if (message.kind !== 'progress') events.push(`${message.kind} ${message.id}`);
  };
  const engine = {
    setUnsaved: (file) => events.push(`unsaved ${file}`),
    filesChanged() {},
    dispose() {},
    serve(
      {
        params: {
          paths: [path],
        },
      },
      onProgress,
    ) {
      if (path === 'missing') throw new InputError('missing');
      if (path === 'faulty') throw new TypeError('faulty');
      for (let done = 0; done < 3; done++) {
        time += 40;
        inbox.push(...during(`${path} ${done}`));
        try {
          onProgress({ phase: 'Scanning', done, total: 3 });
        } catch (error) {
          if (!swallows) throw error;
        }
      }
      events.push(`scanned ${path}`);
      return { findings: [], warnings: [] };
    },
  };
  new Server(
    { poll: () => inbox.shift(), send },
    () => engine,
    () => time,
  ).receive(first);
  return events;
}

function once(step: string, messages: ToEngine[]) {
  return (now: string) => (now === step ? messages.splice(0) : []);
}

test('a request that is cancelled stops at its next step, and one that waits never starts', () => {
  const messages: ToEngine[] = [
    scan(2, 'b.ts'),
    scan(3, 'c.ts'),
    { kind: 'cancel', id: 1 },
    { kind: 'cancel', id: 2 },
  ];
  expect(run(scan(1, 'a.ts'), once('a.ts 1', messages))).toEqual(['scanned c.ts', 'result 3']);
});

test('a lens goes ahead of a long scan, which then finishes', () => {
  expect(run(scan(1, 'src'), once('src 1', [scan(2, 'a.ts')]))).toEqual([
    'scanned a.ts',
    'result 2',
    'scanned src',
    'result 1',
  ]);
});

test('a scan that swallowed its interruption is done again', () => {
  expect(
    run(scan(1, 'src'), once('src 1', [scan(2, 'a.ts')]), true).filter((event) => event.startsWith('result')),
  ).toEqual(['result 2', 'result 1']);
});

test('a stream of lenses cannot starve a scan', () => {
  let id = 1;
  const events = run(scan(1, 'src'), (step) => (step === 'src 0' && id < 50 ? [scan(++id, 'a.ts')] : []));
  expect(events).toContain('result 1');
  expect(id).toBeLessThan(6);
});

test('an edit waits until the running request is over', () => {
  const edit: ToEngine = { kind: 'unsaved', file: 'a.ts', text: '' };
  expect(run(scan(1, 'a.ts'), once('a.ts 0', [edit, scan(2, 'b.ts')]))).toEqual([
    'scanned a.ts',
    'result 1',
    'unsaved a.ts',
    'scanned b.ts',
    'result 2',
  ]);
});

test('bad input and faults are told apart, and stop nothing', () => {
  const later = [scan(2, 'missing'), scan(3, 'faulty'), scan(4, 'src')];
  expect(run(scan(1, 'a.ts'), once('a.ts 0', later)).slice(2)).toEqual([
    'refused 2',
    'failed 3',
    'scanned src',
    'result 4',
  ]);
});
