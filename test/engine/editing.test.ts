import { expect, onTestFinished, test, vi } from 'vitest';
import { Engine } from '../../src/engine/engine';
import * as members from '../../src/evidence/index/member-uses';
import { writeProject } from '../support/project';
import { reply, REPLY_USER } from '../support/samples';

const REPLY = `import { odd } from './helper';
${reply()}
export function other(): Reply {
  return askReply(String(1));
}`;
const USER = `${REPLY_USER}export const refused: typeof reply = { ok: false, error: '' };`;
const FILES = {
  'reply.ts': REPLY,
  'user.ts': USER,
  'third.ts': "import type { Reply } from './reply'; export const isOk = (one: Reply) => one.ok;",
  'helper.ts':
    "export type { Reply } from './reply'; export const odd = () => ({ ok: true, body: '', error: '' });",
};

test.for<[string, string, string, string[]]>([
  ['a function body', 'reply.ts', REPLY.replace('String(1)', 'String(1 + 2)'), ['helper.ts', 'reply.ts']],
  [
    'a body into which a value now flows',
    'reply.ts',
    REPLY.replace('askReply(String(1))', 'odd()'),
    ['helper.ts', 'reply.ts'],
  ],
  [
    'a field',
    'reply.ts',
    REPLY.replace('ok: boolean;', 'ok: boolean; at?: Date;'),
    ['helper.ts', 'reply.ts', 'third.ts', 'user.ts'],
  ],
  [
    'a signature',
    'reply.ts',
    REPLY.replace('string): Reply', 'string): any'),
    ['helper.ts', 'reply.ts', 'third.ts'],
  ],
  [
    'another file',
    'user.ts',
    USER.replace('ok: false', 'ok: true'),
    ['helper.ts', 'reply.ts', 'third.ts', 'user.ts'],
  ],
])(
  'after an edit to %s, lenses read only what they must, and agree with a fresh engine',
  ([, name, text, read]) => {
    const { root, path } = writeProject(FILES);
    const [engine, fresh] = [new Engine([root]), new Engine([root])];
    const indexed = vi.spyOn(members, 'indexMembers');
    onTestFinished(() => {
      for (const each of [engine, fresh]) each.dispose();
      indexed.mockRestore();
    });
    const lenses = (of: Engine) => of.scan({ paths: [path('reply.ts')] }, () => {});
    engine.setUnsaved(path('reply.ts'), REPLY);
    expect(lenses(engine).findings).toHaveLength(1);

    indexed.mockClear();
    for (const each of [engine, fresh]) each.setUnsaved(path(name), text);
    const result = lenses(engine);
    expect(indexed.mock.calls.map(([{ file }]) => file)).toEqual(read.map(path));
    expect(result).toEqual(lenses(fresh));
  },
);

test.for([
  ['private', ['job.ts']],
  ['public', ['job.ts', 'user.ts']],
] as const)('the lenses of a class with %s state read %j', ([modifier, read]) => {
  const { root, path } = writeProject({
    'job.ts': `export class Job { ${modifier} running = false; ${modifier} error?: string }`,
    'user.ts': "import { Job } from './job'; export const running = new Job();",
  });
  const engine = new Engine([root]);
  const indexed = vi.spyOn(members, 'indexMembers');
  onTestFinished(() => {
    engine.dispose();
    indexed.mockRestore();
  });
  engine.scan({ paths: [path('job.ts')] }, () => {});
  expect(indexed.mock.calls.map(([{ file }]) => file)).toEqual(read.map(path));
});
