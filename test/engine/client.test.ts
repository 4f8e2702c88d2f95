import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { buildSync } from 'esbuild';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { EngineClient } from '../../src/engine/client';
import { InputError } from '../../src/model/input-error';
import { childrenOf, isRunning, REPOSITORY, useBuild } from '../support/built';
import { writeProject } from '../support/project';
import { reply } from '../support/samples';

const build = useBuild();
const PATIENT = { timeout: 30_000 };

function start(script = build.engine) {
  const folder = writeProject({ 'reply.ts': reply() });
  const client = new EngineClient({ script, roots: [folder.root], log() {} });
  onTestFinished(() => client.dispose());
  const names = async (options = {}) =>
    (await client.request('scan', { paths: [folder.root] }, options)).findings.map(({ name }) => name);
  return { ...folder, client, names };
}

test('nothing starts before the first request, which sees unsaved text and reports progress', async () => {
  const { client, path, names } = start();
  client.setUnsaved(path('reply.ts'), reply('Answer'));
  client.filesChanged([path('reply.ts')]);
  expect(client.pid).toBeUndefined();
  const onProgress = vi.fn();
  expect(await names({ onProgress })).toEqual(['Answer']);
  expect(onProgress).toHaveBeenCalled();
  client.setUnsaved(path('reply.ts'), undefined);
  expect(await names()).toEqual(['Reply']);
});

test('bad input rejects with an InputError', async () => {
  const { client, path } = start();
  const request = client.request('analyze', { target: { by: 'name', file: path('gone.ts'), name: 'A' } });
  await expect(request).rejects.toEqual(new InputError(`${path('gone.ts')} does not exist.`));
});

test('an abort rejects the request and keeps the engine', async () => {
  const { client, names } = start();
  const controller = new AbortController();
  const request = names({ signal: controller.signal, onProgress: () => controller.abort() });
  const { pid } = client;
  await expect(request).rejects.toMatchObject({ name: 'AbortError' });
  expect(await names()).toEqual(['Reply']);
  expect(client.pid).toBe(pid);
});

test('new roots keep unsaved text', async () => {
  const { client, names } = start();
  await names();
  const other = writeProject({ 'a.ts': '' });
  client.setUnsaved(other.path('a.ts'), reply('Other'));
  client.setRoots([other.root]);
  expect((await client.request('scan', { paths: [other.root] })).findings).toMatchObject([{ name: 'Other' }]);
});

test('an engine that is killed during a request restarts, with its unsaved text', async () => {
  const { client, path, names } = start();
  const restarted = vi.fn();
  client.onRestart(restarted);
  client.setUnsaved(path('reply.ts'), reply('Answer'));
  const onProgress = vi.fn().mockImplementationOnce(() => process.kill(client.pid!, 'SIGKILL'));
  expect(await names({ onProgress })).toEqual(['Answer']);
  expect(restarted).toHaveBeenCalledOnce();
});

test('an engine that cannot start fails the request and is not started for ever', async () => {
  const { client, names } = start(`${build.engine}.missing`);
  await expect(names()).rejects.toThrow(/The engine stopped twice/);
  expect(client.pid).toBeUndefined();
});

describe.runIf(process.platform === 'linux')('processes', () => {
  test('a compiler that is killed is replaced', async () => {
    const { client, path, names } = start();
    await names();
    const [compiler] = childrenOf(client.pid!);
    process.kill(compiler!, 'SIGKILL');
    client.setUnsaved(path('reply.ts'), reply('Answer'));
    expect(await names()).toEqual(['Answer']);
  });

  test('none outlives the client', async () => {
    const { client, names } = start();
    await names();
    const family = [client.pid!, ...childrenOf(client.pid!)];
    expect(family.filter(isRunning)).toHaveLength(2);
    client.dispose();
    await vi.waitFor(() => expect(family.filter(isRunning)).toEqual([]), PATIENT);
  });

  test('none outlives an editor that is killed while the compiler hangs', async () => {
    const { root, path } = writeProject({ 'reply.ts': reply() });
    const contents = `
      import { EngineClient } from './src/engine/client';
      const [script, root] = process.argv.slice(2);
      const client = new EngineClient({ script, roots: [root], log() {} });
      const scan = (onProgress) => client.request('scan', { paths: [root] }, { onProgress });
      scan().then(() => process.send(client.pid));
      process.on('message', () => scan(() => process.send('busy')));`;
    buildSync({
      stdin: { contents, resolveDir: REPOSITORY },
      outfile: path('../editor.cjs'),
      bundle: true,
      platform: 'node',
    });
    const editor = spawn(process.execPath, [path('../editor.cjs'), build.engine, root], {
      stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
    });
    onTestFinished(() => void editor.kill('SIGKILL'));
    const [engine] = await once(editor, 'message');
    const [compiler] = childrenOf(engine);
    process.kill(compiler!, 'SIGSTOP');
    editor.send('again');
    await once(editor, 'message');
    editor.kill('SIGKILL');
    await vi.waitFor(() => expect([engine, compiler].filter(isRunning)).toEqual([]), PATIENT);
  });

  test.for(['SIGINT', 'SIGKILL'] as const)('none outlives a command that gets %s', async (signal) => {
    const files = Object.fromEntries(Array.from({ length: 400 }, (_, n) => [`r${n}.ts`, reply(`Reply${n}`)]));
    const command = spawn(process.execPath, [build.command, 'scan'], {
      cwd: writeProject(files).root,
      stdio: 'ignore',
    });
    await vi.waitFor(() => expect(childrenOf(command.pid!)).toHaveLength(1), { ...PATIENT, interval: 5 });
    const [compiler] = childrenOf(command.pid!);
    command.kill(signal);
    expect(await once(command, 'exit')).toEqual([null, signal]);
    await vi.waitFor(() => expect(isRunning(compiler!)).toBe(false), PATIENT);
  });
});
