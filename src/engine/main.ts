// The engine's process. The work is synchronous, so it runs on a second thread. The first stays free to pass
// messages on, and to notice that the editor has gone.
import { parentPort, receiveMessageOnPort, Worker, type MessagePort } from 'node:worker_threads';
import { Engine } from './engine';
import type { FromEngine, ToEngine } from './protocol';
import { Server } from './server';

if (parentPort) serve(parentPort);
else relay();

function serve(port: MessagePort): void {
  const channel = {
    poll: (): ToEngine | undefined => receiveMessageOnPort(port)?.message,
    send: (message: FromEngine): void => port.postMessage(message),
  };
  const server = new Server(channel, (roots) => new Engine(roots));
  port.on('message', (message: ToEngine) => server.receive(message));
}

function relay(): void {
  const worker = new Worker(new URL(import.meta.url));
  process.on('message', (message) => worker.postMessage(message));
  worker.on('message', (message: FromEngine) => process.send?.(message, () => {}));
  worker.on('error', (error) => console.error(error));
  worker.on('exit', endWithCompiler);
  process.on('disconnect', endWithCompiler);
  if (!process.connected) endWithCompiler();
}

/** An orderly exit would wait for a busy thread. */
function endWithCompiler(): void {
  try {
    process.kill(-process.pid, 'SIGKILL');
  } catch {
    // Windows has no process groups, and ends the compiler along with its parent.
    process.kill(process.pid, 'SIGKILL');
  }
}
