import fs from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { EngineClient } from '../../src/engine/client';
import { useBuild } from '../support/built';
import { writeProject } from '../support/project';
import { reply, REPLY_USER } from '../support/samples';

const { cli, command, engine } = useBuild();
const GO =
  'package a\n\ntype Fetch struct {\n\tIsLoading bool\n\tIsError   bool\n\tData      *string\n}\n\nfunc busy(f Fetch) bool { return f.IsLoading }\n';
const TYPESCRIPT = { 'reply.ts': reply(), 'user.ts': REPLY_USER };
const json = (cwd: string, ...args: string[]) => JSON.parse(cli(cwd, ...args, '--format', 'json').stdout);

test('scan and analyze cover TypeScript and the other languages alike', () => {
  const { root } = writeProject({ ...TYPESCRIPT, 'nats.go/fetch.go': GO });
  const files = (...paths: string[]) =>
    json(root, 'scan', ...paths)
      .types.map(({ file }) => file)
      .sort();
  expect(files()).toEqual(['nats.go/fetch.go', 'reply.ts']);
  expect(files('nats.go')).toEqual(['nats.go/fetch.go']);
  expect(files('nats.go/fetch.go')).toEqual(['nats.go/fetch.go']);
  expect(json(root, 'analyze', 'nats.go/fetch.go:3')).toMatchObject({
    name: 'Fetch',
    total: '8',
    invalid: '4',
  });
});

test('migrate writes only when told to, and lists the sites where they then are', () => {
  const { root, read } = writeProject({ 'fetch.go': GO }, { noConfig: true });
  const sitesToMove = [{ file: 'fetch.go', line: 9, use: 'reads' }];
  expect(json(root, 'migrate', 'fetch.go', 'Fetch')).toMatchObject({
    style: 'boundary',
    files: ['fetch.go'],
    blockers: [],
    sitesToMove,
  });
  expect(cli(root, 'migrate', 'fetch.go', 'Fetch', '--style', 'tag', '--write')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--style tag cannot be used for Go'),
  });
  expect(read('fetch.go')).toBe(GO);

  const { status, stderr } = cli(root, 'migrate', 'fetch.go', 'Fetch', '--write');
  const line =
    read('fetch.go')
      .split('\n')
      .findIndex((text) => text.startsWith('func busy')) + 1;
  expect(status).toBe(0);
  expect(read('fetch.go')).toContain('type FetchState interface');
  expect(stderr).toContain('Call sites are not rewritten');
  expect(stderr).toContain(`fetch.go:${line}  reads`);
});

test("the editor's engine starts the parser for the first such file, and sees unsaved text", async () => {
  const folder = writeProject({ 'fetch.go': GO }, { noConfig: true });
  const client = new EngineClient({ script: engine, roots: [folder.root], log() {} });
  onTestFinished(() => client.dispose());
  const names = async () =>
    (await client.request('scan', { paths: [folder.path('fetch.go')] })).findings.map(({ name }) => name);
  expect(await Promise.all([names(), names()])).toEqual([['Fetch'], ['Fetch']]);
  client.setUnsaved(folder.path('fetch.go'), GO.replaceAll('Fetch', 'Load'));
  expect(await names()).toEqual(['Load']);
});

test('TypeScript needs no grammar, and another language needs only its own', () => {
  const grammars = path.join(path.dirname(command), 'grammars');
  const hide = (keeps: (name: string) => boolean) => {
    for (const name of fs.readdirSync(grammars).filter((one) => !keeps(one)))
      fs.writeFileSync(path.join(grammars, name), '');
  };
  hide((name) => name === 'go.wasm' || name === 'runtime.wasm');
  expect(json(writeProject({ 'fetch.go': GO }).root, 'scan')).toMatchObject({
    types: [{ name: 'Fetch' }],
    warnings: [],
  });
  hide(() => false);
  expect(json(writeProject(TYPESCRIPT).root, 'scan')).toMatchObject({
    types: [{ name: 'Reply' }],
    warnings: [],
  });
});
