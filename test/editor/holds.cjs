// Finds the stretches in which the extension host's thread is held, and whose code holds it.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const { Session } = require('node:inspector/promises');
const { setTimeout: pause } = require('node:timers/promises');

const SCHEDULER = '/proc/thread-self/schedstat';
const hasScheduler = fs.existsSync(SCHEDULER);

/** The profiler's clock, and how long this thread has waited for a core, which only Linux tells. In ms. */
function beat() {
  const queued = hasScheduler ? Number(fs.readFileSync(SCHEDULER, 'utf8').split(' ')[1]) / 1e6 : 0;
  return { at: Number(process.hrtime.bigint()) / 1e6, queued };
}

/** Each sample of a profile, with the time since the one before and its stack, outermost frame first. */
function samplesOf({ nodes, samples, timeDeltas, startTime }) {
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const stacks = new Map();
  const pending = [[nodes[0], []]];
  for (const [{ id, callFrame, children = [] }, callers] of pending) {
    stacks.set(id, [...callers, callFrame]);
    for (const child of children) pending.push([byId.get(child), stacks.get(id)]);
  }
  let to = startTime / 1000;
  return samples.map((id, index) => {
    const from = to;
    to += timeDeltas[index] / 1000;
    return { from, to, stack: stacks.get(id) };
  });
}

/**
 * Does the work under a profiler and a 2 ms timer. For each gap between two beats, it returns the length
 * without the wait for a core, and the time of each owner that `ownerOf` names for a stack.
 */
async function holdsDuring(work, ownerOf) {
  const session = new Session();
  session.connect();
  await session.post('Profiler.enable');
  await session.post('Profiler.start');
  // Starting the profiler holds the thread itself.
  await pause(100);
  const beats = [beat()];
  const timer = setInterval(() => beats.push(beat()), 2);
  let profile;
  try {
    await work();
    await pause(10);
  } finally {
    clearInterval(timer);
    ({ profile } = await session.post('Profiler.stop'));
    session.disconnect();
  }
  assert.ok(
    profile.startTime / 1000 <= beats[0].at && beats.at(-1).at <= profile.endTime / 1000,
    'The profiler and the timer use different clocks on this system.',
  );
  const samples = samplesOf(profile);
  return beats.slice(1).map((end, index) => {
    const start = beats[index];
    const held = end.at - start.at - (end.queued - start.queued);
    const owners = new Map();
    for (const { from, to, stack } of samples) {
      if (to <= start.at || from >= end.at) continue;
      const owner = ownerOf(stack);
      const overlap = Math.min(to, end.at) - Math.max(from, start.at);
      // A sample's time includes any wait for a core, so it can exceed the whole.
      owners.set(owner, Math.min(held, (owners.get(owner) ?? 0) + overlap));
    }
    return { held, owners };
  });
}

module.exports = { holdsDuring };
